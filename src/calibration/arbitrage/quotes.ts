// Butterfly and calendar arbitrage in quotes. With cash dividends, expiries compare in the pure stock.
import { type Market, marketClock } from "../../market/market";
import { timeValue } from "../../math/black";
import { countAtOrBelow } from "../../math/interpolation";
import { lastOf } from "../../math/lists";
import { PureStock } from "../../models/pure-stock";
import { showNumber } from "../../text/errors";
import { byExpiry, type VolQuote } from "../targets";
import { inOrder, ROUNDING, type Violation } from "./violation";

/** Spreads and butterflies of neighbouring quotes. A put struck at zero is worth nothing, and counts as a quote. */
function strikeViolations(market: Market, quotes: readonly VolQuote[]): Violation[] {
  const { time } = quotes[0];
  const { forward } = new PureStock(market, time);
  const strikes = [0, ...quotes.map(({ strike }) => strike)];
  const values = [
    0,
    ...quotes.map(({ strike, vol }) => forward * timeValue(Math.log(strike / forward), vol * Math.sqrt(time))),
  ];
  // Each side's own out-of-the-money options keep the digits that the other's would lose.
  const price = (sign: number, i: number): number => values[i] + Math.max(sign * (forward - strikes[i]), 0);
  const violations: Violation[] = [];
  for (let i = 1; i < strikes.length; i++) {
    const report = (size: number, detail: string): void => {
      if (size > ROUNDING * values[i]) violations.push({ kind: "butterfly", time, strike: strikes[i], size, detail });
    };
    const [below, above] = [i - 1, i + 1].map((k) => showNumber(strikes[k] ?? 0, 6));
    if (i > 1) report(price(1, i) - price(1, i - 1), `the call is dearer than the one struck at ${below}`);
    if (i === strikes.length - 1) break;
    const sign = strikes[i] > forward ? 1 : -1;
    const share = (strikes[i] - strikes[i - 1]) / (strikes[i + 1] - strikes[i - 1]);
    const chord = (1 - share) * price(sign, i - 1) + share * price(sign, i + 1);
    report(price(sign, i) - chord, `the butterfly between ${below} and ${above} has a negative price`);
  }
  return violations;
}

/** One expiry's total variances against log-moneyness. */
class QuotedSmile {
  readonly time: number;
  readonly stock: PureStock;
  readonly ys: number[] = [];
  readonly variances: number[] = [];

  constructor(market: Market, quotes: readonly VolQuote[]) {
    this.time = quotes[0].time;
    this.stock = new PureStock(market, this.time);
    for (const { strike, vol } of quotes.filter((quote) => quote.strike > this.stock.floor)) {
      const variance = this.stock.fromBlack(strike, vol * Math.sqrt(this.time)) ** 2;
      if (!Number.isFinite(variance)) continue;
      this.ys.push(this.stock.moneyness(strike));
      this.variances.push(variance);
    }
  }

  /** Linear between quotes, and NaN outside them. A lone quote stands for a tenth of a deviation around it. */
  at(y: number): number {
    const { ys, variances } = this;
    if (ys.length === 1) return Math.abs(y - ys[0]) <= 0.1 * Math.sqrt(variances[0]) ? variances[0] : NaN;
    if (!(y >= ys[0] && y <= lastOf(ys))) return NaN;
    const i = Math.min(countAtOrBelow(ys, y), ys.length - 1);
    return variances[i - 1] + ((variances[i] - variances[i - 1]) * (y - ys[i - 1])) / (ys[i] - ys[i - 1]);
  }
}

/** Each quote against the first later expiry that spans it, and against earlier ones with no quote in its expiry's span. */
function calendarViolations(market: Market, smiles: readonly QuotedSmile[]): Violation[] {
  const clock = marketClock(market);
  const violations: Violation[] = [];
  const compare = (smile: QuotedSmile, k: number, other: QuotedSmile): boolean => {
    const sign = Math.sign(other.time - smile.time);
    const size = sign * (smile.variances[k] - other.at(smile.ys[k]));
    if (size > ROUNDING * smile.variances[k]) {
      const detail = `total variance is ${sign > 0 ? "above" : "below"} that at ${clock.show(other.time)}`;
      violations.push({ kind: "calendar", time: smile.time, strike: smile.stock.strikeAt(smile.ys[k]), size, detail });
    }
    return !Number.isNaN(size);
  };
  smiles.forEach((smile, i) => {
    const [later, earlier] = [smiles.slice(i + 1), smiles[i - 1]];
    const unchecked = i > 0 && earlier.ys.every((y) => Number.isNaN(smile.at(y)));
    smile.ys.forEach((_, k) => {
      later.some((other) => compare(smile, k, other));
      if (unchecked) compare(smile, k, earlier);
    });
  });
  return violations;
}

export function quoteViolations(market: Market, quotes: readonly VolQuote[]): Violation[] {
  const groups = byExpiry(quotes);
  const smiles = groups.map((group) => new QuotedSmile(market, group));
  return inOrder([
    ...groups.flatMap((group) => strikeViolations(market, group)),
    ...calendarViolations(market, smiles),
  ]);
}
