// Forwards and discount factors. Times are years from the valuation date.
import { lastOf } from "../math/lists";
import { SAME_TIME } from "../time/clock";
import { type Curve, integratedRate } from "./curve";

/** Just before the fixing at `time`, the spot S becomes S (1 - share) - cash, but not less than zero. */
export type Dividend = readonly [time: number, cash: number, share: number];

/** The part of a market that sets its forwards. */
export interface Carry {
  readonly spot: number;
  readonly rate: Curve;
  readonly dividendYield: Curve;
  /** In order of time, all after the valuation date. */
  readonly dividends: readonly Dividend[];
}

export function discount(carry: Carry, time: number): number {
  return Math.exp(-integratedRate(carry.rate, time));
}

/** The log of the spot's expected growth up to `time`, leaving discrete dividends out. */
export function logGrowth(carry: Carry, time: number): number {
  return integratedRate(carry.rate, time) - integratedRate(carry.dividendYield, time);
}

/** The forward to `to`, seen at `from` with the spot at S, is `slope` S - `cash`. Dividends at `from` are already paid. */
export function forwardLine(carry: Carry, from: number, to: number): { slope: number; cash: number } {
  if (to === from) return { slope: 1, cash: 0 };
  let slope = 1;
  let cash = 0;
  let reached = from;
  for (const [time, amount, share] of carry.dividends) {
    if (time <= from + SAME_TIME) continue;
    if (time > to + SAME_TIME) break;
    const factor = Math.exp(logGrowth(carry, time) - logGrowth(carry, reached)) * (1 - share);
    slope *= factor;
    cash = cash * factor + amount;
    reached = time;
  }
  const factor = to === reached ? 1 : Math.exp(logGrowth(carry, to) - logGrowth(carry, reached));
  return { slope: slope * factor, cash: cash * factor };
}

/** Net of every dividend up to and at `time`. */
export function forward(carry: Carry, time: number): number {
  if (carry.dividends.length === 0) return Math.exp(logGrowth(carry, time)) * carry.spot;
  const { slope, cash } = forwardLine(carry, 0, time);
  return slope * carry.spot - cash;
}

/** The spot at `time` that just covers all the cash dividends after it. */
export function dividendFloor(carry: Carry, time: number): number {
  if (carry.dividends.length === 0) return 0;
  const last = lastOf(carry.dividends);
  if (last[0] <= time) return 0;
  const { slope, cash } = forwardLine(carry, time, last[0]);
  return cash / slope;
}

export function dividendsUpTo({ dividends }: Carry, until: number): Dividend[] {
  return dividends.filter(([time]) => time <= until + SAME_TIME);
}

export function hasCashDividends(carry: Carry, until: number = Infinity): boolean {
  return carry.dividends.some(([time, cash]) => cash > 0 && time <= until + SAME_TIME);
}

/** A spot that a model has let go negative pays no cash. */
export function afterDividend(spot: number, [, cash, share]: Dividend): number {
  return spot > 0 ? Math.max(spot * (1 - share) - cash, 0) : spot * (1 - share);
}
