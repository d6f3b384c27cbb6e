// The market that the classic formulas assume: one vol, one rate and one yield.
import { dividendsUpTo } from "../../market/carry";
import { isFlat } from "../../market/curve";
import type { Market } from "../../market/market";
import { refuseMissingVol } from "../../models/market-surface";

export interface BlackScholes {
  readonly vol: number;
  readonly rate: number;
  readonly dividendYield: number;
}

/** As the end of a sentence; undefined where the market is Black-Scholes up to `expiry`. */
export function whyNotBlackScholes(market: Market, expiry: number): string | undefined {
  const { model, vol, rate, dividendYield } = market;
  if (model.kind !== "diffusion" || (vol.kind !== "flat" && vol.kind !== "none")) return "the formula needs a flat vol";
  if (!isFlat(rate) || !isFlat(dividendYield)) return "the formula needs a flat rate and yield";
  return dividendsUpTo(market, expiry).length > 0 ? "there is no formula with discrete dividends" : undefined;
}

export function blackScholesOf({ vol, rate, dividendYield }: Market): BlackScholes {
  if (vol.kind !== "flat") refuseMissingVol();
  return { vol: vol.vol, rate: rate.beyond, dividendYield: dividendYield.beyond };
}
