// Backward steps of V_t + v/2 V_SS + drift S V_S = 0 on a three-point stencil, for any number of value layers.
//
// A tridiagonal solve waits on latency, so it eliminates from both ends at once. Arrays are folded for that: row i
// holds node i and node n - 1 - i side by side, and "outer" and "inner" are a node's neighbours towards its own end of
// the grid and towards the middle. All sizes are in bytes, 16 to a row.
import { add, div, LANE_BYTES, Lanes, larger, mul, splat, sub } from "../lanes/simd";

const ROW: usize = 16;
// Pivots come from a recurrence of determinants, which has no division in its chain. Rescaling keeps it finite.
const RESCALE_EVERY: usize = 16 * ROW;
// Added to every value while it is folded, so that tails never reach the slow subnormal range.
const LIFT: f64 = 1e-150;

let size: usize = 0;
/** For each row: the weights of v on the outer and inner neighbours, then those of the drift. */
let stencil: usize = 0;
/** For each row: 1 / pivot, then the outer and inner weights over the pivot. */
let factors: usize = 0;
/** Two folded arrays of v, between which steps interpolate. */
let variances: usize = 0;
/** Two folded arrays for the solves. */
let scratch: usize = 0;

export function heapStart(): usize {
  return __heap_base;
}

/** `nodes` is even. */
export function configure(
  nodes: usize,
  stencilAt: usize,
  factorsAt: usize,
  variancesAt: usize,
  scratchAt: usize,
): void {
  size = nodes * 8;
  stencil = stencilAt;
  factors = factorsAt;
  variances = variancesAt;
  scratch = scratchAt;
}

export function fold(plain: usize, folded: usize, arrays: usize): void {
  const bytes = size;
  for (let base: usize = 0; base < arrays * bytes; base += bytes) {
    for (let i: usize = 0; i * 2 < bytes; i += 8) {
      store<f64>(folded + base + i * 2, load<f64>(plain + base + i) + LIFT);
      store<f64>(folded + base + i * 2, load<f64>(plain + base + bytes - 8 - i) + LIFT, 8);
    }
  }
}

export function unfold(folded: usize, plain: usize, arrays: usize): void {
  const bytes = size;
  for (let base: usize = 0; base < arrays * bytes; base += bytes) {
    for (let i: usize = 0; i * 2 < bytes; i += 8) {
      store<f64>(plain + base + i, load<f64>(folded + base + i * 2) - LIFT);
      store<f64>(plain + base + bytes - 8 - i, load<f64>(folded + base + i * 2, 8) - LIFT);
    }
  }
}

/** Factorises 1 - dt L, with v taken `share` of the way from the first array of variances to the second. */
function factorise(dt: f64, drift: f64, share: f64): void {
  const bytes = size;
  const zero = splat(0);
  const one = splat(1);
  const firstWeight = splat(dt * (1 - share));
  const secondWeight = splat(dt * share);
  const move = splat(dt * drift);
  for (let lane: usize = 0; lane < ROW; lane += LANE_BYTES) {
    let weights = stencil + lane;
    let out = factors + lane;
    let variance = variances + lane;
    let lastInner = zero;
    let inverse = zero;
    for (let block: usize = 0; block < bytes; block += RESCALE_EVERY) {
      let determinant = one;
      let earlier = inverse;
      for (const end = variance + min(RESCALE_EVERY, bytes - block); variance < end; variance += ROW) {
        const v = larger(
          add(mul(firstWeight, load<Lanes>(variance)), mul(secondWeight, load<Lanes>(variance + bytes))),
          zero,
        );
        const outer = add(mul(v, load<Lanes>(weights)), mul(move, load<Lanes>(weights, 32)));
        const inner = add(mul(v, load<Lanes>(weights, 16)), mul(move, load<Lanes>(weights, 48)));
        const next = sub(mul(add(add(one, outer), inner), determinant), mul(mul(outer, lastInner), earlier));
        inverse = div(determinant, next);
        store<Lanes>(out, inverse);
        store<Lanes>(out, mul(outer, inverse), 16);
        store<Lanes>(out, mul(inner, inverse), 32);
        earlier = determinant;
        determinant = next;
        lastInner = inner;
        weights += 4 * ROW;
        out += 3 * ROW;
      }
    }
  }
}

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
