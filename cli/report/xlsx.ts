import writeXlsxFile, { type Cell as XlsxCell } from "write-excel-file/node";
import type { Cell } from "../../src/text/values";
import { dateReadings } from "../../src/time/dates";
import { styleOf } from "./measure-styles";
import { isFailed, MARKET_COLUMNS, type Report, type Row } from "./report";

const [NARROWEST, WIDEST] = [9, 60];

function numberFormat(column: string): string | undefined {
  const decimals = styleOf(column)?.decimals;
  if (column === "knockProbability") return "0.0%";
  return decimals === undefined ? undefined : `#,##0${decimals ? "." : ""}${"0".repeat(decimals)}`;
}

/** Text is typed as text, so it is never a formula. */
function toCell(column: string, value: Cell, isWarning: boolean): XlsxCell {
  if (value === null || value === "") return null;
  if (typeof value === "number") return { type: Number, value, format: numberFormat(column) };
  if (column !== "id" && /^\d{4}-\d\d-\d\d$/.test(String(value)) && dateReadings(String(value)).length > 0) {
    return { type: Date, value: new Date(String(value)), format: "yyyy-mm-dd" };
  }
  return { type: String, value: String(value), textColor: isWarning ? "#B10E1C" : undefined };
}

function widthOf(column: string, rows: readonly Row[]): number {
  const shown = (value: Cell): number =>
    typeof value === "number"
      ? 1.35 * value.toFixed(styleOf(column)?.decimals ?? 2).length
      : String(value ?? "").length;
  return Math.min(
    WIDEST,
    Math.ceil(
      rows.reduce((widest, row) => Math.max(widest, shown(row[column])), Math.max(column.length, NARROWEST)) + 2,
    ),
  );
}

interface XlsxSheet {
  sheet: string;
  data: XlsxCell[][];
  columns: { width: number }[];
  stickyRowsCount: number;
  stickyColumnsCount: number;
}

function sheetOf(sheet: string, columns: readonly string[], rows: readonly Row[]): XlsxSheet {
  const header = columns.map((value): XlsxCell => ({
    type: String,
    value,
    fontWeight: "bold",
    backgroundColor: "#E8EDF2",
    align: styleOf(value) ? "right" : "left",
  }));
  const body = rows.map((row) =>
    columns.map((column) => toCell(column, row[column], isFailed(row) || (column === "note" && row.id === "TOTAL"))),
  );
  return {
    sheet,
    data: [header, ...body],
    columns: columns.map((column) => ({ width: widthOf(column, rows) })),
    stickyRowsCount: 1,
    stickyColumnsCount: 1,
  };
}

export function toXlsx({ columns, measures, trades, totals, markets }: Report): Promise<Buffer> {
  const totalled = measures.filter((measure) => totals.some((row) => row[measure] !== ""));
  return writeXlsxFile([
    sheetOf("Trades", columns, trades),
    sheetOf(
      "Totals",
      ["underlying", "currency", ...totalled, "note"],
      totals.map((row) => ({ ...row, underlying: row.underlying || "All" })),
    ),
    sheetOf("Markets", MARKET_COLUMNS, markets),
  ]).toBuffer();
}
