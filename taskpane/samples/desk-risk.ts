import type { Cell } from "../../src/text/values";
import { dateReadings } from "../../src/time/dates";
import { addressOf } from "../cells/address";
import { areaAt, offset } from "../cells/areas";
import { BlockBuilder, DATE_FORMAT, PERCENT_FORMAT } from "../cells/block-builder";
import { callText, quoted } from "../cells/formula-text";
import type { Entry } from "../workbook";
import { headings, type Sample, SAMPLE_DATE } from "./sample";

const MARKETS = [
  ["ACME", "USD", 100, 0.25, 0.04, 0.01],
  ["BOREAL", "USD", 42.5, 0.38, 0.04, 0],
] as const;

const COLUMNS = [
  "id",
  "underlying",
  "product",
  "quantity",
  "type",
  "strike",
  "expiry",
  "kind",
  "barrier",
  "knockOut",
  "shares",
  "gearing",
];
const TRADES: readonly (readonly Cell[])[] = [
  ["T1", "ACME", "ACCUMULATOR", -1, null, 90, "2026-12-16", null, null, 105, 500, 2],
  ["T2", "ACME", "BARRIER", 20_000, "call", 100, "2026-09-18", "up-out", 130],
  ["T3", "ACME", "VANILLA", -15_000, "put", 95, "2026-12-18"],
  ["T4", "BOREAL", "DECUMULATOR", -1, null, 48, "2026-09-16", null, null, 40, 1000, 2],
  ["T5", "BOREAL", "AMERICAN", 30_000, "put", 40, "2027-03-19"],
  ["T6", "BOREAL", "BARRIER", -25_000, "put", 42, "2026-12-18", "down-in", 34],
];
const SPOT_SHIFTS = ["-20%", "-10%", "-5%", "0%", "5%", "10%", "20%"];
/** With rows to spare for more trades. */
const [REPORT_ROWS, REPORT_COLUMNS] = [16, 13];
const MONEY = "#,##0";

function input(value: Cell, format?: string): Entry {
  return { value, format, style: "input" };
}

function tradeRow(trade: readonly Cell[]): Entry[] {
  return COLUMNS.map((column, i) =>
    column === "expiry"
      ? input(dateReadings(String(trade[i]))[0], DATE_FORMAT)
      : input(trade[i] ?? null, column === "quantity" ? MONEY : undefined),
  );
}

export const DESK_RISK_SAMPLE: Sample = {
  name: "Desk risk",
  summary: "A blotter, its report and a spot ladder",
  widths: [80, 95, 125, 125, 90, 75, 90, 75, 80, 80, 70, 70],
  build(origin, settings) {
    const sheet = new BlockBuilder(origin);
    sheet.add([
      [{ value: "Desk risk", style: "title" }],
      [{ value: "A made-up book on made-up names. Insert a row among the trades to add one.", style: "note" }],
      [],
    ]);
    const date = sheet.line("Date", input(dateReadings(SAMPLE_DATE)[0], DATE_FORMAT));
    sheet.add([headings(["name", "currency", "spot", "vol", "rate", "yield", "market"], "market")]);
    const markets = addressOf(areaAt(offset(sheet.next, 0, 5), MARKETS.length), origin.sheet);
    for (const facts of MARKETS) {
      const [name, currency, spot, vol, rate, dividendYield] = facts.map((_, i) =>
        addressOf(offset(sheet.next, 0, i - 1), origin.sheet),
      );
      const terms = `"name="&${name}&"; currency="&${currency}`;
      const formula = `=${callText("MARKET.CREATE", { spot, vol, rate, dividendYield, valuationDate: date, terms })}`;
      sheet.add([
        [
          ...facts.map((fact, i) => input(fact, i > 2 ? PERCENT_FORMAT : undefined)),
          { formula },
          { value: "One text", style: "note" },
        ],
      ]);
    }
    sheet.skip();
    const trades = sheet.add([headings(COLUMNS), ...TRADES.map(tradeRow)]);
    sheet.skip();

    const spotShifts = `{${SPOT_SHIFTS.map(quoted).join(",")}}`;
    sheet.add([[{ value: "The book's value at other spots", style: "result" }]]);
    sheet.spill(
      `=${callText("RISK.LADDER", { trades, markets, spotShifts, settings })}`,
      SPOT_SHIFTS.length + 1,
      MARKETS.length + 2,
      (row, column) => (row === 0 ? { style: "column" } : { format: column === 0 ? "0%" : MONEY }),
    );
    sheet.skip();
    // Last, so that it has room to grow with the blotter.
    sheet.add([[{ value: "Report", style: "result" }]]);
    const measures = quoted("price, delta, gamma, vega");
    sheet.spill(
      `=${callText("RISK.REPORT", { trades, markets, measures, settings })}`,
      REPORT_ROWS,
      REPORT_COLUMNS,
      (row) => (row === 0 ? { style: "column" } : { style: "figure", format: MONEY }),
    );
    return sheet.build();
  },
};
