// The inner loops of quadrature: a banded kernel applied to point masses. Counts are in doubles, addresses in bytes.
import { add, LANE_BYTES, Lanes, mul, splat } from "../lanes/simd";

// Eight sums at once hide the latency of an addition.
const BLOCK: i32 = (8 * <i32>LANE_BYTES) >> 3;
// A Gaussian's recurrence starts afresh this often, so that rounding does not build up.
const RESTART_EVERY: i32 = 32;

export function heapStart(): usize {
  return __heap_base;
}

/**
 * out[i] = base + the sum over k of taps[k] masses[i + shift + k].
 * `masses` has 16 zeros before and after it, and `out` has room for 16 more values.
 */
export function convolve(
  out: usize,
  count: i32,
  base: f64,
  masses: usize,
  massCount: i32,
  shift: i32,
  taps: usize,
  tapCount: i32,
): void {
  for (let i = 0; i < count; i += BLOCK) {
    const from = max(0, 1 - BLOCK - i - shift);
    const to = min(tapCount, massCount - i - shift);
    let s0 = splat(base);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let s4 = s0;
    let s5 = s0;
    let s6 = s0;
    let s7 = s0;
    let at = masses + <usize>((i + shift + from) << 3);
    for (let k = from; k < to; k++, at += 8) {
      const tap = splat(load<f64>(taps + <usize>(k << 3)));
      s0 = add(s0, mul(tap, load<Lanes>(at)));
      s1 = add(s1, mul(tap, load<Lanes>(at, LANE_BYTES)));
      s2 = add(s2, mul(tap, load<Lanes>(at, 2 * LANE_BYTES)));
      s3 = add(s3, mul(tap, load<Lanes>(at, 3 * LANE_BYTES)));
      s4 = add(s4, mul(tap, load<Lanes>(at, 4 * LANE_BYTES)));
      s5 = add(s5, mul(tap, load<Lanes>(at, 5 * LANE_BYTES)));
      s6 = add(s6, mul(tap, load<Lanes>(at, 6 * LANE_BYTES)));
      s7 = add(s7, mul(tap, load<Lanes>(at, 7 * LANE_BYTES)));
    }
    const target = out + <usize>(i << 3);
    store<Lanes>(target, s0);
    store<Lanes>(target, s1, LANE_BYTES);
    store<Lanes>(target, s2, 2 * LANE_BYTES);
    store<Lanes>(target, s3, 3 * LANE_BYTES);
    store<Lanes>(target, s4, 4 * LANE_BYTES);
    store<Lanes>(target, s5, 5 * LANE_BYTES);
    store<Lanes>(target, s6, 6 * LANE_BYTES);
    store<Lanes>(target, s7, 7 * LANE_BYTES);
  }
}

export function fill(out: usize, count: i32, value: f64): void {
  const bytes = <usize>(count << 3);
  let at: usize = 0;
  for (; at + LANE_BYTES <= bytes; at += LANE_BYTES) store<Lanes>(out + at, splat(value));
  if (at < bytes) store<f64>(out + at, value);
}

/** out[i] += scale values[i] + constant. */
export function addScaled(out: usize, values: usize, count: i32, scale: f64, constant: f64): void {
  const bytes = <usize>(max(count, 0) << 3);
  const scales = splat(scale);
  const constants = splat(constant);
  let at: usize = 0;
  for (; at + LANE_BYTES <= bytes; at += LANE_BYTES)
    store<Lanes>(out + at, add(load<Lanes>(out + at), add(mul(scales, load<Lanes>(values + at)), constants)));
  if (at < bytes) store<f64>(out + at, load<f64>(out + at) + (scale * load<f64>(values + at) + constant));
}

/** out[i] += weights[i] (scale values[i] + constant). */
export function addWeighted(out: usize, values: usize, weights: usize, count: i32, scale: f64, constant: f64): void {
  const bytes = <usize>(count << 3);
  const scales = splat(scale);
  const constants = splat(constant);
  let at: usize = 0;
  for (; at + LANE_BYTES <= bytes; at += LANE_BYTES) {
    const value = add(mul(scales, load<Lanes>(values + at)), constants);
    store<Lanes>(out + at, add(load<Lanes>(out + at), mul(load<Lanes>(weights + at), value)));
  }
  if (at < bytes) {
    const value = scale * load<f64>(values + at) + constant;
    store<f64>(out + at, load<f64>(out + at) + load<f64>(weights + at) * value);
  }
}

