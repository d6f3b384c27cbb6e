import { toTable, type Value } from "../../functions/cells/table";
import type { Cell } from "../../src/text/values";

export type NamedCells = Readonly<Record<string, Cell | undefined>>;

/** The rows of a function's table, each with its cells under the names in the header row. */
export function recordsOf(value: Value): NamedCells[] {
  const [header = [], ...rows] = toTable(value) ?? [];
  return rows.map((row) => Object.fromEntries(header.map((name, column) => [name, row[column]])));
}

/** Functions pad their tables with "". */
export function numberIn(cell: Cell | undefined): number | undefined {
  return typeof cell === "number" ? cell : undefined;
}
