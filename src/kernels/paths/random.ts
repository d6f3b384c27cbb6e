// Random numbers with no state: each is a function of the seed, the stream, the dimension and the path.
import { firstLane, LANE_BYTES, Lanes, magnitude, splat, splatBits, sub, whereLess, xorBits } from "../lanes/simd";
import { firstPath, hashAt, MOST_PATHS, size, streamKey } from "./block";
import { centralQuantile, MANTISSA, ONE_BITS, TAIL, tailQuantile } from "./elementary";

const FIRST_DIGIT: u64 = (<u64>1) << 51;
const LANE_COUNT: u32 = <u32>(LANE_BYTES >> 3);
const COLUMNS: usize = memory.data(32 * 8, 16);
const TAIL_PLACES: usize = memory.data((MOST_PATHS + 2) * 8, 16);
const TAIL_CHANCES: usize = memory.data((MOST_PATHS + 2) * 8, 16);

/** Strictly between 0 and 1. */
// @inline
export function uniformAt(key: u64, counter: u32): f64 {
  return reinterpret<f64>((hashAt(key, counter) >> 12) | ONE_BITS | 1) - 1;
}

export function normalAt(key: u64, counter: u32): f64 {
  const chance = uniformAt(key, counter);
  if (abs<f64>(chance - 0.5) > 0.5 - TAIL) return firstLane(tailQuantile(splat(chance)));
  return firstLane(centralQuantile(splat(chance)));
}

export function randomUniforms(out: usize, dimension: u32): void {
  const key = hashAt(streamKey, dimension);
  let path = firstPath;
  for (let at = out, end = out + size; at < end; at += 8) store<f64>(at, uniformAt(key, path++));
}

/** A direction number, with its first digit in the top bit, through the matrix in COLUMNS. */
// @inline
function scrambled(direction: u32): u64 {
  let bits: u64 = 0;
  for (let left = direction; left !== 0; left &= left - 1)
    bits ^= load<u64>(COLUMNS + 8 * <usize>(31 - ctz<u32>(left)));
  return bits;
}

/**
 * One dimension of Sobol's points, under Matousek's random linear scramble and a random digital shift. The block must
 * start at a multiple of a power of two that is no smaller than it. `directions` holds the dimension's 32-bit numbers.
 */
export function sobolUniforms(out: usize, dimension: u32, directions: usize): void {
  const key = hashAt(streamKey, dimension);
  const end = size;
  const digits = <u32>32 - clz<u32>(firstPath + <u32>(end >> 3));
  for (let j: u32 = 0; j < digits; j++) {
    const diagonal = FIRST_DIGIT >> j;
    store<u64>(COLUMNS + 8 * <usize>j, diagonal | (hashAt(key, j + 1) & (diagonal - 2)));
  }
  let first: u32 = 0;
  for (let left = firstPath; left !== 0; left &= left - 1) first ^= load<u32>(directions + 4 * <usize>ctz<u32>(left));
  const bits = scrambled(first) ^ ((hashAt(key, 0) & MANTISSA) | ONE_BITS | 1);
  store<u64>(out, bits);
  store<u64>(out, bits ^ scrambled(load<u32>(directions)), 8);
  // Each digit of the path's number doubles the points known. They are kept as doubles from 1 to 2.
  for (let known: usize = 16, digit = directions + 4; known < end; known <<= 1, digit += 4) {
    const flip = splatBits(scrambled(load<u32>(digit)));
    for (let at = out, stop = out + min<usize>(known, end - known); at < stop; at += LANE_BYTES)
      store<Lanes>(at + known, xorBits(load<Lanes>(at), flip));
  }
  for (let at = out, stop = out + end; at < stop; at += LANE_BYTES) store<Lanes>(at, sub(load<Lanes>(at), splat(1)));
}

/** Turns uniforms into normals in place. The tails are gathered first, as a branch on them would mispredict. */
export function toNormals(row: usize): void {
  const end = row + size;
  const half = splat(0.5);
  const central = splat(0.5 - TAIL);
  let tails: usize = 0;
  for (let first = row; first < end; first += 64 * 8) {
    let found: u64 = 0;
    for (let at = min<usize>(first + 64 * 8, end); at > first; at -= 2 * LANE_BYTES) {
      const pair = at - 2 * LANE_BYTES;
      const earlier = whereLess(central, magnitude(sub(load<Lanes>(pair), half)));
      const later = whereLess(central, magnitude(sub(load<Lanes>(pair, LANE_BYTES), half)));
      found = (found << (2 * LANE_COUNT)) | (<u64>((later << LANE_COUNT) | earlier));
    }
    for (; found !== 0; found &= found - 1, tails += 8) {
      const at = first + 8 * <usize>ctz<u64>(found);
      store<f64>(TAIL_CHANCES + tails, load<f64>(at));
      store<usize>(TAIL_PLACES + tails, at);
    }
  }
  for (let at = row; at < end; at += LANE_BYTES) store<Lanes>(at, centralQuantile(load<Lanes>(at)));
  for (let i: usize = 0; i < tails; i += LANE_BYTES)
    store<Lanes>(TAIL_CHANCES + i, tailQuantile(load<Lanes>(TAIL_CHANCES + i)));
  for (let i: usize = 0; i < tails; i += 8) store<f64>(load<usize>(TAIL_PLACES + i), load<f64>(TAIL_CHANCES + i));
}
