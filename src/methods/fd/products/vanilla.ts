import { type Carry, discount } from "../../../market/carry";
import type { Levels } from "../../../products/corridor";
import { type Payoff, payoffLevels, payoffLine, type Vanilla } from "../../../products/vanilla";
import type { GridProblem, Space } from "../problem";

/** Adds `factor` x the payoff at each node, where the spot is inside the levels. */
export function addPayoff(payoff: Payoff, factor: number, space: Space, out: Float64Array, inside?: Levels): void {
  const [{ lower, upper }, { slope, cash }] = [payoffLevels(payoff, inside), payoffLine(payoff, factor)];
  if (lower >= upper) return;
  const [under, within] = [space.shareBelow(lower), space.shareBelow(upper)];
  for (let j = 0; j < out.length; j++) out[j] += (within[j] - under[j]) * (slope * space.spots[j] + cash);
}

export function vanillaProblem(carry: Carry, vanilla: Vanilla): GridProblem {
  return {
    times: [vanilla.expiry],
    focuses: [{ level: vanilla.strike, years: vanilla.expiry / 8, weight: 1 }],
    bounds: [0, Infinity],
    layerCount: 1,
    apply(_, space, [values]) {
      addPayoff(vanilla, discount(carry, vanilla.expiry), space, values);
      return { first: 0, count: 1 };
    },
    result: (_, [values]) => values,
  };
}
