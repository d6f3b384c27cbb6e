// Seeded trades over the whole promised range: a day to 10 years, vols of 1% to 150%, negative rates, spots a tick from the barrier.
import { row } from "./formulas";
import { seededUniforms } from "./seeded";

function draws(seed: number) {
  const uniform = seededUniforms(seed + 1);
  uniform();
  const between = (low: number, high: number) => low + (high - low) * uniform();
  const inLogs = (low: number, high: number) => Math.exp(between(Math.log(low), Math.log(high)));
  const oneOf = <T>(...choices: T[]) => choices[Math.floor(choices.length * uniform())];
  const [expiry, vol] = [inLogs(1 / 365, 10), inLogs(0.01, 1.5)];
  const deviation = Math.min(vol * Math.sqrt(expiry), 1);
  const carry = `${between(-0.03, 0.1)}, ${oneOf(0, between(-0.02, 0.08))}`;
  const dividends = `{${between(0.05, 0.5) * expiry},${between(1, 8)};${between(0.5, 1) * expiry},${between(1, 8)}}`;
  return {
    oneOf,
    expiry,
    strike: 100 * Math.exp(between(-1.5, 1.5) * deviation),
    distance: () => (uniform() < 0.2 ? inLogs(1e-4, 1e-2) : between(0.05, 2.5) * deviation),
    market: (withDividends = false) => `MARKET.CREATE(100, ${vol}, ${carry}${withDividends ? `, , ${dividends}` : ""})`,
    deviation,
    vol,
  };
}

/** A formula that is open after its terms. */
export interface OpenTrade {
  readonly formula: string;
  readonly notional: number;
  readonly deviation: number;
  readonly vol: number;
}

export function barrierTrade(seed: number, isDiscrete = false): OpenTrade {
  const { oneOf, expiry, strike, distance, market, deviation, vol } = draws(seed);
  const [side, lower, upper] = [oneOf("up", "down", "double"), 100 * Math.exp(-distance()), 100 * Math.exp(distance())];
  const barrier = side === "up" ? upper : side === "down" ? lower : `{${lower},${upper}}`;
  const monitoring = `monitoring=${isDiscrete ? oneOf(1, 4, 12, 52) : "continuous"}`;
  const type = oneOf("call", "put", "call", "put", "digital-call", "digital-put", "touch", "no-touch");
  const notional = type === "call" || type === "put" ? 100 : 1;
  const terms =
    type === "no-touch"
      ? ""
      : type === "touch"
        ? oneOf("", "payAt=hit")
        : `rebate=${oneOf(0, 0.03 * notional)}; ${oneOf("", "rebateAt=expiry")}`;
  const formula = type.endsWith("touch")
    ? `TOUCH.PRICE(${market(isDiscrete)}, ${expiry}, "${side}-${type}"`
    : `BARRIER.PRICE(${market(isDiscrete)}, "${type}", ${strike}, ${expiry}, "${side}-${oneOf("in", "out")}"`;
  return { formula: `${formula}, ${barrier}, "${monitoring}; ${terms}"`, notional, deviation, vol };
}

export function exerciseTrade(seed: number, family: "AMERICAN" | "BERMUDAN", withDividends = false): OpenTrade {
  const { oneOf, expiry, strike, market, deviation, vol } = draws(seed);
  const dates = family === "BERMUDAN" ? `${oneOf(2, 12, 52)}, ` : "";
  const formula = `${family}.PRICE(${market(withDividends)}, "${oneOf("call", "put")}", ${strike}, ${expiry}, ${dates}`;
  return { formula, notional: 100, deviation, vol };
}

/** How many trades miss each promise when priced with `settings`, judged by `reference`. */
export function missesOf(trades: OpenTrade[], settings: string, reference: string, withGreeks = true) {
  const misses = { price: 0, error: 0, greeks: 0 };
  for (const { formula, notional, deviation, vol } of trades) {
    const measures = withGreeks ? "price, error, delta, gamma, vega" : "price, error";
    const [[price, error, ...greeks], [exact, exactError, ...exactGreeks]] = [settings, reference].map((given) =>
      row(`${formula}, "${measures}", "${given}")`),
    );
    const miss = Math.abs(price - exact);
    misses.price += Number(!(miss <= Math.max(1e-4 * exact, 1e-6 * notional)));
    misses.error += Number(!(miss <= 2 * error + exactError));
    // A Greek near zero is held to 1e-5 of its natural size.
    const sizes = [1 / (100 * deviation), 1 / (100 * deviation) ** 2, 0.01 / vol].map((size) => size * notional);
    const isClose = (greek: number, i: number) =>
      Math.abs(greek - exactGreeks[i]) <= Math.max(0.005 * Math.abs(exactGreeks[i]), 1e-5 * sizes[i]);
    misses.greeks += Number(!greeks.every(isClose));
  }
  return misses;
}

export function seeded<T>(count: number, make: (seed: number) => T): T[] {
  return Array.from({ length: count }, (_, seed) => make(seed));
}
