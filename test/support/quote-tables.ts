// One known surface, written out in the layouts that exchanges, terminals and people use.
import { decodeMarket } from "../../src/market/text";
import { normalCdf } from "../../src/math/normal";
import { isoDate, serialOf } from "../../src/time/dates";
import { evaluate } from "./formulas";

export const [SPOT, RATE, YIELD] = [2000, 0.04, 0.015];
export const TODAY = serialOf(2026, 3, 16);
export const EXPIRIES = [serialOf(2026, 6, 19), serialOf(2026, 9, 18), serialOf(2027, 3, 19)];
export const STRIKES = [1700, 1800, 1900, 2000, 2100, 2200, 2300];

export const marketOf = (text: string) => decodeMarket(evaluate(text));
/** With no rates, which chains must find for themselves. */
export const bareMarket = () => marketOf(`MARKET.CREATE(${SPOT}, , , , ${TODAY})`);
export const trueMarket = () => marketOf(`MARKET.CREATE(${SPOT}, , ${RATE}, ${YIELD}, ${TODAY})`);

export const yearsTo = (expiry: number) => (expiry - TODAY) / 365;
export const trueForward = (time: number) => SPOT * Math.exp((RATE - YIELD) * time);

export function trueVol(strike: number, time: number) {
  const y = Math.log(strike / SPOT);
  return 0.22 + 0.01 * time - 0.2 * y + 0.3 * y * y;
}

export function truePrice(sign: number, strike: number, time: number) {
  const [forward, deviation] = [trueForward(time), trueVol(strike, time) * Math.sqrt(time)];
  const d1 = Math.log(forward / strike) / deviation + deviation / 2;
  return Math.exp(-RATE * time) * sign * (forward * normalCdf(sign * d1) - strike * normalCdf(sign * (d1 - deviation)));
}

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
/** `format` has YYYY, YY, MMM, MM and DD in it. */
export function spell(date: number, format: string) {
  const [year, month, day] = isoDate(date).split("-");
  const parts: any = { YYYY: year, YY: year.slice(2), MMM: MONTHS[+month - 1], MM: month, DD: day };
  return format.replace(/YYYY|YY|MMM|MM|DD/g, (part) => parts[part]);
}

const round = (value: number, digits = 4) => Number(value.toFixed(digits));
const vol = (strike: number, expiry: number) => round(trueVol(strike, yearsTo(expiry)), 6);
const points = (strike: number, expiry: number) => round(100 * vol(strike, expiry));
const mid = (sign: number, strike: number, expiry: number) => round(truePrice(sign, strike, yearsTo(expiry)));
const spread = (sign: number, strike: number, expiry: number) =>
  [-0.25, 0.25].map((off) => round(mid(sign, strike, expiry) + off));
const each = (row: (strike: number, expiry: number) => any[]) =>
  EXPIRIES.flatMap((expiry) => STRIKES.map((strike) => row(strike, expiry)));
const stacked = (row: (sign: number, strike: number, expiry: number) => any[]) =>
  [1, -1].flatMap((sign) => each((strike, expiry) => row(sign, strike, expiry)));
const letter = (sign: number) => (sign > 0 ? "C" : "P");
const occ = (sign: number, strike: number, expiry: number) =>
  `ACME${spell(expiry, "YYMMDD")}${letter(sign)}${String(1000 * strike).padStart(8, "0")}`;
const sides = (strike: number, expiry: number) => [...spread(1, strike, expiry), strike, ...spread(-1, strike, expiry)];

type Layouts = Record<string, (date: (serial: number) => any) => any[][]>;

