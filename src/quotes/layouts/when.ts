// Dates and tenors as vendors spell them, alone in a cell or inside a title or a symbol.
import { asNumber, type Cell, isPercentText } from "../../text/values";
import { type DateOrder, numericDateReadings, validDate } from "../../time/date-order";
import { FIRST_SERIAL, LAST_SERIAL, type Serial, serialOf, toUtcDate } from "../../time/dates";
import { asTenor, type Tenor } from "../../time/tenor";
import { MAX_TEXT } from "./words";

export type When =
  | { readonly kind: "date"; readonly date: Serial }
  /** A date in digits, whose day and month could swap. */
  | { readonly kind: "digits"; readonly text: string }
  /** A contract month, with its third Friday. */
  | { readonly kind: "month"; readonly date: Serial }
  | { readonly kind: "tenor"; readonly tenor: Tenor }
  /** Of days, months or years. */
  | { readonly kind: "count"; readonly count: number };

// English, then German, French, Spanish and Italian where they differ.
const MONTHS = [
  "jan(?:uary?|v|vier)?|ene|gen",
  "feb(?:ruary?)?|f[eé]v(?:r|rier)?",
  "mar(?:ch|s)?|märz?|mrz",
  "apr(?:il)?|avr(?:il)?|abr",
  "may|mai|mag",
  "jun[ei]?|juin|giu",
  "jul[yi]?|juil(?:let)?|lug",
  "aug(?:ust)?|ao[uû]t|ago",
  "sep(?:t|tember|tembre)?|set",
  "o[ck]t(?:ober|obre)?|ott",
  "nov(?:ember|embre)?",
  "d[eé][cz](?:ember|embre)?|dic",
];
const MONTH_NAMES = MONTHS.map((names) => new RegExp(`^(?:${names})$`, "i"));
const MONTH = `(?<![a-z])(?<month>${MONTHS.join("|")})(?![a-z])`;
const DAY = "(?<!\\d)(?<day>\\d\\d?)(?:st|nd|rd|th)?";
const YEAR = "(?<year>(?:19|20|21)\\d\\d)";
const ANY_YEAR = "(?<year>(?:19|20|21)?\\d\\d)(?![\\d:])";
const GAP = "[-/.,' ]{0,3}";
const SPELLINGS = [
  `(?<!\\d)${YEAR}[-/.年](?<month>\\d\\d?)[-/.月](?<day>\\d\\d?)(?!\\d)`,
  `${MONTH}${GAP}${DAY}[-/,' ]{1,3}${YEAR}(?!\\d)`,
  `${DAY}${GAP}${MONTH}${GAP}${ANY_YEAR}`,
  `(?<!\\d)${YEAR}${GAP}${MONTH}${GAP}${DAY}(?!\\d)`,
  `${MONTH}${GAP}${DAY}[-/,' ]{1,3}${ANY_YEAR}`,
  `(?<![\\d.])${YEAR}(?<month>\\d\\d)(?<day>\\d\\d)(?!\\d)`,
].map((pattern) => new RegExp(pattern, "i"));
const DIGITS = /(?<![\d.])\d\d?([/.-])\d\d?\1(?:\d{4}|\d\d)(?!\d)/;
const CONTRACT_MONTH = new RegExp(`^${MONTH}${GAP}${ANY_YEAR}$`, "i");
const FX_TENORS: ReadonlyMap<string, string> = new Map([
  ["on", "1D"],
  ["o/n", "1D"],
  ["tn", "2D"],
  ["t/n", "2D"],
  ["sw", "1W"],
  ["s/w", "1W"],
]);
const FRIDAY = 5;
const SECONDS_A_DAY = 86_400;

function monthNumber(month: string): number {
  return Number(month) || MONTH_NAMES.findIndex((names) => names.test(month)) + 1;
}

