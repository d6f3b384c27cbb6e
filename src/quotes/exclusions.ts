import { type Market, marketClock } from "../market/market";
import { refuse } from "../text/errors";
import { asNumber, type Cell } from "../text/values";
import type { Quote } from "./quote";

/** An exclusion may round its strike and its years to this share of them. */
const MATCH = 2e-4;

/** The quotes that entries such as 2010-06-18@2900 or 0.25@2900 name. */
export function excludedQuotes(quotes: readonly Quote[], exclusions: readonly Cell[], market: Market): Set<Quote> {
  const clock = marketClock(market);
  const named = exclusions.map((cell) => {
    const [expiry, level, ...rest] = String(cell).split("@");
    const strike = asNumber(level);
    if (strike === undefined || rest.length > 0) refuse("exclude", cell, "write each quote as expiry@strike");
    const time = clock.parseTime("exclude", expiry);
    const distance = (quote: Quote): number =>
      Math.max(Math.abs(quote.time - time) / Math.max(time, 1), Math.abs(strike / quote.strike - 1));
    const nearest = quotes.reduce((best, quote) => (distance(quote) < distance(best) ? quote : best));
    return distance(nearest) <= MATCH ? nearest : refuse("exclude", cell, "no quote in use has that expiry and strike");
  });
  return new Set(named);
}