/** Each takes the way to write a date. */
export const VOL_LAYOUTS: Layouts = {
  list: (date) => [["Expiry", "Strike", "Vol"], ...each((k, e) => [date(e), k, vol(k, e)])],
  "list in points, with other columns": (date) => [
    ["Desk", "Implied Vol (%)", "Volume", "Strike Price", "Maturity Date"],
    ...each((k, e) => ["EQ", points(k, e), k % 7, k, date(e)]),
  ],
  "list with no header": (date) => each((k, e) => [k, vol(k, e), date(e)]),
  "list in years with no header": () => each((k, e) => [vol(k, e), yearsTo(e), k / SPOT, k]),
  "list under unknown names": (date) => [
    ["Termin", "Kurs", "Schwankung"],
    ...each((k, e) => [date(e), k, points(k, e)]),
  ],
  "list in days by moneyness": () => [
    ["DTE", "Moneyness", "IV"],
    ...each((k, e) => [e - TODAY, `${(100 * k) / SPOT}%`, `${points(k, e)}%`]),
  ],
  "list with each expiry written once": (date) => [
    ["Expiry", "Strike", "Vol"],
    ...each((k, e) => [k === STRIKES[0] ? date(e) : null, k, vol(k, e)]),
  ],
  "bid and ask vols with forwards": (date) => [
    ["", "Expiry", "Strike", "Bid", "Ask", "Fwd"],
    ...each((k, e) => [
      k % 9,
      date(e),
      k,
      round(vol(k, e) - 0.004, 6),
      round(vol(k, e) + 0.004, 6),
      round(trueForward(yearsTo(e))),
    ]),
  ],
  "call and put vols": (date) =>
    [
      ["Expiration", "Call IV", "Strike", "Put IV"],
      ...each((k, e) => [date(e), k < SPOT ? 0.9 : vol(k, e), k, k > SPOT ? 0.9 : vol(k, e)]),
    ].map((row) => (row[2] === SPOT ? [row[0], row[3], row[2], row[3]] : row)),
  matrix: (date) => [["", ...STRIKES], ...EXPIRIES.map((e) => [date(e), ...STRIKES.map((k) => vol(k, e))])],
  "matrix with strikes down": (date) => [
    ["Strike", ...EXPIRIES.map(date)],
    ...STRIKES.map((k) => [k, ...EXPIRIES.map((e) => points(k, e))]),
  ],
  "matrix with years across": () => [
    ["", ...EXPIRIES.map(yearsTo)],
    ...STRIKES.map((k) => [k, ...EXPIRIES.map((e) => points(k, e))]),
  ],
  "matrix with the spot in its corner": () => [
    [SPOT, ...STRIKES],
    ...EXPIRIES.map((e) => [yearsTo(e), ...STRIKES.map((k) => vol(k, e))]),
  ],
  "matrix by moneyness among furniture": (date) => [
    ["Surface:", "ACME", "Strikes:", "-Delta", "xMoneyness"],
    ["Type: Mid", null, null, "Moneyness Strikes"],
    ["Period", "End Date", null, ...STRIKES.map((k) => k / SPOT)],
    ...EXPIRIES.map((e, i) => [["3M", "6M", "1Y"][i], date(e), "Vol (%)", ...STRIKES.map((k) => points(k, e))]),
    ["Created on: 11/07/2026 at 14:14:51"],
  ],
  "matrix under moneyness and strikes": (date) => [
    ["Exp Date", "ImpFwd", ...STRIKES.map((k) => `${(100 * k) / SPOT}%`)],
    [null, null, ...STRIKES],
    ...EXPIRIES.map((e) => [date(e), round(trueForward(yearsTo(e))), ...STRIKES.map((k) => points(k, e))]),
  ],
  "matrix after an index": (date) => [
    ["", "", ...STRIKES],
    ...EXPIRIES.map((e, i) => [i + 1, date(e), ...STRIKES.map((k) => vol(k, e))]),
  ],
  "matrix under rows of days and forwards": (date) => [
    ["", ...EXPIRIES.map(date)],
    ["Days", ...EXPIRIES.map((e) => e - TODAY)],
    ["Forward", ...EXPIRIES.map((e) => round(trueForward(yearsTo(e))))],
    ...STRIKES.map((k) => [k, ...EXPIRIES.map((e) => points(k, e))]),
  ],
  "lists side by side": (date) => [
    EXPIRIES.flatMap((e) => [date(e), null, null]),
    EXPIRIES.flatMap(() => ["Strike", "IV", null]),
    ...STRIKES.map((k) => EXPIRIES.flatMap((e) => [k, points(k, e), null])),
  ],
  "matrix round ATM": (date) => [
    ["Tenor", "ATM-15%", "ATM-10%", "ATM-5%", "ATM", "ATM+5%", "ATM+10%", "ATM+15%"],
    ...EXPIRIES.map((e) => [date(e), ...STRIKES.map((k) => `${points(k, e)}%`)]),
  ],
  "matrix of bids and asks": (date) => [
    ["Strike", ...EXPIRIES.flatMap((e) => [date(e), null])],
    [null, ...EXPIRIES.flatMap(() => ["Bid", "Ask"])],
    ...STRIKES.map((k) => [k, ...EXPIRIES.flatMap((e) => [round(points(k, e) - 0.5), round(points(k, e) + 0.5)])]),
  ],
  "a matrix of bids over one of asks": (date) =>
    [-0.5, 0.5].flatMap((off) => [
      [off < 0 ? "Bid vols" : "Ask vols"],
      ["Expiry", ...STRIKES],
      ...EXPIRIES.map((e) => [date(e), ...STRIKES.map((k) => round(points(k, e) + off))]),
      [],
    ]),
};

