import dayjs from "dayjs";
import customParseFormat from "dayjs/plugin/customParseFormat";
import utc from "dayjs/plugin/utc";

dayjs.extend(customParseFormat);
dayjs.extend(utc);

/** A date as Excel's 1900 system counts it: days since 30 December 1899. */
export type Serial = number;

/** Act/365 Fixed. */
export const DAYS_A_YEAR = 365;
/** 3 October 1954. Smaller numbers are counts or years, never dates. */
export const FIRST_SERIAL = 20_000;
/** 31 December 2199. */
export const LAST_SERIAL = 109_574;

const UNIX_EPOCH_SERIAL = 25_569;
const MS_A_DAY = 86_400_000;
const SPELLINGS = ["D MMM YYYY", "D MMMM YYYY", "MMM D YYYY", "MMMM D YYYY", "YYYY MMM D", "YYYY M D", "D MMM YY"];
const DAY_FIRST_OR_NOT = ["D M YYYY", "M D YYYY"];

/** Months count from 1. Days and months past their range carry over, as in Excel's DATE. */
export function serialOf(year: number, month: number, day: number): Serial {
  return Date.UTC(year, month - 1, day) / MS_A_DAY + UNIX_EPOCH_SERIAL;
}

export function toUtcDate(serial: Serial): Date {
  return new Date((serial - UNIX_EPOCH_SERIAL) * MS_A_DAY);
}

export function isoDate(serial: Serial): string {
  return toUtcDate(serial).toISOString().slice(0, 10);
}

/** The 31st plus a month is the next month's last day. */
export function addMonths(serial: Serial, months: number): Serial {
  const date = toUtcDate(serial);
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + 1 + months];
  return Math.min(serialOf(year, month, date.getUTCDate()), serialOf(year, month + 1, 0));
}

/** Every date that the text can mean: none, one, or two where day and month could swap. */
export function dateReadings(text: string): Serial[] {
  const iso = /^(\d{4})-(\d\d)-(\d\d)(?:[T ][\d:.]+Z?)?$/.exec(text.trim());
  if (iso) {
    const serial = serialOf(+iso[1], +iso[2], +iso[3]);
    return isoDate(serial) === iso[0].slice(0, 10) ? [serial] : [];
  }
  const words = text.match(/\d+|[a-z]+/gi) ?? [];
  if (words.length !== 3) return [];
  const plain = words.map((word) =>
    /^0\d$/.test(word) ? word[1] : word[0].toUpperCase() + word.slice(1).toLowerCase(),
  );
  if (/^0\d$/.test(words[2]) && /^\d{1,2}$/.test(words[0])) plain[2] = words[2];
  const readings = [...SPELLINGS, ...DAY_FIRST_OR_NOT]
    .map((format) => dayjs.utc(plain.join(" "), format, true))
    .filter((date) => date.isValid())
    .map((date) => date.valueOf() / MS_A_DAY + UNIX_EPOCH_SERIAL);
  return [...new Set(readings)];
}
