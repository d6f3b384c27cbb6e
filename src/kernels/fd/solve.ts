// One solve with the factors of 1 - dt L.
import { add, LANE_BYTES, Lanes, mul, splat } from "../lanes/simd";
import { factors, ROW, scratch, size } from "./operator";

/** The two halves meet in a 2 x 2 system. Its solution replaces the last row. */
// @inline
function joinHalves(last: usize): void {
  const coupling = factors + size * 3 - ROW;
  const low = load<f64>(coupling);
  const high = load<f64>(coupling, 8);
  const lowValue = (load<f64>(last) + low * load<f64>(last, 8)) * (1 / (1 - low * high));
  store<f64>(last, load<f64>(last, 8) + high * lowValue, 8);
  store<f64>(last, lowValue);
}

// Each sweep is a chain x[i] = own[i] + link[i] x[i - 1]. Taking two rows at a time, with the second straight from the
// row before both, halves the chain's length. An odd row goes first.

/** Eliminates from the edges inwards, for one layer or for `two` at once. */
// @inline
function sweepIn(source: usize, two: bool): void {
  const bytes = size;
  const work = scratch;
  for (let lane: usize = 0; lane < ROW; lane += LANE_BYTES) {
    let first = splat(0);
    let second = splat(0);
    let factor = factors + lane;
    let i = lane;
    if (bytes & ROW) {
      store<Lanes>(work + i, (first = mul(load<Lanes>(factor), load<Lanes>(source + i))));
      if (two) store<Lanes>(work + bytes + i, (second = mul(load<Lanes>(factor), load<Lanes>(source + bytes + i))));
      i += ROW;
      factor += 3 * ROW;
    }
    for (; i < bytes; i += 2 * ROW, factor += 6 * ROW) {
      const inverse = load<Lanes>(factor);
      const link = load<Lanes>(factor, 16);
      const nextInverse = load<Lanes>(factor, 48);
      const nextLink = load<Lanes>(factor, 64);
      const bothLinks = mul(link, nextLink);
      first = twoRowsIn(source + i, work + i, first, inverse, link, nextInverse, nextLink, bothLinks);
      if (two)
        second = twoRowsIn(
          source + bytes + i,
          work + bytes + i,
          second,
          inverse,
          link,
          nextInverse,
          nextLink,
          bothLinks,
        );
    }
  }
}

// @inline
function twoRowsIn(
  source: usize,
  work: usize,
  before: Lanes,
  inverse: Lanes,
  link: Lanes,
  nextInverse: Lanes,
  nextLink: Lanes,
  bothLinks: Lanes,
): Lanes {
  const own = mul(inverse, load<Lanes>(source));
  const next = add(add(mul(nextInverse, load<Lanes>(source, 16)), mul(nextLink, own)), mul(bothLinks, before));
  store<Lanes>(work, add(own, mul(link, before)));
  store<Lanes>(work, next, 16);
  return next;
}

/** Substitutes from the middle outwards: target = `gain` x the solution + `keep` x values. */
// @inline
function sweepOut(target: usize, values: usize, gain: f64, keep: f64, scales: bool, two: bool): void {
  const bytes = size;
  const work = scratch;
  const gains = splat(gain);
  const keeps = splat(keep);
  for (let lane: usize = 0; lane < ROW; lane += LANE_BYTES) {
    // Each half's inner neighbour is the other half's last node, whose effect the join has already counted.
    let first = splat(0);
    let second = splat(0);
    let end = bytes;
    if (bytes & ROW) {
      end -= ROW;
      const i = end + lane;
      first = load<Lanes>(work + i);
      store<Lanes>(target + i, blend(first, load<Lanes>(values + i), gains, keeps, scales));
      if (two) {
        second = load<Lanes>(work + bytes + i);
        store<Lanes>(target + bytes + i, blend(second, load<Lanes>(values + bytes + i), gains, keeps, scales));
      }
    }
    for (let factor = factors + end * 3 + lane; end > 0;) {
      end -= 2 * ROW;
      factor -= 6 * ROW;
      const i = end + lane;
      const link = load<Lanes>(factor, 80);
      const nextLink = load<Lanes>(factor, 32);
      const bothLinks = mul(link, nextLink);
      first = twoRowsOut(work + i, target + i, values + i, first, link, nextLink, bothLinks, gains, keeps, scales);
      if (two)
        second = twoRowsOut(
          work + bytes + i,
          target + bytes + i,
          values + bytes + i,
          second,
          link,
          nextLink,
          bothLinks,
          gains,
          keeps,
          scales,
        );
    }
  }
}

// @inline
function blend(solved: Lanes, value: Lanes, gains: Lanes, keeps: Lanes, scales: bool): Lanes {
  return add(scales ? mul(gains, solved) : solved, mul(keeps, value));
}

// @inline
function twoRowsOut(
  work: usize,
  target: usize,
  values: usize,
  before: Lanes,
  link: Lanes,
  nextLink: Lanes,
  bothLinks: Lanes,
  gains: Lanes,
  keeps: Lanes,
  scales: bool,
): Lanes {
  const own = load<Lanes>(work, 16);
  const next = add(add(load<Lanes>(work), mul(nextLink, own)), mul(bothLinks, before));
  store<Lanes>(target, blend(add(own, mul(link, before)), load<Lanes>(values, 16), gains, keeps, scales), 16);
  store<Lanes>(target, blend(next, load<Lanes>(values), gains, keeps, scales));
  return next;
}

/** target = `gain` x (1 - dt L)^-1 source + `keep` x values. The gain counts only if it `scales`. */
// @inline
export function solve(
  source: usize,
  target: usize,
  values: usize,
  gain: f64,
  keep: f64,
  scales: bool,
  two: bool,
): void {
  sweepIn(source, two);
  joinHalves(scratch + size - ROW);
  if (two) joinHalves(scratch + size * 2 - ROW);
  sweepOut(target, values, gain, keep, scales, two);
}
