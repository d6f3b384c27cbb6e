// A fit's figures, by expiry and in all.
import type { Market } from "../market/market";
import type { ExpiryForward, QuoteSet } from "../quotes/quote";
import { type FittedQuote, fittedQuotes } from "./fit-report";
import { byExpiry } from "./targets";

export interface FitFigures {
  readonly used: number;
  /** Unweighted, as a decimal. */
  readonly rmsVolError: number;
  /** The share of the quotes with a spread whose model vol lies within it. */
  readonly insideSpread?: number;
}

export interface FitSummary {
  readonly all: FitFigures;
  readonly expiries: readonly (ExpiryForward & FitFigures)[];
}

/** Where the model's price is too small to tell its vol, the vol counts as 0. */
export function figuresOf(quotes: readonly FittedQuote[]): FitFigures {
  const squares = quotes.reduce((sum, { vol, model = 0 }) => sum + (model - vol) ** 2, 0);
  const spreads = quotes.filter(({ bid }) => bid !== undefined);
  const inside = spreads.filter(({ bid = 0, ask = 0, model = 0 }) => model >= bid && model <= ask);
  return {
    used: quotes.length,
    rmsVolError: Math.sqrt(squares / quotes.length),
    insideSpread: spreads.length ? inside.length / spreads.length : undefined,
  };
}

export function summarizeFit(market: Market, { quotes, forwards }: QuoteSet): FitSummary {
  const fitted = fittedQuotes(market, quotes);
  return {
    all: figuresOf(fitted),
    expiries: byExpiry(fitted).map((group, i) => ({ ...forwards[i], ...figuresOf(group) })),
  };
}
