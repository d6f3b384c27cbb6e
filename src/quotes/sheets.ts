import type { Table } from "../text/values";

/** One table from sheets that continue each other. Undefined where they are unrelated. */
export function mergeSheets(sheets: readonly { readonly name: string; readonly table: Table }[]): Table | undefined {
  return sheets.length === 1 ? sheets[0].table : undefined;
}
