// What a table says of its market, in titles, footers and columns: for callers that have no market yet.
import { extremes, median } from "../math/lists";
import { asNumber, type Cell, type Table } from "../text/values";
import type { Serial } from "../time/dates";
import type { Conventions } from "./conventions";
import { EXPIRY_WORD, rowText } from "./layouts/banners";
import type { Layout, LayoutHints } from "./layouts/entry";
import { findLayout } from "./layouts/layout";
import { datesOf, findDate } from "./layouts/when";

export interface TableFacts {
  readonly spot?: number;
  readonly date?: Serial;
  readonly name?: string;
}

const SPOT =
  /\b(?:spot|last|close|underlying|index|stock|ref(?:erence)?)(?: (?:price|value|level|ref|last|index))?[:= ]+(?:[A-Z]+ )?\$?(\d[\d,]*\.?\d*)(?![\d/%-])/i;
const VALUATION_WORD = /\b(as ?of|as on|(trade|valuation|value|quote|pricing) date)\b/i;
/** The day on which a file was saved need not be that of its quotes. */
const SAVED_WORD = /\b(created|export\w*|generated|printed|download\w*)\b/i;
/** A chain may still list contracts that expired over a long weekend. */
const DAYS_EXPIRED = 5;

function statedSpot({ entries, remarks, strikeAxis }: Layout): number | undefined {
  const [least, greatest] = extremes(entries.flatMap(({ strike }) => asNumber(strike) ?? []));
  const labelled = remarks.map(({ cells }) =>
    asNumber(SPOT.exec(rowText(cells).replace(/\bindex (?=last)/i, ""))?.[1]),
  );
  // A quote line: the name, the last price and its change.
  const [name, last, change] = remarks[0]?.row < entries[0].row ? remarks[0].cells : [];
  const isQuoteLine = typeof name === "string" && typeof change === "number" && Math.abs(change) < Number(last) / 2;
  const ofColumn = entries.flatMap(({ spot }) => spot || []);
  const [low, high] = extremes(ofColumn);
  const found = [
    ...labelled,
    isQuoteLine ? asNumber(last) : undefined,
    high < 1.002 * low ? median(ofColumn) : undefined,
  ];
  return found.find((spot) => spot && (strikeAxis !== "strike" || (spot > least / 2 && spot < 2 * greatest)));
}

function statedDate({ entries, remarks }: Layout, order: Conventions["dateOrder"]): Serial | undefined {
  const readings = (cell: Cell | undefined): Serial[] => datesOf(cell, order);
  const expiryCells = new Set(entries.flatMap(({ expiries }) => expiries.map(({ cell }) => cell)));
  const firstExpiry = extremes([...expiryCells].flatMap((cell) => readings(cell).sort((a, b) => b - a)[0] ?? []))[0];
  const texts = remarks.map(({ cells }) => rowText(cells));
  const datesIn = (text: string): Serial[] => {
    const cell = findDate(text.split(EXPIRY_WORD)[0])?.cell;
    return cell === undefined || (expiryCells.has(cell) && !VALUATION_WORD.test(text)) ? [] : readings(cell);
  };
  const ofColumn = new Set([...new Set(entries.map(({ date }) => date))].flatMap(readings));
  const { expiries } = entries[entries.length - 1];
  const days = asNumber(expiries.find(({ unit }) => unit === "days")?.cell) ?? NaN;
  const candidates = [
    ...texts
      .filter((text) => VALUATION_WORD.test(text))
      .map((text) => datesIn(text.slice(text.search(VALUATION_WORD)))),
    [...ofColumn],
    ...texts.filter((text) => !SAVED_WORD.test(text)).map(datesIn),
    Number.isInteger(days) ? expiries.flatMap(({ cell }) => readings(cell).map((date) => date - days)).slice(0, 2) : [],
  ];
  return candidates
    .map((dates) => [...new Set(dates)].filter((date) => date <= firstExpiry + DAYS_EXPIRED))
    .find((dates) => dates.length === 1)?.[0];
}

/** Each fact is undefined where the table does not state it, or leaves it in doubt. */
export function tableFacts(table: Table, hints: LayoutHints = {}): TableFacts {
  const layout = findLayout(table, hints);
  if (!layout) return {};
  const names = [...new Set(layout.entries.flatMap(({ series }) => series ?? []))].sort((a, b) => a.length - b.length);
  const isOneName = names.every((name) => name.startsWith(names[0]));
  return {
    spot: statedSpot(layout),
    date: statedDate(layout, hints.dateOrder),
    name: isOneName ? names[0]?.slice(0, 40) : undefined,
  };
}
