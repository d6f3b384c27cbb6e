// European options under Heston, by Lewis's (2001) Fourier integral along Im z = -1/2, which every model allows.
import { discount, forward } from "../../market/carry";
import type { HestonParameters, Market } from "../../market/market";
import { clamp } from "../../math/clamp";
import { fourierIntegral } from "../../math/fourier";
import { once } from "../../math/once";
import { hestonExponent, hestonTotalVariance } from "../../models/heston";
import { isDigital, payoffSign, type Vanilla } from "../../products/vanilla";
import { defineEngine } from "../engine";
import { closedForm, whyNoFormula } from "./closed-form";

/** One expiry's undiscounted prices on a forward of 1, at y = log(strike / forward). Strikes share nearly all the work. */
export interface HestonSlice {
  /** The out-of-the-money option: the call where y is above 0, else the put. Good to about 1e-14, not relatively. */
  timeValue(y: number): number;
  /** The chance that the spot ends above the strike. */
  chanceAbove(y: number): number;
  error(y: number, digital: boolean): number;
}

export function hestonSlice(model: HestonParameters, expiry: number): HestonSlice {
  if (hestonTotalVariance(model, expiry) === 0)
    return { timeValue: () => 0, chanceAbove: (y) => Number(y < 0), error: () => 0 };
  // The expected lesser of the spot and the strike, and its slope in the strike.
  const lesser = once(() =>
    fourierIntegral((u) => {
      const { re, im } = hestonExponent(model, expiry, u);
      return { re: re - Math.log(Math.PI * (u * u + 0.25)), im };
    }),
  );
  const slope = once(() =>
    fourierIntegral((u) => {
      const { re, im } = hestonExponent(model, expiry, u);
      return { re: re - Math.log(Math.PI * Math.sqrt(u * u + 0.25)), im: im - Math.atan(2 * u) };
    }),
  );
  return {
    timeValue(y) {
      const most = Math.exp(Math.min(y, 0));
      return clamp(most - Math.exp(y / 2) * lesser().at(y), 0, most);
    },
    chanceAbove: (y) => clamp(Math.exp(-y / 2) * slope().at(y), 0, 1),
    error: (y, digital) => (digital ? Math.exp(-y / 2) * slope().error : Math.exp(y / 2) * lesser().error),
  };
}

function priceUnderHeston(market: Market, { type, strike, expiry }: Vanilla): { price: number; error: number } {
  const [sign, fwd, factor] = [payoffSign(type), forward(market, expiry), discount(market, expiry)];
  const slice = hestonSlice(market.model as HestonParameters, expiry);
  const y = Math.log(strike / fwd);
  const intrinsic = Math.max(sign * (fwd - strike), 0);
  if (!Number.isFinite(y)) return { price: factor * (isDigital(type) ? Number(intrinsic > 0) : intrinsic), error: 0 };
  if (!isDigital(type))
    return { price: factor * (intrinsic + fwd * slice.timeValue(y)), error: factor * fwd * slice.error(y, false) };
  const above = slice.chanceAbove(y);
  return { price: factor * (sign > 0 ? above : 1 - above), error: factor * slice.error(y, true) };
}

export const hestonEngine = defineEngine({
  method: "analytic",
  products: ["vanilla"],
  options: {},
  declines(market, { expiry }) {
    if (market.model.kind !== "heston") return "this formula is for Heston's model";
    return whyNoFormula(market, expiry);
  },
  value(market, product) {
    const formula = closedForm("Heston by Fourier inversion", market, product, priceUnderHeston);
    return { ...formula, error: () => formula.error() + priceUnderHeston(market, product).error };
  },
});
