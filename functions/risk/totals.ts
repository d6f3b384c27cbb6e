// The groups that totals are taken over. Currencies are never added together.
import type { Line } from "./book-function";
import { nameKey } from "./markets";

export interface Group<Data> {
  /** Undefined for a currency's total over its underlyings. */
  readonly underlying?: string;
  readonly currency: string;
  /** Those that have results. */
  readonly data: readonly Data[];
  /** The failed trades that belong here, or might. */
  readonly lacking: readonly Line<Data>[];
  readonly lines: readonly Line<Data>[];
}

const IDS_SHOWN = 5;

function groupBy<Data>(lines: readonly Line<Data>[], keyOf: (line: Line<Data>) => string): Line<Data>[][] {
  const groups = new Map<string, Line<Data>[]>();
  for (const line of lines) {
    const key = keyOf(line);
    if (!groups.get(key)?.push(line)) groups.set(key, [line]);
  }
  return [...groups.values()];
}

/** One for each underlying, then one for each named currency. */
export function groupsOf<Data>(all: readonly Line<Data>[]): Group<Data>[] {
  // A trade whose market was not found could belong to any total.
  const strays = all.filter(({ market }) => !market);
  const placed = all.filter(({ market }) => market);
  const groupOf = (lines: Line<Data>[], underlying?: string): Group<Data> => ({
    underlying,
    currency: lines[0].currency,
    lines,
    data: lines.flatMap(({ data }) => (data === undefined ? [] : [data])),
    lacking: [
      ...lines.filter(({ failure }) => failure),
      ...strays.filter(({ currency }) => currency === "" || currency === lines[0].currency),
    ],
  });
  return [
    ...groupBy(placed, ({ underlying, currency }) => `${nameKey(underlying)}|${currency}`).map((lines) =>
      groupOf(lines, lines[0].underlying),
    ),
    ...groupBy(
      placed.filter(({ currency }) => currency !== ""),
      ({ currency }) => currency,
    ).map((lines) => groupOf(lines)),
  ];
}

/** Empty where the total is whole. */
export function lackingNote({ lacking }: Group<unknown>): string {
  if (lacking.length === 0) return "";
  const ids =
    lacking
      .slice(0, IDS_SHOWN)
      .map(({ id }) => id)
      .join(", ") + (lacking.length > IDS_SHOWN ? ", ..." : "");
  return `INCOMPLETE: lacks ${lacking.length} failed ${lacking.length === 1 ? "trade" : "trades"} (${ids})`;
}

export function groupTitle(group: Group<unknown>): string {
  const { underlying, currency, lacking } = group;
  const name = underlying === undefined ? `All ${currency}` : (underlying || "All") + (currency && ` (${currency})`);
  return lacking.length ? `${name} ${lackingNote(group)}` : name;
}

/** For the foot of a table that has no row for each trade. */
export function failureRows(lines: readonly Line<unknown>[]): (string | number)[][] {
  return lines.flatMap(({ id, failure }) => (failure ? [[`Failed: ${id}`, failure]] : []));
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
