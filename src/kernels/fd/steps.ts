// Backward steps for any number of value layers.
import { add, LANE_BYTES, Lanes, mul, splat } from "../lanes/simd";
import { factorise, factors, ROW, scratch, size } from "./operator";

/** The two halves meet in a 2 x 2 system. Its solution replaces the last row. */
// @inline
function joinHalves(last: usize): void {
  const coupling = factors + size * 3 - ROW;
  const low = load<f64>(coupling);
  const high = load<f64>(coupling, 8);
  const lowValue = (load<f64>(last) + low * load<f64>(last, 8)) / (1 - low * high);
  store<f64>(last, load<f64>(last, 8) + high * lowValue, 8);
  store<f64>(last, lowValue);
}

/** target = `gain` x (1 - dt L)^-1 source + `keep` x values, for one layer or for `two` at once. */
// @inline
function solve(source: usize, target: usize, values: usize, gain: f64, keep: f64, two: bool): void {
  const bytes = size;
  const work = scratch;
  const gains = splat(gain);
  const keeps = splat(keep);
  for (let lane: usize = 0; lane < ROW; lane += LANE_BYTES) {
    let first = splat(0);
    let second = splat(0);
    for (let i = lane, factor = factors + lane; i < bytes; i += ROW, factor += 3 * ROW) {
      const inverse = load<Lanes>(factor);
      const outer = load<Lanes>(factor, 16);
      first = add(mul(inverse, load<Lanes>(source + i)), mul(outer, first));
      store<Lanes>(work + i, first);
      if (two) {
        second = add(mul(inverse, load<Lanes>(source + bytes + i)), mul(outer, second));
        store<Lanes>(work + bytes + i, second);
      }
    }
  }
  joinHalves(work + bytes - ROW);
  if (two) joinHalves(work + bytes * 2 - ROW);
  for (let lane: usize = 0; lane < ROW; lane += LANE_BYTES) {
    // Each half's inner neighbour is the other half's last node, whose effect the join has already counted.
    let first = splat(0);
    let second = splat(0);
    let factor = factors + (bytes - ROW) * 3 + lane;
    for (let i = <isize>(bytes - ROW + lane); i >= 0; i -= ROW, factor -= 3 * ROW) {
      const inner = load<Lanes>(factor, 32);
      first = add(load<Lanes>(work + i), mul(inner, first));
      store<Lanes>(target + i, add(mul(gains, first), mul(keeps, load<Lanes>(values + i))));
      if (two) {
        second = add(load<Lanes>(work + bytes + i), mul(inner, second));
        store<Lanes>(target + bytes + i, add(mul(gains, second), mul(keeps, load<Lanes>(values + bytes + i))));
      }
    }
  }
}

let pole: f64 = 0;
let degree: usize = 0;
let coefficients: usize = 0;

/** A step is then the polynomial with these `degree` + 1 coefficients in (1 - pole dt L)^-1, lowest power first. */
export function setScheme(schemePole: f64, schemeDegree: usize, coefficientsAt: usize): void {
  pole = schemePole;
  degree = schemeDegree;
  coefficients = coefficientsAt;
}

/** By Horner's rule, with the partial sums in the scratch arrays. */
// @inline
function applyPolynomial(values: usize, two: bool): void {
  for (let power = degree; power > 0; power--) {
    const isFirst = power === degree;
    const gain = isFirst ? load<f64>(coefficients + power * 8) : 1;
    solve(
      isFirst ? values : scratch,
      power === 1 ? values : scratch,
      values,
      gain,
      load<f64>(coefficients + power * 8 - 8),
      two,
    );
  }
}

let factoredDt: f64 = 0;
let factoredDrift: f64 = 0;

/** Call when the stencil or the variances have changed. */
export function forgetFactors(): void {
  factoredDt = 0;
}

/** `count` steps of `dt` years each. The variances' share starts at `share`, and moves by `shareStep` each step. */
export function stepBack(
  values: usize,
  layers: usize,
  count: i32,
  dt: f64,
  drift: f64,
  share: f64,
  shareStep: f64,
): void {
  const implicitDt = pole * dt;
  for (let step = 0; step < count; step++) {
    if (shareStep !== 0 || abs(implicitDt - factoredDt) > 1e-11 * dt || abs(drift - factoredDrift) > 1e-12) {
      factorise(implicitDt, drift, share + step * shareStep);
      factoredDt = implicitDt;
      factoredDrift = drift;
    }
    let layer: usize = 0;
    for (; layer + 1 < layers; layer += 2) applyPolynomial(values + layer * size, true);
    if (layer < layers) applyPolynomial(values + layer * size, false);
  }
}
