// A market's curves, redrawn through the forwards and discount factors that quotes imply.
import { forward } from "../market/carry";
import { type Curve, integratedRate, isFlat } from "../market/curve";
import type { Market } from "../market/market";
import { clamp } from "../math/clamp";
import { toDigits } from "../math/digits";
import { lastOf } from "../math/lists";
import { findRoot } from "../math/roots";

export interface Knot {
  readonly time: number;
  readonly value: number;
}

/** A shorter span's carry is mostly the spot's being stale, and says nothing of later times. */
const LEAST_SPAN = 0.2;
/** As for a rate that is typed in. */
const MAX_CARRY = 1;
/** Keeps the market's text short, and a forward within a part in a billion. */
const DIGITS = 9;

/** Past the last knot the rate is that of the later half of them, or the old curve's where they span too little. */
function curveThrough(knots: readonly Knot[], old: Curve): Curve {
  const last = lastOf(knots);
  const from = knots.filter(({ time }) => time <= Math.min(last.time / 2, last.time - LEAST_SPAN)).pop() ?? {
    time: 0,
    value: 0,
  };
  const times = knots.map(({ time }) => time);
  const rates = knots.map(({ value }) => toDigits(value, DIGITS));
  if (last.time >= LEAST_SPAN) {
    const slope = (last.value * last.time - from.value * from.time) / (last.time - from.time);
    if (old.times.every((time) => time <= last.time))
      return { times, rates, beyond: toDigits(clamp(slope, -MAX_CARRY, MAX_CARRY), DIGITS) };
  }
  // The user's later points keep their forward rates.
  const offset = last.value * last.time - integratedRate(old, last.time);
  const later = old.times.filter((time) => time > last.time + 1e-6);
  const laterRates = later.map((time) => toDigits((integratedRate(old, time) + offset) / time, DIGITS));
  return { times: [...times, ...later], rates: [...rates, ...laterRates], beyond: old.beyond };
}

/** A rate or yield that the user left out is 0. */
export function isOmitted(curve: Curve): boolean {
  return isFlat(curve) && curve.beyond === 0;
}

export function withZeroRates(market: Market, knots: readonly Knot[]): Market {
  return knots.length ? { ...market, rate: curveThrough(knots, market.rate) } : market;
}

/** The dividend yield takes up the difference, so the market's own dividends stay. */
export function withForwards(market: Market, forwards: readonly Knot[]): Market {
  if (forwards.length === 0) return market;
  const knots: Knot[] = [];
  for (const { time, value } of forwards) {
    const miss = (accrued: number): number => {
      const all = [...knots, { time, value: accrued / time }];
      const dividendYield = { times: all.map((knot) => knot.time), rates: all.map((knot) => knot.value), beyond: 0 };
      return forward({ ...market, dividendYield }, time) / value - 1;
    };
    const plain = Math.log(market.spot / value) + integratedRate(market.rate, time);
    const isPlain = market.dividends.every(([exDate]) => exDate > time + 1e-6);
    const [low, high] = [plain - 20, plain + 20];
    if (isPlain || miss(low) * miss(high) < 0)
      knots.push({ time, value: (isPlain ? plain : findRoot(miss, low, high, 1e-13)) / time });
  }
  return knots.length ? { ...market, dividendYield: curveThrough(knots, market.dividendYield) } : market;
}
