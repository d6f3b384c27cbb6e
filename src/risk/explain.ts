// The change in a position's value between two markets. Time passes first; spot, vol and rates are then each moved
// alone from there, and the rest is what they do together.
import { type Curve, integratedRate } from "../market/curve";
import type { Market } from "../market/market";
import { shiftMarket } from "../market/shift";
import { refuse } from "../text/errors";
import { isoDate } from "../time/dates";
import type { Position } from "./desk-measures";
import { effectiveSticky } from "./greeks";
import { type PricedTrade, priceTrade } from "./measures";

export const EXPLAIN_PARTS = [
  "before",
  "after",
  "paid",
  "change",
  "time",
  "spot",
  "vol",
  "rates",
  "unexplained",
] as const;
export type Explanation = Readonly<Record<(typeof EXPLAIN_PARTS)[number], number>>;

function daysBetween(before: Market, after: Market): number {
  const [from, to] = [before.valuationDate, after.valuationDate];
  if ((from === undefined) !== (to === undefined))
    refuse("marketsAfter", after.name, "give both of its markets a valuation date, or neither");
  const days =
    from === undefined || to === undefined ? (after.origin?.days ?? 0) - (before.origin?.days ?? 0) : to - from;
  return days >= 0
    ? days
    : refuse("marketsAfter", to === undefined ? after.name : isoDate(to), "it is earlier than the market before");
}

/** `position` is on the market before. Each market takes the fixings between the two dates at its own spot. */
export function explain(
  { market: before, product, quantity, settings }: Position,
  given: Market,
): { parts: Explanation; trade: PricedTrade } {
  const sticky = effectiveSticky(before, settings);
  const aged = shiftMarket(before, { days: daysBetween(before, given) }, sticky);
  const after = { ...given, origin: aged.origin };
  const start = priceTrade(before, product, settings);
  const worth = (market: Market): { trade: PricedTrade; price: number; paid: number; total: number } => {
    const trade = priceTrade(market, product, settings);
    const [price, paid] = [quantity * trade.measure("price"), quantity * (trade.paid - start.paid)];
    return { trade, price, paid, total: price + paid };
  };

  // The curves' mean move goes through a shift, so that vols stick to what they should; their shape is then swapped in.
  const horizon = Math.max("expiry" in product ? product.expiry : 1, 0.01);
  const move = (from: Curve, to: Curve): number =>
    (integratedRate(to, horizon) - integratedRate(from, horizon)) / horizon;
  const shifts = { rate: move(aged.rate, after.rate), dividendYield: move(aged.dividendYield, after.dividendYield) };
  const newRates = {
    ...shiftMarket(aged, shifts, sticky),
    rate: after.rate,
    dividendYield: after.dividendYield,
    dividends: after.dividends,
  };

  const [end, base, withRates] = [worth(after), worth(aged).total, worth(newRates).total];
  const first = quantity * start.measure("price");
  const spot = worth(shiftMarket(aged, { spot: after.spot - aged.spot }, sticky)).total - base;
  const vol =
    worth(shiftMarket(after, { spot: aged.spot - after.spot }, effectiveSticky(after, settings))).total - withRates;
  const [change, time, rates] = [end.total - first, base - first, withRates - base];
  const unexplained = change - time - spot - vol - rates;
  return {
    parts: { before: first, after: end.price, paid: end.paid, change, time, spot, vol, rates, unexplained },
    trade: end.trade,
  };
}
