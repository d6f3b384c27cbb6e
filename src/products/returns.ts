// Sums of returns between dates: of their squares for a variance contract, of their sizes for a strip of straddles.
import { SAME_TIME } from "../time/clock";
import type { Advanced, ProductRules } from "./rules";
import { settle } from "./settled";

/** It pays the sum, or the floor if that is more, at expiry. Nothing is annualised. */
export interface Returns {
  readonly kind: "returns";
  readonly squared: boolean;
  /** Whether a return is the log of the ratio of two closes, and not that ratio less 1. */
  readonly logarithmic: boolean;
  /** In years. */
  readonly expiry: number;
  /** The closes to come, in years and in order. */
  readonly dates: readonly number[];
  /** The close that the next return starts from. */
  readonly previous: number;
  /** The sum so far. */
  readonly accrued: number;
  readonly floor: number;
}

function advance(trade: Returns, spot: number, years: number): Advanced {
  const dates = trade.dates.filter((time) => time > years + SAME_TIME).map((time) => time - years);
  const closes = dates.length < trade.dates.length;
  const change = trade.logarithmic ? Math.log(spot / trade.previous) : spot / trade.previous - 1;
  const accrued = trade.accrued + (closes ? Math.abs(change) ** (trade.squared ? 2 : 1) : 0);
  if (dates.length === 0)
    return settle([{ time: trade.expiry, shares: 0, cash: Math.max(accrued, trade.floor) }], spot, years);
  const previous = closes ? spot : trade.previous;
  return { product: { ...trade, expiry: trade.expiry - years, dates, previous, accrued }, paid: 0 };
}

export const returnsRules: ProductRules<Returns> = { notional: () => 1, statistics: [], advance };
