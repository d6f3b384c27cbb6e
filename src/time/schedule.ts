import { lastOf } from "../math/lists";
import { refuse } from "../text/errors";
import { findChoice } from "../text/labels";
import { asNumber, type Cell } from "../text/values";
import { BUSINESS_DAYS_A_YEAR, type Clock, SAME_TIME } from "./clock";
import { DAYS_A_YEAR, FIRST_SERIAL } from "./dates";
import type { Tenor } from "./tenor";

/** The most dates in one set. */
export const MAX_DATES = 10_000;

const FREQUENCIES = ["daily", "everyday", "weekly", "monthly"] as const;
type Frequency = (typeof FREQUENCIES)[number];
const STEPS: Readonly<Record<"weekly" | "monthly", Tenor>> = {
  weekly: { months: 0, days: 7 },
  monthly: { months: 1, days: 0 },
};

/** A lone whole number under 20,000 is a count, not a time. */
export function asCount(cells: readonly Cell[]): number | undefined {
  const number = cells.length === 1 ? asNumber(cells[0]) : undefined;
  return number !== undefined && Number.isInteger(number) && number < FIRST_SERIAL ? number : undefined;
}

/** A set of dates after `start` and up to `end`, in years and in order: a count, a frequency or a list. */
export function parseSchedule(
  argument: string,
  cells: readonly Cell[],
  clock: Clock,
  start: number,
  end: number,
): number[] {
  const count = asCount(cells);
  if (count !== undefined) {
    if (count < 1 || count > MAX_DATES) refuse(argument, count, `use a count from 1 to ${MAX_DATES}`);
    return equallySpaced(start, end, count);
  }
  const frequency = cells.length === 1 && typeof cells[0] === "string" ? findChoice(cells[0], FREQUENCIES) : undefined;
  const times = frequency ? regularTimes(frequency, clock, start, end) : listedTimes(argument, cells, clock, end);
  if (times.length > MAX_DATES) refuse(argument, times.length, `a set holds at most ${MAX_DATES} dates`);
  return times;
}

export function equallySpaced(start: number, end: number, count: number): number[] {
  const times: number[] = [];
  for (let i = 1; i < count; i++) times.push(start + ((end - start) * i) / count);
  return [...times, end];
}

/** Listed dates may lie before `start`: what a past date means is the product's business. */
function listedTimes(argument: string, cells: readonly Cell[], clock: Clock, end: number): number[] {
  const times = cells.map((cell) => clock.parseTime(argument, cell)).sort((a, b) => a - b);
  times.forEach((time, i) => {
    if (time > end + SAME_TIME) refuse(argument, clock.show(time), `use dates up to the expiry, ${clock.show(end)}`);
    if (i > 0 && time - times[i - 1] < SAME_TIME)
      refuse(argument, clock.show(time), "it is listed twice: give each date once");
  });
  return times.map((time) => (time > end - SAME_TIME ? end : time));
}

function regularTimes(frequency: Frequency, clock: Clock, start: number, end: number): number[] {
  if (end < start + SAME_TIME) return [];
  if (frequency === "weekly" || frequency === "monthly") return everyTenor(STEPS[frequency], clock, start, end);
  const { valuationDate, calendar } = clock;
  const [first, last] = [clock.dateAt(start), clock.dateAt(end)];
  if (valuationDate === undefined || first === undefined || last === undefined) {
    const aYear = frequency === "daily" ? BUSINESS_DAYS_A_YEAR : DAYS_A_YEAR;
    return equallySpaced(start, end, Math.max(1, Math.round((end - start) * aYear)));
  }
  const times: number[] = [];
  for (let date = first + 1; date <= last; date++) {
    const time = (date - valuationDate) / DAYS_A_YEAR;
    if (frequency === "everyday" || calendar.isBusinessDay(date)) times.push(time > end - SAME_TIME ? end : time);
  }
  return times;
}

/** Each date moves to the next business day, and the expiry is the last. */
function everyTenor(tenor: Tenor, clock: Clock, start: number, end: number): number[] {
  const times: number[] = [];
  for (let k = 1; ; k++) {
    const unadjusted = clock.after(start, tenor, k);
    const date = clock.dateAt(unadjusted);
    const time = unadjusted + (date === undefined ? 0 : (clock.calendar.onOrAfter(date) - date) / DAYS_A_YEAR);
    if (time > end - SAME_TIME) return [...times, end];
    if (time !== lastOf(times)) times.push(time);
  }
}
