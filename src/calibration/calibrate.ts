// From quotes to a market that prices them.
import { hasCashDividends } from "../market/carry";
import type { Market } from "../market/market";
import type { QuoteSet } from "../quotes/quote";
import { fitSvi } from "./svi/fit";
import { targetSlices } from "./targets";

export const FITS = ["svi"] as const;
export type Fit = (typeof FITS)[number];

export interface FitOptions {
  readonly smoothing?: number;
}

/** The quotes' market, with its vols and model replaced by the fit. */
export function calibrate({ market, quotes }: QuoteSet, fit: Fit = "svi", options: FitOptions = {}): Market {
  void options;
  const pure = hasCashDividends(market) || undefined;
  const vol = { kind: fit, slices: fitSvi(targetSlices(market, quotes)), pure };
  return { ...market, vol, model: { kind: "diffusion" }, held: undefined };
}
