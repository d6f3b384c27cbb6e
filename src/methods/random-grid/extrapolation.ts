// Extrapolation over the levels of refinement. The paper's scheme is first order in time and second in space, so it
// takes three grids where a second-order scheme takes two.
import { interpolate } from "../../math/interpolation";
import { extrapolate, LEVELS, type Refined } from "../fd/refinement";
import type { SchemeName } from "./schemes";

type ValueAt = (level: number) => number;

export const FIRST_RUNG = 2;

/** The value at a step of zero, from LEVELS[rung] and those before it. */
export function extrapolated(scheme: SchemeName, rung: number, valueAt: ValueAt): number {
  if (scheme !== "lod") return extrapolate(rung, valueAt);
  const levels = LEVELS.slice(Math.max(rung - 2, 0), rung + 1).reverse();
  const steps = levels.map((level) => 1 / level);
  return interpolate(
    steps,
    levels.map((level) => valueAt(level)),
    0,
    levels.length,
  ).value;
}

// Errors along three axes can cancel, so two extrapolations can agree by luck. The estimate never falls under these
// shares of the change before the last, and of the last correction.
const EARLIER_SHARE = 0.12;
const CORRECTION_SHARE = 0.2;

function errorAt(scheme: SchemeName, rung: number, valueAt: ValueAt): number {
  const at = (back: number): number => extrapolated(scheme, rung - back, valueAt);
  const earlier = rung > FIRST_RUNG ? EARLIER_SHARE * Math.abs(at(1) - at(2)) : 0;
  const correction = Math.abs(at(0) - valueAt(LEVELS[rung]));
  return Math.max(Math.abs(at(0) - at(1)), earlier, (CORRECTION_SHARE * correction) / LEVELS[rung]);
}

/** Refines from `leastRung` on, until the error is within tolerance or the next level is not affordable. */
export function refineTwoFactor(
  scheme: SchemeName,
  valueAt: ValueAt,
  tolerance: (price: number) => number,
  affordable: (level: number) => boolean,
  leastRung: number,
): Refined {
  for (let rung = leastRung; ; rung++) {
    const [price, error] = [extrapolated(scheme, rung, valueAt), errorAt(scheme, rung, valueAt)];
    const converged = error <= tolerance(price);
    if (converged || rung + 1 === LEVELS.length || !affordable(LEVELS[rung + 1]))
      return { price, error, rung, converged };
  }
}
