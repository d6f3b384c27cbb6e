import { parseA1Ref, stringifyA1Ref } from "@borgar/fx";
import type { Area, Place } from "../workbook";

export function areaAt(place: Place, rows: number = 1, columns: number = 1): Area {
  return { sheet: place.sheet, row: place.row, column: place.column, rows, columns };
}

export function offset({ sheet, row, column }: Place, rows: number, columns: number): Place {
  return { sheet, row: row + rows, column: column + columns };
}

/** "B2:C9" as a formula on the sheet `from` writes it: with the sheet's name, unless that is its own. */
export function addressOf(where: Place | Area, from?: string): string {
  const { sheet, row, column, rows, columns } = { rows: 1, columns: 1, ...where };
  const range = { top: row, left: column, bottom: row + rows - 1, right: column + columns - 1 };
  return stringifyA1Ref({ context: sheet === from ? [] : [sheet], range });
}

/** The cells of an A1 reference on the sheet `from`. Undefined for a name, or for another workbook's cells. */
export function parseArea(reference: string, from: string): Area | undefined {
  const parsed = parseA1Ref(reference);
  if (!parsed || !("range" in parsed) || (parsed.context?.length ?? 0) > 1) return undefined;
  const [row, column] = [parsed.range.top ?? 0, parsed.range.left ?? 0];
  const [rows, columns] = [(parsed.range.bottom ?? row) - row + 1, (parsed.range.right ?? column) - column + 1];
  return { sheet: parsed.context?.[0] ?? from, row, column, rows, columns };
}

export function overlaps(a: Area, b: Area): boolean {
  const crosses = (start: number, length: number, otherStart: number, otherLength: number): boolean =>
    start < otherStart + otherLength && otherStart < start + length;
  return (
    a.sheet === b.sheet && crosses(a.row, a.rows, b.row, b.rows) && crosses(a.column, a.columns, b.column, b.columns)
  );
}

/** The area less what lies past a sheet's used rows and columns, as when whole columns are selected. */
export function trimToUsed(area: Area, usedRows: number, usedColumns: number): Area {
  const rows = Math.max(1, Math.min(area.rows, usedRows - area.row));
  return { ...area, rows, columns: Math.max(1, Math.min(area.columns, usedColumns - area.column)) };
}
