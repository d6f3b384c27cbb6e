import { type Carry, discount } from "../../../market/carry";
import { type Payoff, payoffLine, payoffSign, type Vanilla } from "../../../products/vanilla";
import type { GridProblem, Space } from "../problem";

/** Adds `factor` x the payoff at each node, where the spot is between `lower` and `upper`. */
export function addPayoff(
  payoff: Payoff,
  factor: number,
  space: Space,
  out: Float64Array,
  lower = -Infinity,
  upper = Infinity,
): void {
  const { shares, cash } = payoffLine(payoff);
  const [from, to] =
    payoffSign(payoff.type) === 1 ? [Math.max(payoff.strike, lower), upper] : [lower, Math.min(payoff.strike, upper)];
  if (from >= to) return;
  const [under, within] = [space.shareBelow(from), space.shareBelow(to)];
  for (let j = 0; j < out.length; j++) out[j] += factor * (within[j] - under[j]) * (shares * space.spots[j] + cash);
}

export function vanillaProblem(carry: Carry, vanilla: Vanilla): GridProblem {
  return {
    times: [vanilla.expiry],
    focuses: [{ level: vanilla.strike, years: vanilla.expiry / 8, weight: 1 }],
    layerCount: 1,
    apply(_, space, [values]) {
      addPayoff(vanilla, discount(carry, vanilla.expiry), space, values);
      return { first: 0, count: 1 };
    },
    result: (_, [values]) => values,
  };
}
