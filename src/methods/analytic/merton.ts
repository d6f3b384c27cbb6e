// European options under Merton's (1976) jumps: Black's formula, averaged over the Poisson number of jumps.
import { discount, forward } from "../../market/carry";
import type { Market, MertonParameters } from "../../market/market";
import { normalCdf } from "../../math/normal";
import { varianceCurve, type VarianceCurve } from "../../models/market-surface";
import { isDigital, payoffSign, type Vanilla } from "../../products/vanilla";
import { defineEngine, type Reading } from "../engine";
import { closedForm, whyNoFormula } from "./closed-form";

const NEGLIGIBLE_WEIGHT = 1e-20;

/** The mean of a bounded f over a Poisson count. Weights run outwards from the mode, so none underflows. */
function poissonMean(mean: number, f: (count: number) => number): number {
  const mode = Math.floor(mean);
  let [sum, total] = [0, 0];
  for (let count = mode, weight = 1; weight > NEGLIGIBLE_WEIGHT; weight *= mean / ++count) {
    sum += weight * f(count);
    total += weight;
  }
  for (let count = mode - 1, weight = mode / mean; weight > NEGLIGIBLE_WEIGHT; weight *= count-- / mean) {
    sum += weight * f(count);
    total += weight;
  }
  return sum / total;
}

function priceUnderMerton(market: Market, { type, strike, expiry }: Vanilla): Reading {
  const { intensity, logJumpMean, logJumpVol } = market.model as MertonParameters;
  const [sign, fwd, jumps] = [payoffSign(type), forward(market, expiry), intensity * expiry];
  const diffusion = (varianceCurve(market) as VarianceCurve).total(expiry);
  const logJumpGrowth = logJumpMean + logJumpVol ** 2 / 2;
  const logMoneyness = Math.log(fwd / Math.max(strike, 0)) - jumps * Math.expm1(logJumpGrowth);
  /** The chance of ending in the money after so many jumps: in units of the share if `tilt` is 1/2, or of cash if -1/2. */
  const chance = (tilt: number) => (count: number) => {
    const variance = diffusion + count * logJumpVol ** 2;
    const gap = sign * (logMoneyness + count * logJumpGrowth + tilt * variance);
    return variance > 0 ? normalCdf(gap / Math.sqrt(variance)) : Number(gap > 0);
  };
  const inCash = poissonMean(jumps, chance(-0.5));
  if (isDigital(type)) return { price: discount(market, expiry) * inCash };
  const inShares = poissonMean(jumps * Math.exp(logJumpGrowth), chance(0.5));
  return { price: discount(market, expiry) * Math.max(sign * (fwd * inShares - strike * inCash), 0) };
}

export const mertonEngine = defineEngine({
  method: "analytic",
  products: ["vanilla"],
  options: {},
  declines(market, { expiry }) {
    if (market.model.kind !== "merton") return "this formula is for Merton's model";
    return whyNoFormula(market, expiry);
  },
  value: (market, product) => closedForm("Merton's series", market, product, priceUnderMerton),
});
