// The chance that a path stays between two levels over one step: Gobet (2), (4), (5) and (7). Levels are in the
// coordinate in which the step is Brownian. Each moves inwards by its `shift` times the step's standard deviation.
import {
  add,
  anyLess,
  div,
  firstLane,
  ifLess,
  LANE_BYTES,
  Lanes,
  larger,
  mul,
  root,
  smaller,
  splat,
  sub,
} from "../lanes/simd";
import { firstPath, hashAt, size, streamKey } from "./block";
import { exp, log, TINY } from "./elementary";
import { normalAt, uniformAt } from "./random";

// exp of anything below this counts as zero.
const NEGLIGIBLE: f64 = -37;
const SURE: f64 = 19;
// A level this far out is no barrier.
const ABSENT: f64 = 1e90;
// A bridge with this many squared corridor widths of variance never stays inside, and the series would be long.
const HOPELESS: f64 = 8;
const MOST_TERMS: i32 = 16;

// @inline
function term(exponent: Lanes): Lanes {
  return ifLess(exponent, splat(NEGLIGIBLE), splat(0), exp(exponent));
}

/** Distances are from the bridge's two ends to the barrier, and negative past it. */
// @inline
function staysOnOneSide(from: Lanes, to: Lanes, variance: Lanes): Lanes {
  const product = mul(larger(from, splat(0)), larger(to, splat(0)));
  // Most bridges are far from the barrier or past it, where the exponential would round to the same answer.
  const sure = ifLess(splat(0), product, splat(1), splat(0));
  if (!anyLess(product, mul(sure, mul(splat(SURE), variance)))) return sure;
  return sub(splat(1), exp(div(sub(splat(0), add(product, product)), variance)));
}

/** The series of images, for barriers that may be sloping lines (Anderson 1960). */
function staysBetween(lowFrom: Lanes, lowTo: Lanes, highFrom: Lanes, highTo: Lanes, variance: Lanes): Lanes {
  const widthFrom = add(lowFrom, highFrom);
  const widthTo = add(lowTo, highTo);
  const area = mul(widthFrom, widthTo);
  const lean = sub(mul(widthFrom, lowTo), mul(widthTo, lowFrom));
  const scale = div(splat(-2), variance);
  let stays = splat(1);
  for (let k = 0; k < MOST_TERMS; k++) {
    const from = mul(splat(<f64>k), widthFrom);
    const to = mul(splat(<f64>k), widthTo);
    const low = mul(scale, mul(add(from, lowFrom), add(to, lowTo)));
    const high = mul(scale, mul(add(from, highFrom), add(to, highTo)));
    if (!anyLess(splat(NEGLIGIBLE), larger(low, high))) break;
    const next = splat(<f64>(k + 1));
    const both = add(
      term(mul(mul(scale, next), add(mul(next, area), lean))),
      term(mul(mul(scale, next), sub(mul(next, area), lean))),
    );
    stays = add(stays, sub(both, add(term(low), term(high))));
  }
  const nearest = smaller(smaller(lowFrom, lowTo), smaller(highFrom, highTo));
  stays = ifLess(mul(area, splat(HOPELESS)), variance, splat(0), larger(stays, splat(0)));
  return ifLess(splat(0), nearest, stays, splat(0));
}

