// American prices as European ones: both are priced at the flat vol that matches the American quote.
import { discount, forward } from "../market/carry";
import { flatCurve, integratedRate } from "../market/curve";
import { type Market, MAX_VOL } from "../market/market";
import { impliedDeviation } from "../math/black";
import { valueTrade } from "../methods/choose";
import { DEFAULT_SETTINGS } from "../methods/engine";
import { type OptionType, payoffSign } from "../products/vanilla";
import { withForwards } from "./curves";
import type { Mark } from "./marks";

const VOL_TOLERANCE = 1e-4;
const LEAST_VOL = 0.005;
const MAX_STEPS = 12;

/**
 * The market with a flat rate and yield that keep its forward and discount factor to `time`. Between noisy forwards
 * the yield swings wildly, which would look like a reason to exercise.
 */
export function steadyMarket(market: Market, time: number): Market {
  const flatRate = { ...market, rate: flatCurve(integratedRate(market.rate, time) / time) };
  const { dividendYield } = withForwards(flatRate, [{ time, value: forward(market, time) }]);
  return { ...flatRate, dividendYield: flatCurve(integratedRate(dividendYield, time) / time) };
}

/** The worth of the right to exercise early. NaN where no vol gives the mark's price. */
export function exercisePremium(market: Market, mark: Mark): number {
  const option = { type: mark.type as OptionType, strike: mark.strike as number, expiry: mark.time };
  const sign = payoffSign(option.type);
  if (mark.value <= sign * (market.spot - option.strike)) return NaN;
  const priceAt = (kind: "american" | "vanilla", vol: number): number =>
    valueTrade(
      { ...market, vol: { kind: "flat", vol }, model: { kind: "diffusion" }, held: undefined },
      { kind, ...option },
      { ...DEFAULT_SETTINGS, accuracy: "fast" },
    ).price();
  // In Black vols the American price is nearly a straight line of slope 1, so the secant method needs few steps.
  const blackVol = (price: number): number =>
    impliedDeviation(sign, forward(market, mark.time), option.strike, price / discount(market, mark.time)) /
    Math.sqrt(mark.time);
  const target = blackVol(mark.value);
  let [vol, lastVol, lastMiss] = [target, NaN, NaN];
  for (let step = 0; step < MAX_STEPS && vol >= LEAST_VOL && vol <= MAX_VOL; step++) {
    const american = priceAt("american", vol);
    const miss = blackVol(american) - target;
    if (Math.abs(miss) < VOL_TOLERANCE) return Math.max(american - priceAt("vanilla", vol), 0);
    const slope = (miss - lastMiss) / (vol - lastVol);
    [lastVol, lastMiss] = [vol, miss];
    vol = Math.max(vol - miss / (slope > 0.05 ? slope : 1), vol / 2);
  }
  return NaN;
}
