// Elementary functions in lanes, with no branches. Their constants stand in tables, lowest power first.
import {
  add,
  andBits,
  div,
  ifLess,
  Lanes,
  larger,
  magnitude,
  mul,
  root,
  shiftBitsDown,
  shiftBitsUp,
  smaller,
  splat,
  splatAt,
  splatBits,
  sub,
  xorBits,
} from "../lanes/simd";

export const MANTISSA: u64 = ((<u64>1) << 52) - 1;
/** The bits of 1. With a mantissa they make a double from 1 to 2. */
export const ONE_BITS: u64 = (<u64>1023) << 52;
/** Stands in for a variance of zero. */
export const TINY: f64 = 1e-200;
/** Chances below this, or this near 1, take the tail's formula of the inverse normal. */
export const TAIL: f64 = 0.02425;

const LOG_TWO: f64 = 0.6931471805599453;
// Adding it rounds to a whole number, and leaves that number's biased exponent in the lowest bits.
const ROUNDER: f64 = 6755399441055744.0 + 1023;
const TWO_TO_52: f64 = 4503599627370496;

const enum Constant {
  Half,
  One,
  Tiny,
  RootTwo,
  LogTwo,
  Rounder,
  OverLogTwo,
  LeastArgument,
  MostArgument,
  TwoTo52,
  ExponentBias,
}
const CONSTANTS: usize = memory.data<f64>([
  0.5,
  1,
  TINY,
  Math.SQRT2,
  LOG_TWO,
  ROUNDER,
  1 / LOG_TWO,
  -300,
  300,
  TWO_TO_52,
  TWO_TO_52 + 1023,
]);
const EXP_SERIES: usize = memory.data<f64>([
  1,
  1,
  1.0 / 2,
  1.0 / 6,
  1.0 / 24,
  1.0 / 120,
  1.0 / 720,
  1.0 / 5040,
  1.0 / 40320,
  1.0 / 362880,
  1.0 / 3628800,
]);
const LOG_SERIES: usize = memory.data<f64>([2, 2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9, 2.0 / 11, 2.0 / 13, 2.0 / 15]);
const CDF_SERIES: usize = memory.data<f64>([0, 0.31938153, -0.356563782, 1.781477937, -1.821255978, 1.330274429]);
const CENTRAL_ABOVE: usize = memory.data<f64>([
  2.506628277459239, -30.66479806614716, 138.357751867269, -275.9285104469687, 220.9460984245205, -39.69683028665376,
]);
const CENTRAL_BELOW: usize = memory.data<f64>([
  1, -13.28068155288572, 66.80131188771972, -155.6989798598866, 161.5858368580409, -54.47609879822406,
]);
const TAIL_ABOVE: usize = memory.data<f64>([
  2.938163982698783, 4.374664141464968, -2.549732539343734, -2.400758277161838, -0.3223964580411365,
  -0.007784894002430293,
]);
const TAIL_BELOW: usize = memory.data<f64>([
  1, 3.754408661907416, 2.445134137142996, 0.3224671290700398, 0.007784695709041462, 0,
]);

// @inline
function constant(which: Constant): Lanes {
  return splatAt(CONSTANTS, <usize>which);
}

/** Two coefficients of a table, from this one on. */
// @inline
function line(table: usize, first: usize, x: Lanes): Lanes {
  return add(splatAt(table, first), mul(splatAt(table, first + 1), x));
}

// @inline
function cubic(table: usize, first: usize, x: Lanes, square: Lanes): Lanes {
  return add(line(table, first, x), mul(square, line(table, first + 2, x)));
}

/** By Estrin's scheme, whose chains are shorter than Horner's. */
// @inline
export function quintic(table: usize, x: Lanes): Lanes {
  const square = mul(x, x);
  return add(line(table, 0, x), mul(square, cubic(table, 2, x, square)));
}

/** Good to 3e-13, relative. Arguments are held within 300 either way, so that products stay normal numbers. */
// @inline
export function exp(argument: Lanes): Lanes {
  const x = smaller(larger(argument, constant(Constant.LeastArgument)), constant(Constant.MostArgument));
  const rounder = constant(Constant.Rounder);
  const rounded = add(mul(x, constant(Constant.OverLogTwo)), rounder);
  const r = sub(x, mul(sub(rounded, rounder), constant(Constant.LogTwo)));
  const r2 = mul(r, r);
  const r4 = mul(r2, r2);
  const high = add(line(EXP_SERIES, 8, r), mul(r2, splatAt(EXP_SERIES, 10)));
  const series = add(cubic(EXP_SERIES, 0, r, r2), mul(r4, add(cubic(EXP_SERIES, 4, r, r2), mul(r4, high))));
  return mul(series, shiftBitsUp(rounded, 52));
}

/** Good to 2e-14. Anything below TINY counts as that. */
// @inline
export function log(argument: Lanes): Lanes {
  const x = larger(argument, constant(Constant.Tiny));
  const one = constant(Constant.One);
  const exponent = sub(xorBits(shiftBitsDown(x, 52), constant(Constant.TwoTo52)), constant(Constant.ExponentBias));
  const mantissa = xorBits(andBits(x, splatBits(MANTISSA)), one);
  const halved = ifLess(mantissa, constant(Constant.RootTwo), splat(0), one);
  const centre = add(halved, one);
  const s = div(sub(mantissa, centre), add(mantissa, centre));
  const s2 = mul(s, s);
  const s4 = mul(s2, s2);
  const series = add(cubic(LOG_SERIES, 0, s2, s4), mul(mul(s4, s4), cubic(LOG_SERIES, 4, s2, s4)));
  return add(mul(add(exponent, halved), constant(Constant.LogTwo)), mul(s, series));
}

/** The normal distribution function, good to 8e-8: Abramowitz and Stegun 26.2.17. */
// @inline
export function cdf(z: Lanes): Lanes {
  const one = constant(Constant.One);
  const t = div(one, add(one, mul(smaller(magnitude(z), constant(Constant.MostArgument)), splat(0.2316419))));
  const tail = mul(quintic(CDF_SERIES, t), mul(exp(mul(mul(z, z), splat(-0.5))), splat(0.3989422804014327)));
  return ifLess(z, splat(0), tail, sub(one, tail));
}

/** The inverse normal between the tails, by Acklam's rational function: good to 1.2e-9, relative. */
// @inline
export function centralQuantile(chance: Lanes): Lanes {
  const q = sub(chance, constant(Constant.Half));
  const r = mul(q, q);
  return div(mul(quintic(CENTRAL_ABOVE, r), q), quintic(CENTRAL_BELOW, r));
}

/** The same in either tail. */
// @inline
export function tailQuantile(chance: Lanes): Lanes {
  const q = root(mul(splat(-2), log(smaller(chance, sub(constant(Constant.One), chance)))));
  const lower = div(quintic(TAIL_ABOVE, q), quintic(TAIL_BELOW, q));
  return ifLess(chance, constant(Constant.Half), lower, sub(splat(0), lower));
}
