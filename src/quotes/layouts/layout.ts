import { isBlankOrZero } from "../../text/header";
import { checkTableSize } from "../../text/table-limits";
import type { Table } from "../../text/values";
import { readBareList } from "./bare-list";
import type { Layout, LayoutHints } from "./entry";
import { readList } from "./list";
import { readMatrix } from "./matrix";

/** Undefined where the table holds no quotes in any layout. */
export function findLayout(table: Table, hints: LayoutHints): Layout | undefined {
  const width = table.reduce((widest, cells) => Math.max(widest, cells.length), 0);
  checkTableSize("quotes", table.length, width);
  const rows = table.map((cells, i) => ({ row: i + 1, cells })).filter(({ cells }) => !cells.every(isBlankOrZero));
  for (const read of [readList, readMatrix, readBareList]) {
    const layout = read(rows, hints);
    if (layout?.entries.length) return layout;
  }
  return undefined;
}
