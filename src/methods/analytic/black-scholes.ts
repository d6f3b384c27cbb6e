// The market that the classic formulas assume: one vol, one rate and one yield.
import { isFlat } from "../../market/curve";
import type { Market } from "../../market/market";
import { refuseMissingVol } from "../../models/market-surface";
import { SAME_TIME } from "../../time/clock";

export interface BlackScholes {
  readonly vol: number;
  readonly rate: number;
  readonly dividendYield: number;
}

/** As the end of a sentence; undefined where the market is Black-Scholes up to `expiry`. */
export function whyNotBlackScholes(
  { model, vol, rate, dividendYield, dividends }: Market,
  expiry: number,
): string | undefined {
  if (model.kind !== "diffusion" || (vol.kind !== "flat" && vol.kind !== "none")) return "the formula needs a flat vol";
  if (!isFlat(rate) || !isFlat(dividendYield)) return "the formula needs a flat rate and yield";
  return dividends.some(([time]) => time <= expiry + SAME_TIME)
    ? "there is no formula with discrete dividends"
    : undefined;
}

export function blackScholesOf({ vol, rate, dividendYield }: Market): BlackScholes {
  if (vol.kind !== "flat") refuseMissingVol();
  return { vol: vol.vol, rate: rate.beyond, dividendYield: dividendYield.beyond };
}
