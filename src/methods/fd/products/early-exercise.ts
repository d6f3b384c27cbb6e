// Americans and Bermudans, backwards: the larger of holding and exercising, at all times or on each date.
import type { Carry } from "../../../market/carry";
import { lastOf } from "../../../math/lists";
import { type American, type Bermudan, exerciseLine } from "../../../products/early-exercise";
import type { GridProblem } from "../problem";
import { takeLarger } from "../space";
import { vanillaProblem } from "./vanilla";

const SPOT_WEIGHT = 0.7;
const REACH_DEVIATIONS = 5;
// Errors have no order until a cell is smaller than the spot's move between dates. The usual grid's are, up to so many.
const USUAL_DATES = 100;

export function americanProblem(carry: Carry, { type, strike, expiry }: American): GridProblem {
  const european = vanillaProblem(carry, { kind: "vanilla", type, strike, expiry });
  const firstDrop = Math.min(carry.dividends[0]?.[0] ?? expiry, expiry);
  return {
    ...european,
    focuses: [...european.focuses, { level: carry.spot, years: firstDrop / 16, weight: SPOT_WEIGHT }],
    exercise: (time) => exerciseLine(carry, type, strike, time),
    reach: REACH_DEVIATIONS,
    hasSharpGreeks: true,
  };
}

export function bermudanProblem(carry: Carry, { type, expiry, exercises }: Bermudan): GridProblem {
  const [first, last] = [exercises[0], lastOf(exercises)];
  return {
    times: exercises.map(({ time }) => time),
    focuses: [
      { level: last.strike, years: expiry / 8, weight: 1 },
      { level: carry.spot, years: Math.sqrt(first.time * expiry) / 8, weight: SPOT_WEIGHT },
    ],
    reach: REACH_DEVIATIONS,
    bounds: [0, Infinity],
    hasSharpGreeks: true,
    density: Math.max(1, Math.sqrt(exercises.length / USUAL_DATES)),
    layerCount: 1,
    apply(index, { spots }, [values]) {
      const { time, strike } = exercises[index];
      takeLarger(spots, exerciseLine(carry, type, strike, time), values);
      return { first: 0, count: 1 };
    },
    result: (_, [values]) => values,
  };
}