export const PRICE_LAYOUTS: Layouts = {
  "calls beside puts, by symbol": (date) => [
    ["ACME (Acme Index)", SPOT, -12.5],
    ["Mar 16 2026 @ 16:15 ET", "Bid", 1999, "Ask", 2001, "Size", "1x1", "Vol"],
    [
      "Expiration Date",
      "Calls",
      "Last Sale",
      "Bid",
      "Ask",
      "Vol",
      "IV",
      "Strike",
      "Puts",
      "Last Sale",
      "Bid",
      "Ask",
      "Vol",
      "IV",
    ],
    ...each((k, e) => [
      date(e),
      occ(1, k, e),
      5,
      ...spread(1, k, e),
      k % 11,
      0.5,
      k,
      occ(-1, k, e),
      5,
      ...spread(-1, k, e),
      k % 13,
      0.6,
    ]),
  ],
  "puts beside calls, unmarked": (date) => [
    ["Expiry", "Bid", "Ask", "Strike", "Bid", "Ask"],
    ...each((k, e) => [date(e), ...spread(-1, k, e), k, ...spread(1, k, e)]),
  ],
  "sides in the names": (date) => [
    ["[QUOTE_DATE]", "[EXPIRE_DATE]", "[C_BID]", "[C_ASK]", "[STRIKE]", "[P_BID]", "[P_ASK]", "[STRIKE_DISTANCE]"],
    ...each((k, e) => [date(TODAY), date(e), ...sides(k, e), k - SPOT]),
  ],
  "settlements under Call and Put": (date) => [
    ["Verfall", "Basispreis", "Call", "Put"],
    ...each((k, e) => [date(e), k, mid(1, k, e), mid(-1, k, e)]),
  ],
  stacked: (date) => [
    ["Type", "Strike", "Moneyness", "Bid", "Ask", "Bid Size", "Exp Date", "Time"],
    ...stacked((s, k, e) => [
      s > 0 ? "Call" : "Put",
      k,
      `${(100 * (SPOT - k)) / SPOT}%`,
      ...spread(s, k, e),
      10,
      date(e),
      date(TODAY - 3),
    ]),
    ["Downloaded as of 03-16-2026 12:34pm CDT"],
  ],
  "blocks under banners": (date) => [
    ["Calls", null, null, null, "Puts"],
    ["Strike", "Ticker", "Bid", "Ask", "Strike", "Ticker", "Bid", "Ask"],
    ...EXPIRIES.flatMap((e) => [
      [typeof date(e) === "string" ? `${date(e)} (${e - TODAY}d); CSize 100` : date(e)],
      ...STRIKES.map((k) => [
        k,
        `ACME ${spell(e, "MM/YY")} C${k}`,
        ...spread(1, k, e),
        k,
        `ACME ${spell(e, "MM/YY")} P${k}`,
        ...spread(-1, k, e),
      ]),
    ]),
  ],
  "blocks with their own headers": (date) =>
    EXPIRIES.flatMap((e) =>
      [1, -1].flatMap((s) => [
        [`${s > 0 ? "Calls" : "Puts"} expiring`, date(e)],
        ["Strike", "Last Price", "Bid", "Ask"],
        ...STRIKES.map((k) => [k, 1, ...spread(s, k, e)]),
        [],
      ]),
    ),
  "mirrored under an unlabelled date": (date) =>
    EXPIRIES.flatMap((e) => [
      [date(e)],
      ["CALLS", null, "PUTS"],
      ["OI", "ASK", "BID", "STRIKE", "BID", "ASK", "OI"],
      ...STRIKES.map((k) => ["-", ...spread(1, k, e).reverse(), k, ...spread(-1, k, e), 250]),
    ]),
  "part dates under banners, beside exchange codes": (date) =>
    EXPIRIES.flatMap((e) => [
      [date(e)],
      ["Exp. Date", "Bid", "BX", "Ask", "Strike", "Bid", "Ask", "AX"],
      ...STRIKES.map((k) => [
        spell(e, "MMM DD"),
        spread(1, k, e)[0],
        "C",
        spread(1, k, e)[1],
        k,
        ...spread(-1, k, e),
        "C",
      ]),
    ]),
  "flags, with strikes in thousandths": (date) => [
    ["exdate", "cp_flag", "strike_price", "best_bid", "best_offer"],
    ...stacked((s, k, e) => [date(e), s, 1000 * k, ...spread(s, k, e)]),
  ],
  "tickers with dates in digits": () => [
    ["Security", "PX_BID", "PX_ASK"],
    ...stacked((s, k, e) => [`ACME US ${spell(e, "MM/DD/YY")} ${letter(s)}${k} Index`, ...spread(s, k, e)]),
  ],
  "symbols alone": () => [
    ["contractSymbol", "lastTradeDate", "bid", "ask"],
    ...stacked((s, k, e) => [occ(s, k, e), "2026-03-13 15:40:55+00:00", ...spread(s, k, e)]),
  ],
  "prices in the coin": () => [
    ["ask_price", "instrument_name", "bid_price", "underlying_price"],
    ...stacked((s, k, e) => {
      const coins = (mid(s, k, e) * Math.exp(RATE * yearsTo(e))) / trueForward(yearsTo(e));
      return [
        round(coins + 1e-4, 8),
        `ETH-${spell(e, "DDMMMYY").toUpperCase()}-${k}-${letter(s)}`,
        round(coins - 1e-4, 8),
        round(trueForward(yearsTo(e))),
      ];
    }),
  ],
};

