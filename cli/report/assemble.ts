// Puts a report together from the tables that the RISK functions give.
import { TOTAL_STATUS } from "../../functions/risk/status";
import { decodeMarket, isMarketText } from "../../src/market/text";
import { modelLabel } from "../../src/market/label";
import { VolcellError } from "../../src/text/errors";
import type { Cell, Table } from "../../src/text/values";
import { FIRST_SERIAL, isoDate, LAST_SERIAL } from "../../src/time/dates";
import { isFailed, type MarketSummary, type Report, type Scenarios } from "./report";

function summarize(markets: Table): MarketSummary[] {
  return [...new Set(markets.flat().filter(isMarketText))].flatMap((text) => {
    try {
      const market = decodeMarket(text);
      const { name = "", currency = "", valuationDate, spot } = market;
      return [
        {
          name,
          currency,
          valuationDate: valuationDate === undefined ? "" : isoDate(valuationDate),
          spot,
          model: modelLabel(market),
        },
      ];
    } catch (error) {
      // The trades that need a damaged market say so in their own rows.
      if (error instanceof VolcellError) return [];
      throw error;
    }
  });
}

/** Files give dates as serial numbers, which only a column's title tells from amounts. */
function readable(column: string, cell: Cell): Cell {
  return /date/i.test(column) && typeof cell === "number" && cell >= FIRST_SERIAL && cell <= LAST_SERIAL
    ? isoDate(cell)
    : cell;
}

function readLadder(
  ladder: Table,
  spotShifts: readonly number[],
  volShifts: readonly number[],
): Pick<Report, "scenarios" | "scenarioFailures"> {
  const scenarios: Scenarios[] = [];
  let row = 0;
  for (; typeof ladder[row + 1]?.[0] === "number"; row += spotShifts.length + 1) {
    const pnl = ladder.slice(row + 1, row + 1 + spotShifts.length).map((cells) => cells.slice(1, 1 + volShifts.length));
    scenarios.push({ title: String(ladder[row][0]), spotShifts, volShifts, pnl });
  }
  return {
    scenarios,
    scenarioFailures: ladder.slice(row).map(([id, message]) => [String(id).replace(/^Failed: /, ""), String(message)]),
  };
}

export function assembleReport(
  table: Table,
  markets: Table,
  ladder: Table,
  spotShifts: readonly number[],
  volShifts: readonly number[],
): Report {
  const [header, ...body] = table;
  const columns = header.map((title, i) =>
    header.indexOf(title) === i ? String(title) : `${String(title)} (${i + 1})`,
  );
  const rows = body.map((cells) =>
    Object.fromEntries(columns.map((column, i) => [column, readable(column, cells[i])])),
  );
  const trades = rows.filter(({ status }) => status !== TOTAL_STATUS);
  const { scenarios, scenarioFailures } = readLadder(ladder, spotShifts, volShifts);
  const failed = new Set(trades.filter(isFailed).map(({ id }) => String(id)));
  return {
    columns,
    measures: columns.slice(columns.indexOf("status") + 1, columns.indexOf("note")),
    trades,
    totals: rows.filter(({ status }) => status === TOTAL_STATUS),
    markets: summarize(markets),
    scenarios,
    scenarioFailures: scenarioFailures.filter(([id]) => !failed.has(id)),
  };
}