/** The first date in a text, as a cell that `readWhen` takes, and the text without it. */
export function findDate(whole: string): { cell: Serial | string; rest: string } | undefined {
  const text = whole.slice(0, MAX_TEXT);
  if (!/\d\d/.test(text)) return undefined;
  // The earliest match is the date: in 19JUN26-2000, a later one takes the strike for a year.
  const matches = SPELLINGS.map((spelling) => spelling.exec(text)).filter((match) => match !== null);
  for (const match of matches.sort((a, b) => a.index - b.index)) {
    const { year, month, day } = match.groups ?? {};
    const date = validDate(Number(year), monthNumber(month), Number(day));
    if (date) return { cell: date, rest: text.replace(match[0], " ") };
  }
  const digits = DIGITS.exec(text)?.[0];
  return digits && numericDateReadings(digits).length ? { cell: digits, rest: text.replace(digits, " ") } : undefined;
}

/** A serial, YYYYMMDD, YYMMDD, or Unix time in seconds or milliseconds. */
function dateOfNumber(number: number): Serial | undefined {
  if (number <= LAST_SERIAL) return Math.floor(number);
  if (number < 1e8) return validDate(Math.floor(number / 10_000), Math.floor(number / 100) % 100, number % 100);
  return serialOf(1970, 1, 1) + Math.floor(number / (number < 1e11 ? 1 : 1000) / SECONDS_A_DAY);
}

function readTenor(text: string): When | undefined {
  const tenor = asTenor(FX_TENORS.get(text.toLowerCase()) ?? text);
  if (tenor) return { kind: "tenor", tenor };
  const [, years, months = 0] = /^(\d\d?(?:\.\d+)?) ?y(?:ears?|rs?)? ?(?:(\d\d?) ?m)?$/i.exec(text) ?? [];
  if (years === undefined) return undefined;
  const count = 12 * Number(years) + Number(months);
  return {
    kind: "tenor",
    tenor: Number.isInteger(count) ? { months: count, days: 0 } : { months: 0, days: (count * 365) / 12 },
  };
}

export function readWhen(cell: Cell | undefined): When | undefined {
  const text = typeof cell === "string" ? cell.slice(0, MAX_TEXT).normalize("NFKC").trim() : "";
  const number = isPercentText(cell) ? undefined : asNumber(text || cell);
  if (number !== undefined) {
    if (number < FIRST_SERIAL) return { kind: "count", count: number };
    const date = dateOfNumber(number);
    return date !== undefined && date >= FIRST_SERIAL && date <= LAST_SERIAL ? { kind: "date", date } : undefined;
  }
  const found = findDate(text)?.cell;
  if (found !== undefined)
    return typeof found === "string" ? { kind: "digits", text: found } : { kind: "date", date: found };
  const { year, month } = CONTRACT_MONTH.exec(text)?.groups ?? {};
  const fifteenth = month && validDate(Number(year), monthNumber(month), 15);
  if (!fifteenth) return readTenor(text);
  return { kind: "month", date: fifteenth + ((FRIDAY + 7 - toUtcDate(fifteenth).getUTCDay()) % 7) };
}

/** Every date that a cell can mean. */
export function datesOf(cell: Cell | undefined, order?: DateOrder): Serial[] {
  const when = readWhen(cell);
  return when?.kind === "date" ? [when.date] : when?.kind === "digits" ? numericDateReadings(when.text, order) : [];
}

/** Whether a cell is a date or a tenor, as opposed to a number that might be one. */
export function isWrittenTime(cell: Cell | undefined): boolean {
  return typeof cell === "string" && asNumber(cell) === undefined && readWhen(cell) !== undefined;
}

/** Whether numbers are dates. Strikes of that size are round, or else near the spot. */
export function areDates(cells: readonly Cell[], spot: number | undefined): boolean {
  const isRound = (cell: Cell): boolean => Number(cell) % 25 === 0;
  const isNearSpot = (cell: Cell): boolean => spot === undefined || Math.abs(Math.log(Number(cell) / spot)) < 1;
  if (!cells.every((cell) => typeof cell === "number" && readWhen(cell)?.kind === "date")) return false;
  return !cells.some(isNearSpot) || (cells.every(Number.isInteger) && !cells.every(isRound));
}
