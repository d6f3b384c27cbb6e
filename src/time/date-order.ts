// Dates written in digits alone, where day and month could swap.
import { type Serial, serialOf, toUtcDate } from "./dates";

export type DateOrder = "day-first" | "month-first";

const NUMERIC_DATE = /^(\d{1,2})([/.-])(\d{1,2})\2(\d{4}|\d\d)$/;
/** Two-digit years from this one on are of the 1900s. */
const CENTURY_PIVOT = 70;

/** Undefined where there is no such day. The year may have two digits. */
export function validDate(year: number, month: number, day: number): Serial | undefined {
  const serial = serialOf(year < 100 ? year + (year < CENTURY_PIVOT ? 2000 : 1900) : year, month, day);
  return month >= 1 && month <= 12 && toUtcDate(serial).getUTCDate() === day ? serial : undefined;
}

/** The dates that text such as 01/02/26 can mean in that order, or in either. */
export function numericDateReadings(text: string, order?: DateOrder): Serial[] {
  const parts = NUMERIC_DATE.exec(text);
  if (!parts) return [];
  const [first, second, year] = [parts[1], parts[3], parts[4]].map(Number);
  const readings = [
    order === "month-first" ? undefined : validDate(year, second, first),
    order === "day-first" ? undefined : validDate(year, first, second),
  ];
  return [...new Set(readings)].filter((serial) => serial !== undefined);
}

/** The order that some of these texts need and none contradicts. */
export function evidentDateOrder(texts: Iterable<string>): DateOrder | undefined {
  const needed = new Set<DateOrder>();
  for (const text of texts) {
    const [dayFirst, monthFirst] = [numericDateReadings(text, "day-first"), numericDateReadings(text, "month-first")];
    if (dayFirst.length !== monthFirst.length) needed.add(dayFirst.length ? "day-first" : "month-first");
  }
  return needed.size === 1 ? [...needed][0] : undefined;
}
