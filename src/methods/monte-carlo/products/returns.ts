import { discount, hasCashDividends } from "../../../market/carry";
import type { Market } from "../../../market/market";
import type { Returns } from "../../../products/returns";
import { VolcellError } from "../../../text/errors";
import type { PathProblem } from "../problem";
import { nodeAt } from "../timeline";

// A spot under this share of today's has been wiped out.
const WIPED_OUT = 1e-12;

function refuseWipeOut(): never {
  throw new VolcellError(
    "market: its cash dividends or displacement take the spot to zero or below on some paths, where a return has no value. Give the dividends as a share of the spot, or use a beta nearer 1.",
  );
}

export function returnsProblem(market: Market, trade: Returns): PathProblem {
  const factor = discount(market, trade.expiry);
  const mayWipeOut = hasCashDividends(market, trade.expiry) || market.model.kind === "displaced";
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
          if (mayWipeOut) {
            kernel.affine(change, -1, trade.logarithmic ? spot : previous, WIPED_OUT * market.spot);
            kernel.isAbove(change, change, 0);
            if (kernel.dot(change, change) > 0) refuseWipeOut();
          }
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
