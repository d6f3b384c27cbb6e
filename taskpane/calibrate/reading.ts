// The quotes as the engine read them.
import { toTable } from "../../functions/cells/table";
import { groupBy } from "../../src/math/lists";
import type { Table } from "../../src/text/values";
import type { Texts } from "../ui/field-text";
import { type NamedCells, numberIn, recordsOf } from "../ui/records";
import type { Work } from "../ui/task";
import { type Point, quoteSettings, type Recipe } from "./recipe";

export interface ShownQuote extends Point {
  readonly vol: number;
  readonly bid?: number;
  readonly ask?: number;
  readonly excluded: boolean;
  /** The fitted vol, once there is a fit. */
  readonly model: number | undefined;
}

export interface Expiry {
  readonly time: number;
  /** In order of strike. */
  readonly quotes: readonly ShownQuote[];
}

export interface Reading {
  /** Rows of VOL.QUOTES. */
  readonly used: readonly NamedCells[];
  readonly dropped: readonly NamedCells[];
  readonly forwards: readonly NamedCells[];
  readonly notes: readonly string[];
}

export function expiriesOf(quotes: readonly ShownQuote[]): Expiry[] {
  const sorted = [...quotes].sort((a, b) => a.time - b.time || a.strike - b.strike);
  return [...groupBy(sorted, ({ time }) => time)].map(([time, own]) => ({ time, quotes: own }));
}

/** The market's fields that the table itself states. */
export async function statedFacts(work: Work, table: Table): Promise<Texts> {
  const rows = toTable(await work.call("VOL.STATED", [table])) ?? [];
  return Object.fromEntries(rows.filter(([, value]) => value !== "").map(([name, value]) => [name, String(value)]));
}

export async function readQuotes(work: Work, recipe: Recipe, market: string): Promise<Reading> {
  const show = (view: string): ReturnType<Work["call"]> =>
    work.call("VOL.QUOTES", [market, recipe.source.table, [...quoteSettings(recipe), ["show", view]]]);
  const [quotes, forwards, notes] = await Promise.all(["quotes", "forwards", "notes"].map(show));
  const rows = recordsOf(quotes);
  return {
    used: rows.filter(({ status }) => status === "used"),
    dropped: rows.filter(({ status }) => status !== "used"),
    forwards: recordsOf(forwards),
    notes: (toTable(notes) ?? []).flat().map(String),
  };
}

/** The quotes in use, and those that the user excluded. */
export async function chartedQuotes(work: Work, recipe: Recipe, market: string): Promise<ShownQuote[]> {
  return recordsOf(await work.call("VOL.QUOTES", [market, recipe.source.table, quoteSettings(recipe)]))
    .filter(({ status }) => status === "used" || status === "excluded")
    .map(({ years, strike, vol, bid, ask, status }) => ({
      time: Number(years),
      strike: Number(strike),
      vol: Number(vol),
      bid: numberIn(bid),
      ask: numberIn(ask),
      excluded: status === "excluded",
      model: undefined,
    }));
}
