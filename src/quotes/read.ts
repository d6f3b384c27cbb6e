import { discount, forward } from "../market/carry";
import { type Market, marketClock, MAX_VOL } from "../market/market";
import { refuse } from "../text/errors";
import { asNumber, type Cell, isBlank, type Table } from "../text/values";
import type { Conventions } from "./conventions";
import type { DroppedQuote, Quote, QuoteSet } from "./quote";

type Triple = readonly [expiry: Cell, strike: Cell, vol: Cell];

function listTriples(rows: Table, spot: number): Triple[] {
  const named = [/expir|matur|tenor|time|^t$/i, /strike|^k$/i, /vol|^iv$/i].map((name) =>
    rows[0].findIndex((cell) => typeof cell === "string" && name.test(cell)),
  );
  if (!named.includes(-1)) return rows.slice(1).map((row) => [row[named[0]], row[named[1]], row[named[2]]]);
  const distance = (column: number): number =>
    rows.reduce((sum, row) => sum + Math.abs(Math.log((asNumber(row[column]) ?? 1e-9) / spot)), 0);
  const variety = (column: number): number => new Set(rows.map((row) => row[column])).size;
  const [strike, ...others] = [0, 1, 2].sort((a, b) => distance(a) - distance(b));
  const [expiry, vol] = others.sort((a, b) => variety(a) - variety(b));
  return rows.map((row) => [row[expiry], row[strike], row[vol]]);
}

/** A list of (expiry, strike, vol), or an expiry by strike matrix. */
export function readQuotes(table: Table, market: Market, conventions: Conventions = {}): QuoteSet {
  const rows = table.filter((row) => row.some((cell) => cell !== 0 && !isBlank(cell)));
  if (rows.length === 0) refuse("quotes", null, "use a list of (expiry, strike, vol), or a matrix");
  const isMatrix =
    !asNumber(rows[0][0]) &&
    rows[0].slice(1).every((cell, i, all) => (asNumber(cell) ?? 0) > (asNumber(all[i - 1]) ?? market.spot / 20));
  const triples = isMatrix
    ? rows.slice(1).flatMap((row) => row.slice(1).map((vol, i): Triple => [row[0], rows[0][i + 1], vol]))
    : listTriples(rows, market.spot);
  const clock = marketClock(market);
  const quotes: Quote[] = [];
  const dropped: DroppedQuote[] = [];
  for (const [expiry, strikeCell, volCell] of triples) {
    if (volCell === 0 || isBlank(volCell)) continue;
    const time = clock.parseTime("quotes", expiry ?? conventions.expiry);
    const [strike = 0, vol = 0] = [asNumber(strikeCell), asNumber(volCell)];
    if (time > 0 && strike > 0 && vol > 0 && vol <= MAX_VOL) quotes.push({ time, strike, vol });
    else dropped.push({ time, strike, vol, reason: "out of range" });
  }
  if (quotes.length === 0) refuse("quotes", null, "no quote is usable");
  quotes.sort((a, b) => a.time - b.time || a.strike - b.strike);
  const forwards = [...new Set(quotes.map(({ time }) => time))].map((time) => ({
    time,
    forward: forward(market, time),
    discount: discount(market, time),
    source: "market" as const,
  }));
  return { market, quotes, dropped, forwards, notes: [isMatrix ? "A matrix of vols." : "A list of vols."] };
}
