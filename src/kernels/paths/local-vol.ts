// Steps of a one-factor diffusion, from tables. A table starts with the centre, the width, the scale and the offset that
// turn z / (width + |z|) into a cell's number, z being the distance from the centre, and then the last cell's number.
// Each cell has five doubles.
import {
  add,
  div,
  firstLane,
  LANE_BYTES,
  Lanes,
  larger,
  magnitude,
  mul,
  root,
  smaller,
  splat,
  splatAt,
  sub,
} from "../lanes/simd";
import { size } from "./block";
import { quintic, TINY } from "./elementary";

const HEADER_BYTES: usize = 40;
const CELL_BYTES: usize = 40;

const enum Constant {
  Half,
  One,
  Three,
  Four,
  Six,
  Rounder,
  MostSquare,
  LeastSquare,
}
// Adding 1.5 x 2^52 leaves the nearest whole number in the low bits. The series below holds for squares up to 0.1.
const CONSTANTS: usize = memory.data<f64>([0.5, 1, 3, 4, 6, 6755399441055744, 0.1, -0.1]);
/** -log(1 - 2 c) / 2 - c, over c^2. */
const CONVEXITY_SERIES: usize = memory.data<f64>([1, 4.0 / 3, 2, 3.2, 16.0 / 3, 64.0 / 7]);
// No normal is drawn this far out.
const FAR_SCORE: f64 = 9;

// @inline
function constant(which: Constant): Lanes {
  return splatAt(CONSTANTS, <usize>which);
}

/** The number is in the low bits. */
// @inline
function cellOf(x: Lanes, table: usize): Lanes {
  const z = sub(x, splatAt(table, 0));
  const cell = add(mul(div(z, add(splatAt(table, 1), magnitude(z))), splatAt(table, 2)), splatAt(table, 3));
  // The bounds come first, so that they replace a NaN.
  const held = smaller(splatAt(table, 4), larger(splat(0), sub(cell, constant(Constant.Half))));
  return add(held, constant(Constant.Rounder));
}

/** A cell has the intercept and the slope of the vol's line, those of the line of `slopes`, and the value of `cubes`. */
export function lookUpVols(vols: usize, slopes: usize, cubes: usize, x: usize, table: usize): void {
  const end = size;
  for (let i: usize = 0; i < end; i += LANE_BYTES) store<Lanes>(vols + i, cellOf(load<Lanes>(x + i), table));
  for (let i: usize = 0; i < end; i += 8) {
    const cell = table + CELL_BYTES * <usize>load<u32>(vols + i);
    const at = load<f64>(x + i);
    store<f64>(vols + i, load<f64>(cell, HEADER_BYTES) + load<f64>(cell, HEADER_BYTES + 8) * at);
    store<f64>(slopes + i, load<f64>(cell, HEADER_BYTES + 16) + load<f64>(cell, HEADER_BYTES + 24) * at);
    store<f64>(cubes + i, load<f64>(cell, HEADER_BYTES + 32));
  }
}

/** A cell has its first node, and the three coefficients of a parabola from there. */
// @inline
function distanceIn(cell: usize, x: f64): f64 {
  const u = x - load<f64>(cell, HEADER_BYTES);
  const slope = load<f64>(cell, HEADER_BYTES + 16) + u * load<f64>(cell, HEADER_BYTES + 24);
  return load<f64>(cell, HEADER_BYTES + 8) + u * slope;
}

export function distanceAt(x: f64, table: usize): f64 {
  return distanceIn(table + CELL_BYTES * <usize>(<u32>reinterpret<u64>(firstLane(cellOf(splat(x), table)))), x);
}

/** `out` may not be `x`. */
export function lookUpDistances(out: usize, x: usize, table: usize): void {
  const end = size;
  for (let i: usize = 0; i < end; i += LANE_BYTES) store<Lanes>(out + i, cellOf(load<Lanes>(x + i), table));
  for (let i: usize = 0; i < end; i += 8)
    store<f64>(out + i, distanceIn(table + CELL_BYTES * <usize>load<u32>(out + i), load<f64>(x + i)));
}

