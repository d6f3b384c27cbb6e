// The models' time steps that plain row arithmetic would make slow.
import {
  add,
  anyLess,
  div,
  ifLess,
  LANE_BYTES,
  Lanes,
  larger,
  magnitude,
  mul,
  root,
  smaller,
  splat,
  sub,
} from "../lanes/simd";
import { size } from "./block";
import { cdf, log, quintic, TINY } from "./elementary";

// Andersen's switch from the quadratic to the exponential branch, in variance over squared mean.
const SWITCH: f64 = 1.5;
/** -log(1 - 2 c) / 2 - c, over c^2. */
const CONVEXITY_SERIES: usize = memory.data<f64>([1, 4.0 / 3, 2, 3.2, 16.0 / 3, 64.0 / 7]);

/**
 * Reads each path's vol and its slope from a table of lines. The table starts with the centre, the width, and the
 * scale and offset that turn z / (width + |z|) into a cell's number, z being the distance from the centre. Each of its
 * `cells` then has the intercept and the slope of its line, and the slope that schemes are to use.
 */
export function lookUpVols(vols: usize, slopes: usize, x: usize, table: usize, cells: i32): void {
  const end = size;
  const centre = splat(load<f64>(table));
  const width = splat(load<f64>(table, 8));
  const scale = splat(load<f64>(table, 16));
  const offset = splat(load<f64>(table, 24));
  const last = splat(<f64>(cells - 1));
  for (let i: usize = 0; i < end; i += LANE_BYTES) {
    const z = sub(load<Lanes>(x + i), centre);
    const cell = add(mul(div(z, add(width, magnitude(z))), scale), offset);
    // Adding 1.5 x 2^52 leaves the nearest whole number in the low bits. The bounds come first, so that they replace a NaN.
    store<Lanes>(vols + i, add(smaller(last, larger(splat(0), sub(cell, splat(0.5)))), splat(6755399441055744)));
  }
  for (let i: usize = 0; i < end; i += 8) {
    const line = table + 24 * <usize>load<u32>(vols + i);
    store<f64>(vols + i, load<f64>(line, 32) + load<f64>(line, 40) * load<f64>(x + i));
    store<f64>(slopes + i, load<f64>(line, 48));
  }
}

/**
 * x + b Z + c (Z^2 - 1), with c = `share` b b': Euler's step at a share of 0, Milstein's at a half. `growth` multiplies
 * the result, or in logs is added to it, with the drift that makes the exponential a martingale.
 */
export function milsteinStep(
  out: usize,
  x: usize,
  vols: usize,
  slopes: usize,
  normals: usize,
  share: f64,
  growth: f64,
  inLogs: bool,
): void {
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES) {
    const b = load<Lanes>(vols + i);
    const z = load<Lanes>(normals + i);
    let c = mul(mul(splat(share), b), load<Lanes>(slopes + i));
    if (inLogs) c = smaller(larger(c, splat(-0.1)), splat(0.1));
    const moved = add(load<Lanes>(x + i), add(mul(b, z), mul(c, sub(mul(z, z), splat(1)))));
    if (inLogs) {
      // log E exp(b Z + c (Z^2 - 1)) = b^2 / (2 - 4 c) - log(1 - 2 c) / 2 - c, the last two terms by their series.
      const series = quintic(CONVEXITY_SERIES, c);
      const convexity = add(div(mul(b, b), sub(splat(2), mul(splat(4), c))), mul(mul(c, c), series));
      store<Lanes>(out + i, add(sub(moved, convexity), splat(growth)));
    } else store<Lanes>(out + i, mul(moved, splat(growth)));
  }
}

/**
 * Andersen's (2008) quadratic-exponential step of Heston's variance, in place. The next variance v' has the mean
 * `meanSlope` v + `meanBase` and the variance `spreadSlope` v + `spreadBase`. Writes `weight` v' - log E exp(`tilt` v').
 */
export function hestonStep(
  out: usize,
  variances: usize,
  normals: usize,
  meanSlope: f64,
  meanBase: f64,
  spreadSlope: f64,
  spreadBase: f64,
  weight: f64,
  tilt: f64,
): void {
  const one = splat(1);
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES) {
    const v = load<Lanes>(variances + i);
    const z = load<Lanes>(normals + i);
    const mean = larger(add(mul(splat(meanSlope), v), splat(meanBase)), splat(1e-30));
    const psi = div(larger(add(mul(splat(spreadSlope), v), splat(spreadBase)), splat(1e-90)), mul(mean, mean));
    const ratio = div(splat(2), smaller(psi, splat(SWITCH)));
    const b2 = add(sub(ratio, one), root(mul(ratio, sub(ratio, one))));
    const a = div(mean, add(one, b2));
    const shifted = add(root(b2), z);
    const room = larger(sub(one, mul(splat(2 * tilt), a)), splat(0.01));
    let next = mul(a, mul(shifted, shifted));
    let logMoment = sub(div(mul(mul(splat(tilt), b2), a), room), mul(splat(0.5), log(room)));
    if (anyLess(splat(SWITCH), psi)) {
      const positive = div(splat(2), add(psi, one));
      const scale = div(mean, positive);
      const drawn = mul(scale, larger(log(div(positive, larger(cdf(sub(splat(0), z)), splat(TINY)))), splat(0)));
      const moment = add(sub(one, positive), div(positive, larger(sub(one, mul(splat(tilt), scale)), splat(0.01))));
      next = ifLess(splat(SWITCH), psi, drawn, next);
      logMoment = ifLess(splat(SWITCH), psi, log(moment), logMoment);
    }
    store<Lanes>(variances + i, next);
    store<Lanes>(out + i, sub(mul(splat(weight), next), logMoment));
  }
}

/** Turns `counts` from uniforms into Poisson counts, and `jumps` from normals into the sum of that many log jumps. */
export function drawJumps(counts: usize, jumps: usize, expected: f64, none: f64, jumpMean: f64, jumpVol: f64): void {
  for (let i: usize = 0, end = size; i < end; i += 8) {
    let count: f64 = 0;
    for (let chance = none, left = load<f64>(counts + i) - none; left > 0 && chance > TINY * none; left -= chance)
      chance *= expected / ++count;
    store<f64>(counts + i, count);
    store<f64>(jumps + i, count * jumpMean + sqrt<f64>(count) * jumpVol * load<f64>(jumps + i));
  }
}
