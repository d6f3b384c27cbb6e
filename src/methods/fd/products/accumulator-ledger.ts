import { type Carry, discount, forwardLine } from "../../../market/carry";
import { type Accumulator, asDelivery } from "../../../products/accumulator";
import type { Statistic } from "../../../products/rules";
import { valueDeliveries } from "../../analytic/certain";
import type { Line } from "../problem";

/** What the recursion adds up: money for the price, or else a statistic. */
export interface Ledger {
  /** One share, seen at a fixing and delivered later. */
  share(fixing: number, delivery: number): Line;
  /** What ending at this time counts for. */
  ending(time: number, knocked: boolean): number;
  /** The shares of ended periods, today. */
  pending(): Line;
}

export function ledgerOf(carry: Carry, trade: Accumulator, statistic: Statistic | undefined): Ledger {
  if (statistic) {
    const share = { slope: 0, cash: Number(statistic === "expectedShares") };
    return {
      share: () => share,
      ending: (time, knocked) =>
        statistic === "expectedLife" ? time : Number(statistic === "knockProbability" && knocked),
      pending: () => ({ slope: 0, cash: share.cash * trade.pending.reduce((sum, { shares }) => sum + shares, 0) }),
    };
  }
  return {
    share(fixing, delivery) {
      const { slope, cash } = forwardLine(carry, fixing, delivery);
      const factor = trade.side * discount(carry, delivery);
      return { slope: factor * slope, cash: -factor * (cash + trade.strike) };
    },
    ending: () => 0,
    pending() {
      const { price, delta } = valueDeliveries(
        carry,
        trade.pending.map((shares) => asDelivery(trade, shares)),
      );
      return { slope: delta, cash: price - delta * carry.spot };
    },
  };
}