/** b Z + c (Z^2 - 1) + d (Z^3 - 3 Z). */
// @inline
function hermite(b: Lanes, c: Lanes, d: Lanes, z: Lanes): Lanes {
  return sub(mul(z, add(sub(b, mul(constant(Constant.Three), d)), mul(z, add(c, mul(z, d))))), c);
}

/**
 * x + b Z + c (Z^2 - 1) + d (Z^3 - 3 Z), with c = `share` b b': with no d, Euler's step at a share of 0 and Milstein's at
 * a half. `growth` multiplies the result, or in logs is added to it, with the drift that makes the exponential a
 * martingale. `slopes` is left holding c, `shocks` the terms in Z and `variances` b^2, all before growth.
 */
export function hermiteStep(
  out: usize,
  shocks: usize,
  variances: usize,
  x: usize,
  vols: usize,
  slopes: usize,
  cubes: usize,
  normals: usize,
  share: f64,
  growth: f64,
  inLogs: bool,
): void {
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES) {
    const b = load<Lanes>(vols + i);
    const d = load<Lanes>(cubes + i);
    let c = mul(mul(splat(share), b), load<Lanes>(slopes + i));
    if (inLogs) c = smaller(larger(c, constant(Constant.LeastSquare)), constant(Constant.MostSquare));
    const shock = hermite(b, c, d, load<Lanes>(normals + i));
    const moved = add(load<Lanes>(x + i), shock);
    store<Lanes>(slopes + i, c);
    store<Lanes>(shocks + i, shock);
    store<Lanes>(variances + i, mul(b, b));
    if (inLogs) {
      // Weighted by exp(b Z + c Z^2), Z is normal with this mean. The cube is small, and taken to its leading terms.
      const mean = div(b, sub(constant(Constant.One), add(c, c)));
      const gaussian = add(mul(mul(constant(Constant.Half), b), mean), mul(mul(c, c), quintic(CONVEXITY_SERIES, c)));
      const tilted = add(
        mul(mean, add(mul(mean, mean), mul(constant(Constant.Six), c))),
        mul(constant(Constant.Three), d),
      );
      store<Lanes>(out + i, add(sub(moved, add(gaussian, mul(d, tilted))), splat(growth)));
    } else store<Lanes>(out + i, mul(moved, splat(growth)));
  }
}

/** The step's terms in Z, for these normals. */
export function hermiteShocks(out: usize, normals: usize, vols: usize, squares: usize, cubes: usize): void {
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES) {
    const z = load<Lanes>(normals + i);
    store<Lanes>(out + i, hermite(load<Lanes>(vols + i), load<Lanes>(squares + i), load<Lanes>(cubes + i), z));
  }
}

/**
 * For steps whose centres are `leads` above a level: by how many standard deviations they are, from the parabola's root and
 * two of Newton's steps for the cube; and the deviations of the Gaussians that have the same mean shock past it.
 */
export function hermiteScores(
  out: usize,
  deviations: usize,
  leads: usize,
  vols: usize,
  squares: usize,
  cubes: usize,
): void {
  const far = splat(FAR_SCORE);
  const near = splat(-FAR_SCORE);
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES) {
    const b = larger(load<Lanes>(vols + i), splat(TINY));
    const c = load<Lanes>(squares + i);
    const d = load<Lanes>(cubes + i);
    const shock = sub(splat(0), load<Lanes>(leads + i));
    const y = add(shock, c);
    const spread = root(larger(add(mul(b, b), mul(constant(Constant.Four), mul(c, y))), splat(0)));
    let z = smaller(larger(div(add(y, y), add(b, spread)), near), far);
    const thrice = mul(constant(Constant.Three), d);
    for (let pass = 0; pass < 2; pass++) {
      const slope = add(sub(b, thrice), mul(z, add(add(c, c), mul(z, thrice))));
      const least = div(b, constant(Constant.Four));
      z = smaller(larger(sub(z, div(sub(hermite(b, c, d, z), shock), larger(slope, least))), near), far);
    }
    store<Lanes>(out + i, sub(splat(0), z));
    store<Lanes>(deviations + i, add(sub(b, d), mul(z, add(c, mul(z, d)))));
  }
}
