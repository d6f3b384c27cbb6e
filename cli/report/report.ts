// A risk report as plain data, which each format writes in its own way.
import { FAILED_STATUS } from "../../functions/risk/status";
import type { Cell } from "../../src/text/values";

export type Row = Readonly<Record<string, Cell>>;

export type MarketSummary = {
  readonly name: string;
  readonly currency: string;
  readonly valuationDate: string;
  readonly spot: number;
  readonly model: string;
};

export const MARKET_COLUMNS: readonly (keyof MarketSummary)[] = ["name", "currency", "valuationDate", "spot", "model"];

/** One total's change in value: `pnl[i][j]` is at spot shift i and vol shift j. */
export interface Scenarios {
  readonly title: string;
  readonly spotShifts: readonly number[];
  readonly volShifts: readonly number[];
  readonly pnl: readonly (readonly Cell[])[];
}

export interface Report {
  /** As they were given. */
  readonly settings?: string;
  readonly columns: readonly string[];
  readonly measures: readonly string[];
  readonly trades: readonly Row[];
  readonly totals: readonly Row[];
  readonly markets: readonly MarketSummary[];
  readonly scenarios: readonly Scenarios[];
  /** Trades that priced today but not in every scenario: id and message. */
  readonly scenarioFailures: readonly (readonly [string, string])[];
}

export function isFailed(row: Row): boolean {
  return row.status === FAILED_STATUS;
}
