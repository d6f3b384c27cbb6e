// Finds the table inside a sheet as people keep it: under titles, with blank rows, repeated headers and footers.
import { type Cell, isBlank, type Table } from "./values";

export interface NumberedRow {
  /** From 1, as the sheet counts it. */
  readonly row: number;
  readonly cells: readonly Cell[];
}

export interface HeadedTable {
  readonly header: NumberedRow;
  readonly records: readonly NumberedRow[];
  /** Rows under the header that hold something but are no record: lone remarks and totals. */
  readonly remarks: readonly NumberedRow[];
}

const ROWS_SEARCHED = 100;
const TOTAL = /^\s*(grand |sub-? ?)?totals?\s*:?\s*$/i;

/** Inside a range, Excel may send a blank as 0. */
export function isBlankOrZero(cell: Cell | undefined): boolean {
  return cell === 0 || isBlank(cell);
}

export function isTotalRow(cells: readonly Cell[]): boolean {
  return cells.some((cell) => typeof cell === "string" && TOTAL.test(cell));
}

/** The header is the first row with the most names that `isColumnName` knows. Undefined where none has `least`. */
export function findHeader(
  table: Table,
  isColumnName: (text: string) => boolean,
  least: number = 2,
): HeadedTable | undefined {
  const rows = table.map((cells, i) => ({ row: i + 1, cells })).filter(({ cells }) => !cells.every(isBlankOrZero));
  const known = rows
    .slice(0, ROWS_SEARCHED)
    .map(({ cells }) => new Set(cells.filter((cell) => typeof cell === "string" && isColumnName(cell.trim()))).size);
  const most = Math.max(0, ...known);
  if (most < least) return undefined;
  const [header, ...below] = rows.slice(known.indexOf(most));
  const key = (cell: Cell | undefined): string => (isBlankOrZero(cell) ? "" : String(cell).trim().toLowerCase());
  const names = header.cells.map(key);
  const records: NumberedRow[] = [];
  const remarks: NumberedRow[] = [];
  for (const row of below) {
    if (names.every((name, column) => name === key(row.cells[column]))) continue;
    const isLone = row.cells.filter((cell) => !isBlankOrZero(cell)).length === 1;
    (isLone || isTotalRow(row.cells) ? remarks : records).push(row);
  }
  return { header, records, remarks };
}
