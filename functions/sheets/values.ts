// Values as Apps Script gives them: a blank is "", one cell is no array, and a date cell is a Date.
import type { Cell } from "../../src/text/values";
import { serialOf } from "../../src/time/dates";
import type { Value } from "../cells/table";

export type SheetsCell = Cell | Date | undefined;
export type SheetsValue = SheetsCell | SheetsCell[][];

const SECONDS_A_DAY = 86_400;

/**
 * A Date is the moment at which the spreadsheet's time zone shows the cell's date. Its own getters use the script's
 * zone, which may be a day off.
 */
function serialIn(zone: string, date: Date): number {
  const [year, month, day, hour, minute, second] = Utilities.formatDate(date, zone, "yyyy M d H m s")
    .split(" ")
    .map(Number);
  return serialOf(year, month, day) + (3600 * hour + 60 * minute + second) / SECONDS_A_DAY;
}

/** Gives values as Excel has them. Each use of a service is slow, so a reader asks once for the zone and each date. */
export function valueReader(): (value: SheetsValue) => Value {
  const serials = new Map<number, number>();
  let zone: string | undefined;
  function toCell(cell: SheetsCell): Cell {
    if (typeof cell !== "object" || cell === null) return cell === "" ? null : (cell ?? null);
    // A picture in a cell is an object too.
    if (typeof cell.getTime !== "function") return String(cell);
    zone ??= SpreadsheetApp.getActiveSpreadsheet().getSpreadsheetTimeZone() || "Etc/GMT";
    const serial = serials.get(cell.getTime()) ?? serialIn(zone, cell);
    serials.set(cell.getTime(), serial);
    return serial;
  }
  return (value) => (Array.isArray(value) ? value.map((row) => row.map(toCell)) : toCell(value));
}
