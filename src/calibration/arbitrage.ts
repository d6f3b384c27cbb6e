// Butterfly and calendar arbitrage, in quotes or in a surface. With cash dividends, expiries compare in the pure stock.
import { type Market, marketClock, type SurfaceVol } from "../market/market";
import { timeValue } from "../math/black";
import { countAtOrBelow } from "../math/interpolation";
import { lastOf } from "../math/lists";
import { pureSurface, varianceCurve } from "../models/market-surface";
import { PureStock } from "../models/pure-stock";
import { densityFactor, emptyVarianceJet } from "../models/surface";
import { showNumber } from "../text/errors";
import { SAME_TIME } from "../time/clock";
import { byExpiry, type VolQuote } from "./targets";

export interface Violation {
  readonly kind: "butterfly" | "calendar";
  readonly time: number;
  readonly strike: number;
  /** How far below zero the quantity that `detail` names is. */
  readonly size: number;
  readonly detail: string;
}

/** Shortfalls under this share of what they are measured against are rounding. */
const ROUNDING = 1e-9;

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

function inOrder(violations: Violation[]): Violation[] {
  return violations.sort((a, b) => a.time - b.time || a.strike - b.strike);
}

export function quoteViolations(market: Market, quotes: readonly VolQuote[]): Violation[] {
  const groups = byExpiry(quotes);
  const smiles = groups.map((group) => new QuotedSmile(market, group));
  return inOrder([
    ...groups.flatMap((group) => strikeViolations(market, group)),
    ...calendarViolations(market, smiles),
  ]);
}

const MAX_LOG_MONEYNESS = 12;
const POINTS_A_SIDE = 300;
const SHARES_OF_A_SPAN = [0.25, 0.5, 0.75, 1];

/** The worst point of each stretch of strikes where a quantity is negative. */
function worstOfRuns(values: readonly number[]): { from: number; worst: number; to: number }[] {
  const runs: { from: number; worst: number; to: number }[] = [];
  values.forEach((value, i) => {
    if (!(value < 0)) return;
    if (!(values[i - 1] < 0)) runs.push({ from: i, worst: i, to: i });
    const run = lastOf(runs);
    run.to = i;
    if (value < values[run.worst]) run.worst = i;
  });
  return runs;
}

function violationsAt(market: Market, vol: SurfaceVol, time: number): Violation[] {
  const [smile, stock, jet] = [pureSurface(market, vol).at(time), new PureStock(market, time), emptyVarianceJet()];
  smile(0, jet);
  const width = Math.sqrt(jet.value) || 1;
  const step = Math.asinh(MAX_LOG_MONEYNESS / width) / POINTS_A_SIDE;
  const ys = Array.from({ length: 2 * POINTS_A_SIDE + 1 }, (_, i) => width * Math.sinh((i - POINTS_A_SIDE) * step));
  const [factors, rates]: number[][] = [[], []];
  for (const y of ys) {
    smile(y, jet);
    factors.push(densityFactor(y, jet));
    rates.push(jet.rate + (ROUNDING * jet.value) / time);
  }
  const report = (kind: Violation["kind"], name: string, values: readonly number[]): Violation[] =>
    worstOfRuns(values).map(({ from, worst, to }) => {
      const [low, high] = [from, to].map((i) => showNumber(stock.strikeAt(ys[i]), 4));
      const detail = `${name} is negative from ${low} to ${high}`;
      return { kind, time, strike: stock.strikeAt(ys[worst]), size: -values[worst], detail };
    });
  return [...report("butterfly", "the density factor", factors), ...report("calendar", "forward variance", rates)];
}

/** Up to the last expiry. Each kind is listed once between two expiries: at the later one if it shows there. */
export function surfaceViolations(market: Market, vol: SurfaceVol): Violation[] {
  const ends = pureSurface(market, vol).breaks.filter((time) => time > SAME_TIME);
  return inOrder(
    ends.flatMap((end, i) => {
      const start = ends[i - 1] ?? 0;
      const found = SHARES_OF_A_SPAN.flatMap((share) => violationsAt(market, vol, end - (1 - share) * (end - start)));
      return found.filter(({ kind, time }) => !found.some((other) => other.kind === kind && other.time > time));
    }),
  );
}

/** A term structure is checked when it is made, but a shift of its vols can leave total variance falling. */
export function termViolations(market: Market): Violation[] {
  const curve = varianceCurve(market);
  return (curve?.breaks ?? []).flatMap((time, i, ends): Violation[] => {
    const size = -Math.min(...[time, (ends[i - 1] ?? 0) + 2 * SAME_TIME].map((at) => curve?.rate(at) ?? 0));
    const strike = new PureStock(market, time).forward;
    return size > ROUNDING ? [{ kind: "calendar", time, strike, size, detail: "forward variance is negative" }] : [];
  });
}