export function bridgeSurvival(
  out: usize,
  starts: usize,
  ends: usize,
  variances: usize,
  lowerFrom: f64,
  lowerTo: f64,
  lowerShift: f64,
  upperFrom: f64,
  upperTo: f64,
  upperShift: f64,
): void {
  const shifts = lowerShift !== 0 || upperShift !== 0;
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES) {
    const variance = larger(load<Lanes>(variances + i), splat(TINY));
    const deviation = shifts ? root(variance) : splat(0);
    const from = load<Lanes>(starts + i);
    const to = load<Lanes>(ends + i);
    const raised = mul(splat(lowerShift), deviation);
    const lowered = mul(splat(upperShift), deviation);
    const lowFrom = sub(sub(from, splat(lowerFrom)), raised);
    const lowTo = sub(sub(to, splat(lowerTo)), raised);
    const highFrom = sub(sub(splat(upperFrom), from), lowered);
    const highTo = sub(sub(splat(upperTo), to), lowered);
    if (upperFrom > ABSENT) store<Lanes>(out + i, staysOnOneSide(lowFrom, lowTo, variance));
    else if (lowerFrom < -ABSENT) store<Lanes>(out + i, staysOnOneSide(highFrom, highTo, variance));
    else store<Lanes>(out + i, staysBetween(lowFrom, lowTo, highFrom, highTo, variance));
  }
}

/** 1 where the path is strictly inside, else 0. */
export function dateSurvival(
  out: usize,
  levels: usize,
  variances: usize,
  lower: f64,
  lowerShift: f64,
  upper: f64,
  upperShift: f64,
): void {
  const shifts = lowerShift !== 0 || upperShift !== 0;
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES) {
    const deviation = shifts ? root(load<Lanes>(variances + i)) : splat(0);
    const level = load<Lanes>(levels + i);
    const low = sub(sub(level, splat(lower)), mul(splat(lowerShift), deviation));
    const high = sub(sub(splat(upper), level), mul(splat(upperShift), deviation));
    store<Lanes>(out + i, ifLess(splat(0), smaller(low, high), splat(1), splat(0)));
  }
}

function legSurvival(from: f64, to: f64, variance: f64, lower: f64, upper: f64): f64 {
  const floored = splat(max<f64>(variance, TINY));
  if (upper > ABSENT) return firstLane(staysOnOneSide(splat(from - lower), splat(to - lower), floored));
  if (lower < -ABSENT) return firstLane(staysOnOneSide(splat(upper - from), splat(upper - to), floored));
  return firstLane(
    staysBetween(splat(from - lower), splat(to - lower), splat(upper - from), splat(upper - to), floored),
  );
}

/**
 * Replaces the survival of each path that jumped in this step. Given their count and their sum, it draws the jumps'
 * times and sizes and the diffusion at those times, and bridges between them. `variance` is the diffusion's.
 */
export function jumpSurvival(
  out: usize,
  starts: usize,
  ends: usize,
  counts: usize,
  jumps: usize,
  dimension: u32,
  variance: f64,
  jumpVol: f64,
  lower: f64,
  upper: f64,
): void {
  const stepKey = hashAt(streamKey, dimension);
  for (let i: usize = 0, end = size; i < end; i += 8) {
    let count = load<f64>(counts + i);
    if (count === 0) continue;
    const key = hashAt(stepKey, firstPath + <u32>(i >> 3));
    let level = load<f64>(starts + i);
    let jumpsLeft = load<f64>(jumps + i);
    let moveLeft = load<f64>(ends + i) - level - jumpsLeft;
    let varianceLeft = variance;
    let stays: f64 = 1;
    for (let draw: u32 = 0; count > 0 && stays > 0; count--, draw += 3) {
      // The first of `count` uniform times, as a share of the time left.
      const share = 1 - min<f64>(firstLane(exp(div(log(splat(uniformAt(key, draw))), splat(count)))), 1);
      const move = share * moveLeft + sqrt<f64>(varianceLeft * share * (1 - share)) * normalAt(key, draw + 1);
      const jump = jumpsLeft / count + jumpVol * sqrt<f64>(1 - 1 / count) * normalAt(key, draw + 2);
      stays *= legSurvival(level, level + move, varianceLeft * share, lower, upper);
      level += move + jump;
      moveLeft -= move;
      jumpsLeft -= jump;
      varianceLeft *= 1 - share;
    }
    store<f64>(out + i, stays * legSurvival(level, level + moveLeft, varianceLeft, lower, upper));
  }
}
