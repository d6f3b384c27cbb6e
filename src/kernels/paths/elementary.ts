// Elementary functions in lanes, with no branches.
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
const ROUNDER: f64 = 6755399441055744 + 1023;
const TWO_TO_52: f64 = 4503599627370496;

/** One step of Horner's rule. */
// @inline
export function horner(sum: Lanes, x: Lanes, coefficient: f64): Lanes {
  return add(mul(sum, x), splat(coefficient));
}

// @inline
function line(x: Lanes, constant: f64, slope: f64): Lanes {
  return horner(splat(slope), x, constant);
}

/** Good to 3e-13, relative. Arguments are held within 300 either way, so that products stay normal numbers. */
// @inline
export function exp(argument: Lanes): Lanes {
  const x = smaller(larger(argument, splat(-300)), splat(300));
  const rounded = line(x, ROUNDER, 1 / LOG_TWO);
  const r = sub(x, mul(sub(rounded, splat(ROUNDER)), splat(LOG_TWO)));
  const r2 = mul(r, r);
  const r4 = mul(r2, r2);
  const low = add(add(r, splat(1)), mul(r2, line(r, 1.0 / 2, 1.0 / 6)));
  const middle = add(line(r, 1.0 / 24, 1.0 / 120), mul(r2, line(r, 1.0 / 720, 1.0 / 5040)));
  const high = add(line(r, 1.0 / 40320, 1.0 / 362880), mul(r2, splat(1.0 / 3628800)));
  return mul(add(low, mul(r4, add(middle, mul(r4, high)))), shiftBitsUp(rounded, 52));
}

/** Good to 2e-14. Anything below TINY counts as that. */
// @inline
export function log(argument: Lanes): Lanes {
  const x = larger(argument, splat(TINY));
  const exponent = sub(xorBits(shiftBitsDown(x, 52), splat(TWO_TO_52)), splat(TWO_TO_52 + 1023));
  const mantissa = xorBits(andBits(x, splatBits(MANTISSA)), splatBits(ONE_BITS));
  const halved = ifLess(mantissa, splat(Math.SQRT2), splat(0), splat(1));
  const centre = add(halved, splat(1));
  const s = div(sub(mantissa, centre), add(mantissa, centre));
  const s2 = mul(s, s);
  const s4 = mul(s2, s2);
  const low = add(line(s2, 2, 2.0 / 3), mul(s4, line(s2, 2.0 / 5, 2.0 / 7)));
  const high = add(line(s2, 2.0 / 9, 2.0 / 11), mul(s4, line(s2, 2.0 / 13, 2.0 / 15)));
  return add(mul(add(exponent, halved), splat(LOG_TWO)), mul(s, add(low, mul(mul(s4, s4), high))));
}

/** The normal distribution function, good to 8e-8: Abramowitz and Stegun 26.2.17. */
// @inline
export function cdf(z: Lanes): Lanes {
  const t = div(splat(1), line(smaller(magnitude(z), splat(30)), 1, 0.2316419));
  const series = horner(
    horner(horner(line(t, -1.821255978, 1.330274429), t, 1.781477937), t, -0.356563782),
    t,
    0.31938153,
  );
  const tail = mul(mul(series, t), mul(exp(mul(mul(z, z), splat(-0.5))), splat(0.3989422804014327)));
  return ifLess(z, splat(0), tail, sub(splat(1), tail));
}

/** The inverse normal between the tails, by Acklam's rational function: good to 1.2e-9, relative. */
// @inline
export function centralQuantile(chance: Lanes): Lanes {
  const q = sub(chance, splat(0.5));
  const r = mul(q, q);
  let above = horner(line(r, 220.9460984245205, -39.69683028665376), r, -275.9285104469687);
  above = horner(horner(horner(above, r, 138.357751867269), r, -30.66479806614716), r, 2.506628277459239);
  let below = horner(line(r, 161.5858368580409, -54.47609879822406), r, -155.6989798598866);
  below = horner(horner(horner(below, r, 66.80131188771972), r, -13.28068155288572), r, 1);
  return div(mul(above, q), below);
}

/** The same in either tail. */
// @inline
export function tailQuantile(chance: Lanes): Lanes {
  const q = root(mul(splat(-2), log(smaller(chance, sub(splat(1), chance)))));
  let above = horner(line(q, -0.3223964580411365, -0.007784894002430293), q, -2.400758277161838);
  above = horner(horner(horner(above, q, -2.549732539343734), q, 4.374664141464968), q, 2.938163982698783);
  let below = horner(line(q, 0.3224671290700398, 0.007784695709041462), q, 2.445134137142996);
  below = horner(horner(below, q, 3.754408661907416), q, 1);
  return mul(div(above, below), ifLess(chance, splat(0.5), splat(1), splat(-1)));
}
