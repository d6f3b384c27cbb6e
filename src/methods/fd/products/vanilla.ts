import { type Carry, discount } from "../../../market/carry";
import { type Payoff, payoffLine, payoffSign, type Vanilla } from "../../../products/vanilla";
import type { GridProblem, Space } from "../problem";

/** Writes `factor` x the payoff at each node. */
export function writePayoff(payoff: Payoff, factor: number, space: Space, out: Float64Array): void {
  const { shares, cash } = payoffLine(payoff);
  const below = space.shareBelow(payoff.strike);
  const paysAbove = payoffSign(payoff.type) === 1;
  for (let j = 0; j < out.length; j++)
    out[j] = factor * (paysAbove ? 1 - below[j] : below[j]) * (shares * space.spots[j] + cash);
}

export function vanillaProblem(carry: Carry, vanilla: Vanilla): GridProblem {
  return {
    times: [vanilla.expiry],
    focuses: [{ level: vanilla.strike, years: vanilla.expiry / 8, weight: 1 }],
    layerCount: 1,
    apply(_, space, [values]) {
      writePayoff(vanilla, discount(carry, vanilla.expiry), space, values);
      return { first: 0, count: 1 };
    },
    result: (_, [values]) => values,
  };
}
