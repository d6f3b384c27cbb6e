// Early exercise: the holder's choice, and the regression behind it.
import { add, ifLess, LANE_BYTES, Lanes, larger, mul, smaller, splat, sub } from "../lanes/simd";
import { size } from "./block";
import { dot } from "./rows";

/** Paths that are alive take their payoff and end, where it is above 0 and the estimate of holding on: on a ramp of this slope. */
export function exercise(values: usize, alive: usize, payoffs: usize, holding: usize, sharpness: f64): void {
  const zero = splat(0);
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES) {
    const payoff = load<Lanes>(payoffs + i);
    const weight = load<Lanes>(alive + i);
    const share = add(splat(0.5), mul(splat(sharpness), sub(payoff, load<Lanes>(holding + i))));
    const taken = ifLess(zero, payoff, mul(weight, smaller(larger(share, zero), splat(1))), zero);
    store<Lanes>(values + i, add(load<Lanes>(values + i), mul(taken, payoff)));
    store<Lanes>(alive + i, sub(weight, taken));
  }
}

/**
 * Reflects a block of samples into a triangle of `terms` rows, each of `terms` + 1 doubles. The terms' rows and then the
 * targets' lie `stride` bytes apart, and are spoiled.
 */
export function absorbRows(triangle: usize, columns: usize, stride: usize, terms: usize): void {
  for (let k: usize = 0; k < terms; k++) {
    const row = triangle + 8 * k * (terms + 1);
    const column = columns + k * stride;
    const diagonal = load<f64>(row + 8 * k);
    const squares = dot(column, column);
    const pivot = (diagonal > 0 ? -1.0 : 1.0) * sqrt<f64>(diagonal * diagonal + squares);
    const head = diagonal - pivot;
    const scale = 2 / (head * head + squares);
    for (let j = k + 1; j <= terms; j++) {
      const other = columns + j * stride;
      const reflected = scale * (head * load<f64>(row + 8 * j) + dot(column, other));
      store<f64>(row + 8 * j, load<f64>(row + 8 * j) - reflected * head);
      if (k + 1 < terms) subtract(other, reflected, column);
    }
    store<f64>(row + 8 * k, pivot);
  }
}

/** Takes a x from `out`, two lanes a turn. */
// @inline
function subtract(out: usize, a: f64, x: usize): void {
  const factor = splat(a);
  for (let i: usize = 0, end = size; i < end; i += 2 * LANE_BYTES) {
    store<Lanes>(out + i, sub(load<Lanes>(out + i), mul(factor, load<Lanes>(x + i))));
    store<Lanes>(
      out + i,
      sub(load<Lanes>(out + i, LANE_BYTES), mul(factor, load<Lanes>(x + i, LANE_BYTES))),
      LANE_BYTES,
    );
  }
}