// @inline
function gapAt(values: usize, spots: usize, j: i32, slope: f64, cash: f64): f64 {
  return load<f64>(values + <usize>(j << 3)) - slope * load<f64>(spots + <usize>(j << 3)) - cash;
}

/**
 * The first node from `from` on, or else `count`, where side (value - slope spot - cash) is not above zero, or where
 * the node before it is so low between its neighbours that the gap might dip to zero. `from` is 2 or more.
 */
export function endOfClear(values: usize, spots: usize, from: i32, count: i32, slope: f64, cash: f64, side: f64): i32 {
  let earlier = side * gapAt(values, spots, from - 2, slope, cash);
  let last = side * gapAt(values, spots, from - 1, slope, cash);
  for (let j = from; j < count; j++) {
    const gap = side * gapAt(values, spots, j, slope, cash);
    if (gap <= 0 || (gap > last && last <= earlier && 6 * last < gap + earlier)) return j;
    earlier = last;
    last = gap;
  }
  return count;
}

/** Runs a Gaussian's recurrence from point `from`, at x, up to `to`, or down to it if `direction` is -1. */
// @inline
function walk(out: usize, from: i32, to: i32, direction: i32, height: f64, x: f64, step: f64, bend: f64): void {
  let left = (to - from) * direction;
  for (let at = out + <usize>(from << 3); left > 0; x += <f64>RESTART_EVERY * step) {
    let value = height * Math.exp(-0.5 * x * x);
    let ratio = Math.exp(-step * (x + 0.5 * step));
    for (const end = max(left - RESTART_EVERY, 0); left > end; left--, at += <usize>(direction << 3)) {
      store<f64>(at, value);
      value *= ratio;
      ratio *= bend;
    }
  }
}

/** Outwards from the peak, so that rounding builds up only in the tails. */
function writeGaussian(out: usize, count: i32, height: f64, first: f64, step: f64, bend: f64): void {
  const peak = <i32>min<f64>(max<f64>(nearest(-first / step), 0), <f64>count);
  const x = first + <f64>peak * step;
  walk(out, peak, count, 1, height, x, step, bend);
  walk(out, peak - 1, -1, -1, height, x - step, -step, bend);
}

/** out[i] = height exp(-(first + i step)^2 / 2), at two multiplications a point. */
export function gaussian(out: usize, count: i32, height: f64, first: f64, step: f64): void {
  writeGaussian(out, max(count, 0), height, first, step, Math.exp(-step * step));
}

/**
 * Spreads masses over `count` evenly spaced nodes from `start`, in each of `layers` layers. They lie at `positions`, or
 * are evenly spaced if that is 0. Each reaches the nodes from which it is between `below` and `above` away.
 */
export function scatter(
  out: usize,
  outStride: i32,
  count: i32,
  start: f64,
  spacing: f64,
  masses: usize,
  massStride: i32,
  massCount: i32,
  massStart: f64,
  massSpacing: f64,
  positions: usize,
  layers: i32,
  height: f64,
  mean: f64,
  deviation: f64,
  below: f64,
  above: f64,
  scratch: usize,
): void {
  const step = spacing / deviation;
  const bend = Math.exp(-step * step);
  for (let j = 0; j < massCount; j++) {
    const gap = (positions ? load<f64>(positions + <usize>(j << 3)) : massStart + <f64>j * massSpacing) - start;
    const from = max<f64>(0, ceil((gap - above) / spacing));
    const to = min(<f64>count, floor((gap - below) / spacing) + 1);
    if (!(from < to)) continue;
    const reached = <i32>(to - from);
    writeGaussian(scratch, reached, height, (from * spacing + mean - gap) / deviation, step, bend);
    for (let layer = 0; layer < layers; layer++) {
      const mass = load<f64>(masses + <usize>((layer * massStride + j) << 3));
      addScaled(out + <usize>((layer * outStride + <i32>from) << 3), scratch, reached, mass, 0);
    }
  }
}