/** These give no forwards. */
export const ONE_SIDED_LAYOUTS: Layouts = {
  "calls with no type, in days": () => [
    ["Strike", "Bid", "Ask", "Price", "Expiry"],
    ...each((k, e) => [k, ...spread(1, k, e), mid(1, k, e), e - TODAY]),
  ],
  "prices beside vols, under two rows of names": (date) => [
    ["", "", "Price", "", "Implied Vol", ""],
    ["Expiry", "Strike", "Bid", "Ask", "Bid", "Ask"],
    ...each((k, e) => [date(e), k, ...spread(1, k, e), 50, 51]),
  ],
  "puts with no type": (date) => [["Maturity", "K", "Premium"], ...each((k, e) => [date(e), k, mid(-1, k, e)])],
  "prices out of the money": (date) => [
    ["Maturity", "K", "Price"],
    ...each((k, e) => [date(e), k, mid(k < trueForward(yearsTo(e)) ? -1 : 1, k, e)]),
  ],
  "a matrix of call prices": (date) => [
    ["Call prices"],
    ["Strike", ...EXPIRIES.map(date)],
    ...STRIKES.map((k) => [k, ...EXPIRIES.map((e) => mid(1, k, e))]),
  ],
};

export const ALL_LAYOUTS = { ...VOL_LAYOUTS, ...PRICE_LAYOUTS, ...ONE_SIDED_LAYOUTS };

/** As Excel may send a range: rectangular, with 0 for a blank. */
export function withZeros(table: any[][]) {
  const width = Math.max(...table.map((row) => row.length));
  return table.map((row) => Array.from({ length: width }, (_, column) => row[column] || 0));
}

export function toCsv(table: any[][], { separator = ",", mark = ".", group = "" } = {}) {
  const field = (cell: any) => {
    const isNumber = typeof cell === "number" || /^[\d.]+%$/.test(cell);
    const text = isNumber
      ? String(cell)
          .replace(".", mark)
          .replace(/^(\d)(?=\d{3}(\D|$))/, `$1${group}`)
      : (cell ?? "");
    return text.includes(separator) ? `"${text}"` : text;
  };
  return table.map((row) => row.map(field).join(separator)).join("\n");
}

/** The largest vol error over the whole grid. Throws unless each of its quotes is there once. */
export function worstError({ quotes }: { quotes: readonly any[] }) {
  const found = quotes.map(({ time, strike }) => `${Math.round(time * 365)}@${Math.round(strike)}`);
  expect(found).toEqual(each((strike, expiry) => [`${expiry - TODAY}@${strike}`]).flat());
  return Math.max(...quotes.map(({ time, strike, vol }) => Math.abs(vol - trueVol(strike, time))));
}
