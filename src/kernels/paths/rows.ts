// Arithmetic on whole rows. `out` may be one of the inputs.
import { add, div, ifLess, LANE_BYTES, Lanes, larger, magnitude, mul, root, smaller, splat, sub } from "../lanes/simd";
import { size } from "./block";
import { cdf, exp, log, TINY } from "./elementary";

const PARTIAL_SUMS: usize = memory.data(32, 16);

export function fill(out: usize, value: f64): void {
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES) store<Lanes>(out + i, splat(value));
}

/** a x + c. */
export function affine(out: usize, a: f64, x: usize, c: f64): void {
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES)
    store<Lanes>(out + i, add(mul(splat(a), load<Lanes>(x + i)), splat(c)));
}

/** a x + b y + c. */
export function combine(out: usize, a: f64, x: usize, b: f64, y: usize, c: f64): void {
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES)
    store<Lanes>(out + i, add(add(mul(splat(a), load<Lanes>(x + i)), mul(splat(b), load<Lanes>(y + i))), splat(c)));
}

/** a x + b y + c z. */
export function blend(out: usize, a: f64, x: usize, b: f64, y: usize, c: f64, z: usize): void {
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES)
    store<Lanes>(
      out + i,
      add(add(mul(splat(a), load<Lanes>(x + i)), mul(splat(b), load<Lanes>(y + i))), mul(splat(c), load<Lanes>(z + i))),
    );
}

export function multiply(out: usize, x: usize, y: usize): void {
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES)
    store<Lanes>(out + i, mul(load<Lanes>(x + i), load<Lanes>(y + i)));
}

/** Adds a x y to `out`. */
export function addProduct(out: usize, a: f64, x: usize, y: usize): void {
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES)
    store<Lanes>(out + i, add(load<Lanes>(out + i), mul(splat(a), mul(load<Lanes>(x + i), load<Lanes>(y + i)))));
}

/** x / y, with TINY for a y of zero. */
export function divide(out: usize, x: usize, y: usize): void {
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES)
    store<Lanes>(
      out + i,
      div(load<Lanes>(x + i), ifLess(magnitude(load<Lanes>(y + i)), splat(TINY), splat(TINY), load<Lanes>(y + i))),
    );
}

/** (a x + b) y - c z: the recurrence of orthogonal polynomials. */
export function recur(out: usize, a: f64, x: usize, b: f64, y: usize, c: f64, z: usize): void {
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES)
    store<Lanes>(
      out + i,
      sub(mul(add(mul(splat(a), load<Lanes>(x + i)), splat(b)), load<Lanes>(y + i)), mul(splat(c), load<Lanes>(z + i))),
    );
}

export function maximum(out: usize, x: usize, y: usize): void {
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES)
    store<Lanes>(out + i, larger(load<Lanes>(x + i), load<Lanes>(y + i)));
}

export function minimum(out: usize, x: usize, y: usize): void {
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES)
    store<Lanes>(out + i, smaller(load<Lanes>(x + i), load<Lanes>(y + i)));
}

/** a x + c, held between two bounds. */
export function clamp(out: usize, a: f64, x: usize, c: f64, least: f64, most: f64): void {
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES)
    store<Lanes>(out + i, smaller(larger(add(mul(splat(a), load<Lanes>(x + i)), splat(c)), splat(least)), splat(most)));
}

export function absolute(out: usize, x: usize): void {
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES) store<Lanes>(out + i, magnitude(load<Lanes>(x + i)));
}

/** 1 or 0. */
export function isAbove(out: usize, x: usize, level: f64): void {
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES)
    store<Lanes>(out + i, ifLess(splat(level), load<Lanes>(x + i), splat(1), splat(0)));
}

export function ifAbove(out: usize, x: usize, y: usize, then: usize, otherwise: usize): void {
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES)
    store<Lanes>(
      out + i,
      ifLess(load<Lanes>(y + i), load<Lanes>(x + i), load<Lanes>(then + i), load<Lanes>(otherwise + i)),
    );
}

export function squareRoot(out: usize, x: usize): void {
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES)
    store<Lanes>(out + i, root(larger(load<Lanes>(x + i), splat(0))));
}

export function exponential(out: usize, x: usize): void {
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES) store<Lanes>(out + i, exp(load<Lanes>(x + i)));
}

export function logarithm(out: usize, x: usize): void {
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES) store<Lanes>(out + i, log(load<Lanes>(x + i)));
}

export function normalCdf(out: usize, x: usize): void {
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES) store<Lanes>(out + i, cdf(load<Lanes>(x + i)));
}

/** Both builds keep the same four partial sums, so that they round alike. */
export function dot(x: usize, y: usize): f64 {
  for (let lane: usize = 0; lane < 16; lane += LANE_BYTES) {
    let first = splat(0);
    let second = splat(0);
    for (let i = lane, end = size; i < end; i += 32) {
      first = add(first, mul(load<Lanes>(x + i), load<Lanes>(y + i)));
      second = add(second, mul(load<Lanes>(x + i, 16), load<Lanes>(y + i, 16)));
    }
    store<Lanes>(PARTIAL_SUMS + lane, add(first, second));
  }
  return load<f64>(PARTIAL_SUMS) + load<f64>(PARTIAL_SUMS, 8);
}
