// Seeded trades on two dates, each with its price by nested integrals.
import { findRoot } from "../../src/math/roots";
import { marketOf, SPOT, stepValue, type TwoDateModel } from "./nested-integrals";
import { seededUniforms } from "./seeded";

export const TWO_DATE_KINDS = ["barrier", "bermudan", "compound", "lookback", "accumulator"] as const;

export function twoDateTrade(kind: (typeof TWO_DATE_KINDS)[number], seed: number, withJumps = false) {
  const next = seededUniforms(seed + 1000);
  const between = (low: number, high: number) => Number((low + (high - low) * next()).toPrecision(6));
  const logBetween = (low: number, high: number) => Number((low * (high / low) ** next()).toPrecision(6));
  const pick = <T>(...choices: T[]) => choices[Math.floor(next() * choices.length)];
  next();
  const expiry = withJumps ? between(0.1, 1) : logBetween(1 / 365, 10);
  const vol = pick(logBetween(0.01, 1.5), between(0.1, 1.5));
  const beta = withJumps ? 1 : pick(1, 1, 1, 0, between(0.05, 1.5));
  // A displaced spot that a dividend can take below zero has no known density.
  const paysCash = next() < 0.6 && (beta === 1 || beta * vol * Math.sqrt(expiry) < 0.15);
  const model: TwoDateModel = {
    vol,
    rate: between(-0.03, 0.1),
    dividendYield: between(-0.02, 0.06),
    beta,
    times: [Number((expiry * pick(0.002, 0.99, between(0.1, 0.9))).toPrecision(6)), expiry],
    cash: paysCash ? [logBetween(0.1, 25), pick(0, logBetween(0.1, 10))] : [0, 0],
    jumps: withJumps ? { intensity: between(0.05, 0.4), mean: between(-0.3, 0.1), vol: between(0.02, 0.3) } : undefined,
  };
  const level = (low: number, high: number) =>
    Number((SPOT * Math.exp(Math.min(vol * Math.sqrt(expiry), 1) * between(low, high))).toPrecision(8));
  const [strike, lower, upper] = [level(-1, 1), pick(99.99, level(-2, -0.1)), pick(100.01, level(0.1, 2))];
  const [type, sign] = pick<[string, number]>(["call", 1], ["put", -1]);
  const payoff = (spot: number) => Math.max(sign * (spot - strike), 0);
  const isInside = (spot: number) => spot > lower && spot < upper;
  const [market, dates] = [marketOf(model), `{${model.times}}`];
  const levels = [strike, lower, upper];
  const last = (spot: number, f: (spot: number) => number, more: number[] = []) =>
    stepValue(model, 1, spot, [...levels, ...more], f);
  const first = (f: (spot: number) => number, more: number[] = []) =>
    stepValue(model, 0, SPOT, [...levels, ...more], f);
  /** Where a gap changes sign, from a scan of the spots that the first date can have. */
  const rootsOf = (gap: (spot: number) => number) => {
    const deviation = Math.min(vol * Math.sqrt(model.times[0]) + (withJumps ? 0.2 : 0), 1);
    const spots = Array.from({ length: 61 }, (_, i) => (SPOT - model.cash[0]) * Math.exp((deviation * (i - 30)) / 5));
    const gaps = spots.map(gap);
    return spots.flatMap((spot, i) => (gaps[i] * gaps[i + 1] < 0 ? [findRoot(gap, spot, spots[i + 1], 1e-10)] : []));
  };

  switch (kind) {
    case "barrier": {
      const knocksIn = next() < 0.5;
      const knocked = (spot: number) => (knocksIn ? payoff(spot) : 3);
      const survived = (spot: number) => (knocksIn ? 3 : payoff(spot));
      const atExpiry = (spot: number) => (isInside(spot) ? survived(spot) : knocked(spot));
      return {
        formula: `BARRIER.PRICE(${market}, "${type}", ${strike}, ${expiry}, "double-${knocksIn ? "in" : "out"}", {${lower},${upper}}, "monitoring=${model.times}; rebate=3"`,
        price: () => first((spot) => (isInside(spot) ? last(spot, atExpiry) : knocksIn ? last(spot, payoff) : 3)),
      };
    }
    case "bermudan": {
      const exercise = (spot: number) => sign * (spot - SPOT);
      return {
        formula: `BERMUDAN.PRICE(${market}, "${type}", {${SPOT},${strike}}, ${expiry}, ${dates}, `,
        price: () =>
          first(
            (spot) => Math.max(exercise(spot), last(spot, payoff)),
            rootsOf((spot) => exercise(spot) - last(spot, payoff)),
          ),
      };
    }
    case "compound": {
      const [firstType, firstSign] = pick<[string, number]>(["call", 1], ["put", -1]);
      const premium = Number((level(0.05, 0.4) - SPOT).toPrecision(6));
      const gain = (spot: number) => firstSign * (last(spot, payoff) - premium);
      return {
        formula: `COMPOUND.PRICE(${market}, {${premium},${strike}}, ${dates}, "types=${firstType},${type}"`,
        price: () => first((spot) => Math.max(gain(spot), 0), rootsOf(gain)),
      };
    }
    case "lookback": {
      const [floats, knock, extreme] = [next() < 0.5, pick("", "", "out", "in"), level(-0.5, 0.5)];
      const further = (sign === 1) === floats ? Math.min : Math.max;
      const pays = (a: number, b: number) => {
        if (knock && (isInside(a) && isInside(b)) !== (knock === "out")) return 0;
        return floats ? sign * (b - further(extreme, a, b)) : payoff(further(extreme, a, b));
      };
      const barrier = knock && `; kind=double-${knock}; barrier=${lower},${upper}`;
      return {
        formula: `LOOKBACK.PRICE(${market}, "${type}", ${floats ? "" : strike}, ${expiry}, ${dates}, "extreme=${extreme}${barrier}"`,
        price: () => first((a) => last(a, (b) => pays(a, b), [a, extreme]), [extreme]),
      };
    }
    case "accumulator": {
      const [bought, ends] = sign === 1 ? [lower, upper] : [upper, lower];
      const shares = (spot: number) => (sign * (spot - ends) >= 0 ? 0 : sign * (spot - bought) < 0 ? 2 : 1);
      // One period, with a cap of 3 shares.
      const pays = (a: number, b: number) => Math.min(shares(a) + shares(b), 3) * sign * (b - bought);
      return {
        formula: `${sign === 1 ? "AC" : "DE"}CUMULATOR.PRICE(${market}, ${bought}, ${ends}, ${expiry}, 1, 2, "fixings=${model.times}; period=2; maxShares=3"`,
        price: () => first((a) => (shares(a) ? last(a, (b) => pays(a, b)) : 0)),
      };
    }
  }
}
