import { discount } from "../../../market/carry";
import type { Market } from "../../../market/market";
import type { Returns } from "../../../products/returns";
import type { PathProblem } from "../problem";
import { nodeAt } from "../timeline";

export function returnsProblem(market: Market, trade: Returns): PathProblem {
  const factor = discount(market, trade.expiry);
  return {
    dates: trade.dates,
    smooth: "always",
    payoff({ kernel, memory, times, paths }) {
      const [sums, previous, change] = memory.rows(3);
      const nodes = new Set(trade.dates.map((time) => nodeAt(times, time)));
      return {
        begin() {
          kernel.fill(sums, trade.accrued);
          kernel.fill(previous, trade.previous);
        },
        observe(step) {
          if (!nodes.has(step)) return;
          const spot = paths.assets[0].spot();
          kernel.divide(change, spot, previous);
          memory.copy(previous, spot);
          if (trade.logarithmic) kernel.logarithm(change, change);
          else kernel.affine(change, 1, change, -1);
          if (trade.squared) kernel.multiply(change, change, change);
          else kernel.absolute(change, change);
          kernel.combine(sums, 1, sums, 1, change, 0);
        },
        finish() {
          kernel.clamp(sums, factor, sums, 0, factor * trade.floor, Infinity);
          return sums;
        },
      };
    },
  };
}
