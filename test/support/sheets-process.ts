// Runs calls in Apps Script in a process of its own, since the script's time zone is the process's (TZ).
// Reads { zone, files, calls } as JSON, and prints the results.
import fs from "node:fs";
import { callCell, dateIn } from "./apps-script";

const { zone, files, calls } = JSON.parse(fs.readFileSync(0, "utf8"));

/** Blanks become "", one cell is no array, and every whole number that could be a date is formatted as one. */
function asSheetsSends(value: any): any {
  if (Array.isArray(value))
    return value.flat().length === 1 ? asSheetsSends(value[0][0]) : value.map((row) => row.map(asSheetsSends));
  return Number.isInteger(value) && value > 36_000 && value < 60_000 ? dateIn(zone, value) : (value ?? "");
}

const options = { files, spreadsheet: { getSpreadsheetTimeZone: () => zone } };
const results = calls.map(({ name, args }: any) => callCell(options, name, ...args.map(asSheetsSends)));
console.log(JSON.stringify(results));
