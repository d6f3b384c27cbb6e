// Richardson extrapolation over ever finer grids, until the error that it leaves is within tolerance.
import { type Accuracy, LOOSENESS } from "../engine";

/** How many times finer than the coarsest grid each is, in space and time alike. */
export const LEVELS = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64] as const;

/** Removes the second-order error from the values on LEVELS[rung] and the level before it. */
export function extrapolate(rung: number, valueAt: (level: number) => number): number {
  const [coarse, fine] = [LEVELS[rung - 1], LEVELS[rung]];
  const value = valueAt(fine);
  return value + (value - valueAt(coarse)) / ((fine / coarse) ** 2 - 1);
}

export interface Refined {
  readonly price: number;
  readonly error: number;
  /** The index in LEVELS of the finest grid used. */
  readonly rung: number;
  readonly converged: boolean;
}

// Two extrapolations can agree by luck, so the estimate never falls under this share of the last correction.
const CORRECTION_SHARE = 0.05;

function errorAt(rung: number, valueAt: (level: number) => number): number {
  const price = extrapolate(rung, valueAt);
  const change = Math.abs(price - extrapolate(rung - 1, valueAt));
  const correction = Math.abs(price - valueAt(LEVELS[rung]));
  // At third order or better the change is several times the error left. Where it rivals the correction, no order holds.
  const share = change > correction ? 1 : 0.5;
  return Math.max(share * change, (CORRECTION_SHARE * 3 * correction) / LEVELS[rung]);
}

export function refine(
  valueAt: (level: number) => number,
  tolerance: (price: number) => number,
  affordable: (level: number) => boolean,
  /** It goes on to this rung, if it can afford to, even where a lower one seems to do. */
  leastRung: number = 0,
): Refined {
  for (let rung = 2; ; rung++) {
    const [price, error] = [extrapolate(rung, valueAt), errorAt(rung, valueAt)];
    const converged = error <= tolerance(price);
    if ((converged && rung >= leastRung) || rung + 1 === LEVELS.length || !affordable(LEVELS[rung + 1]))
      return { price, error, rung, converged };
  }
}

// Refinement cannot see what the grid's edges cut off, which is up to this share of the least standard tolerance.
const UNSEEN_SHARE = 0.03;
// An estimate under this share of the tolerance is as often luck as truth.
const LUCKY_SHARE = 0.02;

export function statedError(
  { price, error }: Refined,
  tolerance: (price: number) => number,
  accuracy: Accuracy,
): number {
  return Math.max(error, LUCKY_SHARE * tolerance(price), (UNSEEN_SHARE * tolerance(0)) / LOOSENESS[accuracy]);
}
