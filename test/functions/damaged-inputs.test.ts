// Damaged tables, files and market texts must give a refusal or a valid result: never a crash or NaN.
import CRC32 from "crc-32";
import ExcelJS from "exceljs";
import fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import { readSheets } from "../../functions/files/index";
import { decodeMarket, encodeMarket } from "../../src/market/text";
import { CONVENTION_CHOICES } from "../../src/quotes/conventions";
import { tableFacts } from "../../src/quotes/facts";
import { readQuotes } from "../../src/quotes/read";
import { VolcellError } from "../../src/text/errors";
import { isoDate } from "../../src/time/dates";
import { evaluate } from "../support/formulas";
import { ALL_LAYOUTS, bareMarket, SPOT, toCsv, TODAY, VOL_LAYOUTS } from "../support/quote-tables";

const runs = (numRuns: number) => ({ seed: 20260316, numRuns, endOnFailure: true });
const FX = [
  ["Tenor", "ATM", "25RR", "25BF", "10RR", "10BF"],
  ["1M", 21, -0.2, 0.65, -1.2, 2.4],
  ["1Y", 18, -0.6, 0.95, -1.4, 3.8],
];
const TABLES = [
  FX,
  FX,
  FX,
  ...Object.values(ALL_LAYOUTS).flatMap((layout) => [layout(isoDate), layout((date) => date)]),
];
const CHAIN_MARKET = bareMarket();

const junk = fc.oneof(
  fc.constantFrom(null, 0, -1, 1, 1e-300, 1e300, 5e-324, 99.999, 46000, 2e7, true, Infinity),
  fc.constantFrom(
    "",
    "#N/A",
    "Strike",
    "Bid",
    "IV",
    "Weight",
    "Fwd",
    "Delta",
    "Calls",
    "P",
    "ATM",
    "25RR",
    "99DC",
    "0D",
    "99999Y",
    "31/02/2026",
    "01/02/03",
    "-5%",
    "1e999",
    "__proto__",
  ),
  fc.double({ noNaN: true }),
  fc.string({ unit: "grapheme" }),
);
const edit = fc.record({
  kind: fc.nat(8),
  row: fc.nat(),
  column: fc.nat(),
  cell: junk,
  factor: fc.constantFrom(-1, 0, 1e-9, 0.01, 0.9, 100, 1e12),
});
const damagedTable = fc.tuple(fc.constantFrom(...TABLES), fc.array(edit, { maxLength: 5 })).map(([original, edits]) => {
  let table = original.map((row) => [...row]);
  for (const { kind, row, column, cell, factor } of edits) {
    const [i, j] = [row % table.length, column % (table[row % table.length].length || 1)];
    if (kind < 2) table[i][j] = cell;
    else if (kind === 2) table = table.slice(0, i + 1);
    else if (kind === 3) table.splice(column % table.length, 0, [...table[i]]);
    else if (kind === 4) table.forEach((cells) => cells.splice(j, 1));
    else if (kind === 5) table.forEach((cells) => typeof cells[j] === "number" && (cells[j] *= factor));
    else if (kind === 6) table.slice(i).forEach((cells) => (cells[j] = cell));
    else if (kind === 7) table = table.slice(i);
    else table[i].reverse();
  }
  return table.map((cells) => Array.from(cells, (cell) => cell ?? null));
});
const conventions = fc
  .array(
    fc.constantFrom(
      ...Object.entries(CONVENTION_CHOICES).flatMap(([name, choices]) => choices.map((choice) => [name, choice])),
    ),
    { maxLength: 2 },
  )
  .map(Object.fromEntries);

async function unlessRefused(run: () => unknown) {
  try {
    await run();
  } catch (error) {
    if (!(error instanceof VolcellError) || /NaN|undefined|not a finite number/.test(error.message)) throw error;
  }
}

function checkReading(table: any, given = {}) {
  tableFacts(table);
  const { market, quotes, dropped, forwards } = readQuotes(table, CHAIN_MARKET, given);
  const positives = [
    ...quotes.flatMap(({ time, strike, vol, weight }) => [time, strike, vol, weight]),
    ...forwards.flatMap(({ forward, discount }) => [forward, discount]),
  ];
  expect(positives.filter((value) => !(value! > 0 && value! < Infinity))).toEqual([]);
  expect(
    [...quotes, ...dropped]
      .flatMap(Object.values)
      .filter((value) => typeof value === "number" && !Number.isFinite(value)),
  ).toEqual([]);
  expect(
    quotes
      .slice(1)
      .every(({ time, strike }, i) => time > quotes[i].time || (time === quotes[i].time && strike > quotes[i].strike)),
  ).toBe(true);
  expect(decodeMarket(encodeMarket(market)).spot).toBe(SPOT);
}

