import { discount } from "../../../market/carry";
import type { Market } from "../../../market/market";
import { extremeSide, type Lookback } from "../../../products/lookback";
import { payoffSign } from "../../../products/vanilla";
import { monitoringOf, Watch } from "../monitoring";
import type { PathProblem } from "../problem";
import { mergeDates, nodeAt } from "../timeline";

export function lookbackProblem(market: Market, trade: Lookback): PathProblem {
  const { fixings, expiry, strike, knock } = trade;
  const dates = fixings.map(({ time }) => time);
  const factor = payoffSign(trade.type) * discount(market, expiry);
  return {
    dates: mergeDates(expiry, dates),
    smooth: knock === "none" ? "always" : undefined,
    unbounded: trade.type === "call" || strike === undefined,
    payoff(simulation) {
      const { kernel, memory, times } = simulation;
      const [asset] = simulation.paths.assets;
      const [values, extremes, alive] = memory.rows(3);
      const nodes = new Set(dates.map((time) => nodeAt(times, time)));
      const further = extremeSide(trade) === 1 ? kernel.maximum : kernel.minimum;
      const watch =
        knock === "none" ? undefined : new Watch(simulation, asset, monitoringOf(false, dates, {}), fixings);
      return {
        begin() {
          kernel.fill(extremes, trade.extreme);
          kernel.fill(alive, 1);
        },
        observe(step) {
          if (nodes.has(step)) further(extremes, extremes, asset.spot());
          const survival = watch?.after(step);
          if (survival !== undefined) kernel.multiply(alive, alive, survival);
        },
        finish() {
          if (strike === undefined) kernel.combine(values, 1, asset.spot(), -1, extremes, 0);
          else kernel.affine(values, 1, extremes, -strike);
          kernel.clamp(values, factor, values, 0, 0, Infinity);
          if (knock === "in") kernel.affine(alive, -1, alive, 1);
          kernel.multiply(values, values, alive);
          return values;
        },
      };
    },
  };
}
