// The calibrated function of stochastic local vol, for people to look at.
import type { Market, SlvParameters } from "../../market/market";
import { countAtOrBelow } from "../../math/interpolation";
import { stochasticVolOf } from "../../models/stochastic-vol";
import type { GridProblem } from "../fd/problem";
import { splitAt } from "./dividend-split";
import { TwoFactorLayout } from "./layout";
import { calibrationOn } from "./leverage";
import { stepsOf } from "./plane";

/** A problem that only stops at these times, for grids on which no trade is priced backwards. */
export function datesOnly(market: Market, times: readonly number[]): GridProblem {
  return {
    times,
    focuses: [{ level: market.spot, years: times[times.length - 1], weight: 2 }],
    layerCount: 1,
    apply: () => ({ first: 0, count: 1 }),
    result: (_, [values]) => values,
  };
}

const LEVEL = 5;

/** The mean of the variance factor z given the spot, at one time. Undefined for a spot that the grid does not reach. */
export function conditionalFactor(market: Market, time: number): (spot: number) => number | undefined {
  const { volOfVariance } = market.model as SlvParameters;
  if (time === 0 || volOfVariance === 0) return () => 1;
  const model = stochasticVolOf(market, time);
  const grid = new TwoFactorLayout(market, model, datesOnly(market, [time])).grid(LEVEL);
  const { means } = calibrationOn(market, model, grid, "local-vols");
  return (spot) => {
    const { below, share } = splitAt(grid.nodes, spot);
    return share === 0 && below === 0 || share === 1 ? undefined : (1 - share) * means[below] + share * means[below + 1];
  };
}
