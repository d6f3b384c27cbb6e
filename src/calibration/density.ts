// The density of the spot at one time: the second derivative of undiscounted option prices in the strike
// (Breeden and Litzenberger, 1978), by central differences of the market's implied vols.
import { forward } from "../market/carry";
import type { Market } from "../market/market";
import { blackPrice } from "../math/black";
import { impliedVols } from "./implied-vols";

/** The step in log strike, in standard deviations. It leaves about 1e-4 of the density in its body. */
const STEP = 0.02;

/** Per 1 of spot. Undefined where prices tell no vol, or there is no randomness. */
export function densities(market: Market, time: number): (spot: number) => number | undefined {
  const [fwd, vols, root] = [forward(market, time), impliedVols(market, time), Math.sqrt(time)];
  return (spot) => {
    const step = spot * STEP * Math.min(1, (vols(spot) ?? NaN) * root);
    if (!(step > 0)) return undefined;
    // The out-of-the-money side has no intrinsic value to cancel.
    const sign = spot > fwd ? 1 : -1;
    const price = (strike: number): number => blackPrice(sign, fwd, strike, (vols(strike) ?? NaN) * root);
    const density = (price(spot - step) - 2 * price(spot) + price(spot + step)) / step ** 2;
    return Number.isFinite(density) ? density : undefined;
  };
}