test("damaged tables", () =>
  fc.assert(
    fc.asyncProperty(damagedTable, conventions, (table, given) => unlessRefused(() => checkReading(table, given))),
    runs(1200),
  ));

test("damaged tables, through a fit", () =>
  fc.assert(
    fc.asyncProperty(damagedTable, fc.constantFrom("svi", "andreasen-huge"), (Q, fit) =>
      unlessRefused(() =>
        expect(
          evaluate(`VOL.IMPLIED(VOL.CALIBRATE(MARKET.CREATE(${SPOT}, , , , ${TODAY}), Q, "${fit}"), ${SPOT}, 0.5)`, {
            Q,
          }),
        ).toBeGreaterThan(0),
      ),
    ),
    runs(80),
  ));

const splices = fc.array(fc.tuple(fc.nat(), fc.nat(6), fc.uint8Array({ maxLength: 4 })), {
  minLength: 1,
  maxLength: 4,
});

test("damaged files", async () => {
  const book = new ExcelJS.Workbook();
  book.addWorksheet("Quotes").addRows(VOL_LAYOUTS.list(isoDate));
  book.created = book.modified = new Date(2026, 0, 1);
  // Packed again with a fixed date, so that the bytes are the same in every run.
  const xlsx = Buffer.from(zipSync(unzipSync(new Uint8Array(await book.xlsx.writeBuffer())), { mtime: book.created }));
  const csv = fc.constantFrom(...TABLES).map((table) => Buffer.from(toCsv(table)));
  const property = fc.asyncProperty(fc.oneof(csv, fc.constant(xlsx)), splices, (original, edits) => {
    const bytes = [...original];
    for (const [at, count, added] of edits) bytes.splice(at % bytes.length, count > 2 ? added.length : count, ...added);
    return unlessRefused(async () => checkReading((await readSheets("file", Uint8Array.from(bytes))).sheets[0].table));
  });
  await fc.assert(property, runs(250));
});

describe("market texts", () => {
  const ranges = { Q: VOL_LAYOUTS.list(isoDate) };
  const texts = ["20%", "{0.5,0.2;1,0.25}", "Q"]
    .map((vol) => `MARKET.CREATE(${SPOT}, ${vol}, {1,0.03;2,0.04}, 1%, ${TODAY}, {0.3,5,0.01})`)
    .concat(`MARKET.CREATE(${SPOT}, Q, , , ${TODAY}, , "fit=andreasen-huge")`)
    .map((formula) => evaluate(formula, ranges) as string);

  test("that were cut or edited are refused", () =>
    fc.assert(
      fc.property(
        fc.constantFrom(...texts),
        fc.nat(),
        fc.nat(40),
        fc.string({ maxLength: 3 }),
        (text, at, count, added) => {
          const damaged = text.slice(0, at % text.length) + added + text.slice((at % text.length) + count);
          fc.pre(damaged.trim() !== text);
          expect(() => decodeMarket(damaged)).toThrow(VolcellError);
        },
      ),
      runs(500),
    ));

  test("with other numbers under a right checksum give a refusal or a number", () =>
    fc.assert(
      fc.property(
        fc.constantFrom(...texts),
        fc.nat(),
        fc.constantFrom("0", "-1", "1e-9", "4", "1e9", "null", "[]", "'x'", "1e999"),
        (text, which, value) => {
          const [label, version, data] = text.split("|");
          const numbers = [...data.matchAll(/-?\d[\d.e-]*/g)];
          const { index, 0: old } = numbers[which % numbers.length];
          const body = `${label}|${version}|${data.slice(0, index)}${value}${data.slice(index + old.length)}|`;
          const M = body + (CRC32.str(body) >>> 0).toString(16).padStart(8, "0");
          try {
            expect(evaluate('VANILLA.PRICE(M, "put", 2000, 0.7, , , "accuracy=fast")', { M })).toBeGreaterThan(-1e-6);
          } catch (error) {
            if (!(error instanceof VolcellError)) throw error;
          }
        },
      ),
      runs(200),
    ));
});
