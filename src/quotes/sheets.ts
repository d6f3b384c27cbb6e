// Workbooks that spread one chain over several sheets.
import { extremes } from "../math/lists";
import { VolcellError } from "../text/errors";
import { squared } from "../text/tables";
import { asNumber, type Table } from "../text/values";
import { readBanner } from "./layouts/banners";
import { type Entry, type Layout, VALUE_ROLES } from "./layouts/entry";
import { findLayout } from "./layouts/layout";
import { isSameUnderlying } from "./layouts/symbols";

interface NamedTable {
  readonly name: string;
  readonly table: Table;
}

/** A sheet with no more numbers than this is a cover or a page of notes. */
const MOST_NUMBERS_IN_NOTES = 5;

/** A sheet's name goes above it as a banner where it gives an expiry, a type or a side. */
function withName({ name, table }: NamedTable): Table {
  const { expiries, type } = readBanner([name]);
  return expiries ? [[`Expiry ${name}`], ...table] : type || /^(bid|ask)s?$/i.test(name) ? [[name], ...table] : table;
}

function layoutOf(table: Table): Layout | undefined {
  try {
    return findLayout(table, {});
  } catch (error) {
    if (error instanceof VolcellError) return undefined;
    throw error;
  }
}

/** Parts of one chain have one layout and one underlying, strikes that meet, and no contract twice. */
function continueEachOther(layouts: readonly Layout[]): boolean {
  const contract = (entry: Entry): string =>
    [
      entry.expiries[0]?.cell,
      entry.strike,
      entry.type,
      entry.series,
      VALUE_ROLES.find((role) => entry[role] !== undefined),
    ].join("|");
  const contracts = layouts.flatMap(({ entries }) => [...new Set(entries.map(contract))]);
  const series = layouts.flatMap(({ entries }) => entries[0].series ?? []);
  const ranges = layouts.map(({ entries }) => extremes(entries.flatMap(({ strike }) => asNumber(strike) ?? [])));
  const shape = ({ notes, strikeAxis }: Layout): string => `${notes[0].replace(/\d+\.$/, "")}${strikeAxis}`;
  return (
    layouts.every((layout) => shape(layout) === shape(layouts[0])) &&
    series.every((name) => isSameUnderlying(name, series[0])) &&
    ranges.every(
      ([least, greatest]) => least === Infinity || (least <= 1.1 * ranges[0][1] && 1.1 * greatest >= ranges[0][0]),
    ) &&
    new Set(contracts).size === contracts.length
  );
}

/** One table from sheets that continue each other. Undefined where they are unrelated. */
export function mergeSheets(sheets: readonly NamedTable[]): Table | undefined {
  if (sheets.length === 1) return sheets[0].table;
  const isNotes = ({ table }: NamedTable): boolean =>
    table.flat().filter((cell) => typeof cell === "number").length <= MOST_NUMBERS_IN_NOTES && !layoutOf(table);
  const filled = sheets.filter((sheet) => !isNotes(sheet));
  if (filled.length < 2) return filled[0]?.table;
  const tables = filled.map(withName);
  const layouts = tables.flatMap((table) => layoutOf(table) ?? []);
  if (layouts.length < tables.length || !continueEachOther(layouts)) return undefined;
  return squared(tables.flat(), null);
}
