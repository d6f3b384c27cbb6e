// The tables that make a market: curves, term structures and dividends.
import type { Dividend } from "../../src/market/carry";
import { type Curve, flatCurve, zeroCurve } from "../../src/market/curve";
import { type Market, marketClock, MAX_VOL, type TermVol } from "../../src/market/market";
import { toDigits } from "../../src/math/digits";
import { refuse, showNumber } from "../../src/text/errors";
import { asNumber, type Cell, isBlank, isPercentText, parseNumber, type Table } from "../../src/text/values";
import { type Clock, SAME_TIME } from "../../src/time/clock";
import { filledRows, isBlankOrZero, isSingle } from "./table";

/** Rates are decimals of this size at most; a larger one was typed in percent. */
export const MAX_RATE = 1;
/** In one curve, term structure, or list of dividends or slices. */
const MAX_ROWS = 500;

export function parseVol(argument: string, cell: Cell | undefined): number {
  const vol = asNumber(cell);
  if (vol !== undefined && vol >= 0 && vol <= MAX_VOL) return vol;
  const hint =
    vol !== undefined && vol > MAX_VOL
      ? `: for ${showNumber(vol)} points, use ${showNumber(vol / 100)} or "${showNumber(vol)}%"`
      : "";
  return refuse(argument, cell, `use a decimal from 0 to ${MAX_VOL}${hint}`);
}

function parseRate(argument: string, cell: Cell | undefined): number {
  const rate = asNumber(cell);
  return rate !== undefined && Math.abs(rate) <= MAX_RATE
    ? rate
    : refuse(argument, cell, `use a decimal from -${MAX_RATE} to ${MAX_RATE}, such as 0.03 or "3%"`);
}

export interface TimedRow {
  readonly time: number;
  readonly cells: readonly Cell[];
}

/** Rows that start with a time, in order of it, less blank rows and a header. `shape` names the columns for errors. */
export function timedRows(
  argument: string,
  table: Table,
  clock: Clock,
  shape: string,
  widths: readonly [number, number],
): TimedRow[] {
  const rows = filledRows(table);
  if (rows.length > MAX_ROWS + 1) refuse(argument, `${rows.length} rows`, `use at most ${MAX_ROWS}`);
  const isHeader =
    rows.length > 1 &&
    rows[0].every((cell) => isBlankOrZero(cell) || (typeof cell === "string" && !/^\s*[-+.\d]/.test(cell))) &&
    !rows[0].slice(1).every(isBlankOrZero);
  return rows
    .slice(isHeader ? 1 : 0)
    .map((row) => {
      if (row.length < widths[0] || !row.slice(widths[1]).every(isBlankOrZero))
        refuse(argument, row, `use rows of ${shape}`);
      return { time: clock.parseTime(argument, row[0]), cells: row.slice(1) };
    })
    .sort((a, b) => a.time - b.time);
}

export function checkDistinct(argument: string, rows: readonly TimedRow[], clock: Clock): void {
  const repeated = rows.find(({ time }, i) => i > 0 && time - rows[i - 1].time < SAME_TIME);
  if (repeated) refuse(argument, clock.show(repeated.time), "it has two rows: give each time once");
}

export function readCurve(argument: string, table: Table, clock: Clock): Curve {
  if (isSingle(table)) return flatCurve(parseRate(argument, table[0][0]));
  const rows = timedRows(argument, table, clock, "(time, zero rate), or one number", [2, 2]);
  if (rows.length === 0) return flatCurve(0);
  if (rows[0].time < -SAME_TIME)
    refuse(argument, clock.show(rows[0].time), "it is past: use times from the valuation date on");
  checkDistinct(argument, rows, clock);
  // A rate for no time at all discounts nothing.
  const later = rows.length > 1 ? rows.filter(({ time }) => time > SAME_TIME) : rows;
  return zeroCurve(
    later.map(({ time }) => time),
    later.map(({ cells }) => parseRate(argument, cells[0])),
  );
}

export function readTermStructure(table: Table, clock: Clock): TermVol {
  const rows = timedRows("vol", table, clock, "(time, implied vol)", [2, 2]);
  if (rows.length === 0 || rows[0].time < SAME_TIME)
    refuse("vol", rows.length ? clock.show(rows[0].time) : null, "use times after the valuation date");
  checkDistinct("vol", rows, clock);
  const [times, vols] = [rows.map(({ time }) => time), rows.map(({ cells }) => parseVol("vol", cells[0]))];
  times.forEach((time, i) => {
    if (vols[i] === 0) refuse("vol", 0, `the row for ${clock.show(time)} needs a vol above 0`);
    const least = i > 0 ? vols[i - 1] * Math.sqrt(times[i - 1] / time) : 0;
    if (vols[i] < least * (1 - 1e-12))
      refuse(
        "vol",
        vols[i],
        `total variance would fall (calendar arbitrage): at ${clock.show(time)} use ${showNumber(least, 4)} or more`,
      );
  });
  return { kind: "term", times, vols };
}

/** Dividends that went ex on or before the valuation date are already out of the spot. */
export function readDividends(table: Table, clock: Clock): Dividend[] {
  const dividends: Dividend[] = [];
  for (const { time, cells } of timedRows("dividends", table, clock, "(ex-date, cash, [share of spot])", [2, 3])) {
    if (isPercentText(cells[0]))
      refuse("dividends", cells[0], "the second column is cash: put a share of the spot in the third");
    const [cash, share] = [0, 1].map((column) =>
      isBlank(cells[column]) ? 0 : parseNumber("dividends", cells[column], { min: 0 }),
    );
    if (share >= 1) refuse("dividends", cells[1], "a share of the spot is a decimal below 1");
    if (time < SAME_TIME || cash + share === 0) continue;
    const sameDay =
      dividends.length > 0 && time - dividends[dividends.length - 1][0] < SAME_TIME ? dividends.pop() : undefined;
    dividends.push([time, cash + (sameDay?.[1] ?? 0), 1 - (1 - share) * (1 - (sameDay?.[2] ?? 0))]);
  }
  return dividends.map(([time, cash, share]) => [time, cash, toDigits(share, 14)]);
}

/** In years from the market's own date, shifted or not. */
export function parseFutureTime(argument: string, cell: Cell, market: Market): number {
  const clock = marketClock(market);
  const time = clock.parseTime(argument, cell);
  return time < -SAME_TIME
    ? refuse(argument, clock.show(time), "it is past: use times from the valuation date on")
    : time;
}
