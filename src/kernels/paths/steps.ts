// The steps of Heston's variance and of Merton's jumps, which plain row arithmetic would make slow.
import { add, anyLess, div, ifLess, LANE_BYTES, Lanes, larger, mul, root, smaller, splat, sub } from "../lanes/simd";
import { size } from "./block";
import { cdf, log, TINY } from "./elementary";

// Andersen's switch from the quadratic to the exponential branch, in variance over squared mean.
const SWITCH: f64 = 1.5;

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
