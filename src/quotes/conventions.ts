// What a table of quotes may leave unsaid. Each one that is omitted is settled from the data, or else asked for.
import type { Cell } from "../text/values";

export const CONVENTION_CHOICES = {
  exercise: ["european", "american"],
  optionType: ["call", "put"],
  quotedAs: ["vol", "price", "coin"],
  volUnit: ["decimal", "percent"],
  timeUnit: ["years", "months", "days"],
  dateOrder: ["day-first", "month-first"],
  strikeAxis: ["strike", "moneyness", "forward-moneyness", "log-moneyness", "delta"],
  expiryAxis: ["down", "across"],
  forwards: ["implied", "market"],
  deltaType: ["spot", "forward", "spot-premium-adjusted", "forward-premium-adjusted"],
  atm: ["delta-neutral", "forward", "spot"],
  butterfly: ["broker", "smile"],
} as const;

type Choices = typeof CONVENTION_CHOICES;

export type Conventions = { readonly [Name in keyof Choices]?: Choices[Name][number] } & {
  /** For a table that names none. */
  readonly expiry?: Cell;
  /** Past this time, spot deltas give way to forward deltas. */
  readonly forwardDeltaAfter?: Cell;
  /** Quotes whose out-of-the-money delta is smaller are dropped. */
  readonly minDelta?: number;
  /** Quotes to leave out, each as expiry@strike. */
  readonly exclude?: readonly Cell[];
};

export type TimeUnit = NonNullable<Conventions["timeUnit"]>;
export type StrikeAxis = NonNullable<Conventions["strikeAxis"]>;
