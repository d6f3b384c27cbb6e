// The report as one page with no script and no outside file.
import escape from "escape-html";
import type { Cell } from "../../src/text/values";
import { heatMap, ladderChart } from "./charts";
import { styleOf } from "./measure-styles";
import { isFailed, MARKET_COLUMNS, type Report, type Row } from "./report";
import { STYLE } from "./style";

// A trade is listed as near within this many daily standard deviations, and marked within the second.
const NEAR_DEVIATIONS = 5;
const URGENT_DEVIATIONS = 2;
const WATCH_MEASURES = ["barrierLevel", "barrierPercent", "barrierDeviations", "knockValueJump", "knockDeltaJump"];
const OWED_MEASURES = ["maxSharesOwed", "maxCashOwed"];
const TITLES: Readonly<Record<string, string>> = {
  id: "Id",
  book: "Book",
  underlying: "Underlying",
  product: "Product",
  expiry: "Expiry",
  currency: "Ccy",
  quantity: "Quantity",
  status: "Status",
  name: "Underlying",
  valuationDate: "Date",
  spot: "Spot",
  model: "Model",
};

const WHOLE = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });
const SHORT = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 });
const EXACT = new Intl.NumberFormat("en-US", { maximumFractionDigits: 6 });
const TENTHS = new Intl.NumberFormat("en-US", { minimumFractionDigits: 1, maximumFractionDigits: 1 });

function showNumber(column: string, value: number): string {
  if (column === "barrierPercent" || column === "barrierDeviations") return TENTHS.format(value);
  if (!styleOf(column) || column === "barrierLevel") return EXACT.format(value);
  if (Math.abs(value) < 0.005) return value === 0 || column !== "error" ? "0" : "<0.01";
  return (Math.abs(value) >= 100 ? WHOLE : SHORT).format(value);
}

function cellHtml(column: string, value: Cell): string {
  if (typeof value !== "number" || column === "id") return `<td>${escape(String(value ?? ""))}</td>`;
  const text = showNumber(column, value);
  return `<td class="number${text.startsWith("-") ? " negative" : ""}">${escape(text.replace("-", "−"))}</td>`;
}

function tableHtml(columns: readonly string[], rows: readonly Row[], classOf: (row: Row) => string = () => ""): string {
  const shown = columns.filter((column) => rows.some((row) => row[column] !== "" && row[column] !== undefined));
  const header = shown.map((column) => {
    const isNumber = column !== "id" && column !== "expiry" && rows.some((row) => typeof row[column] === "number");
    return `<th${isNumber ? ' class="number"' : ""}>${escape(styleOf(column)?.title ?? (Object.hasOwn(TITLES, column) ? TITLES[column] : column))}</th>`;
  });
  const body = rows.map((row) => {
    const note = row.note ? `<tr class="note"><td colspan="${shown.length}">${escape(String(row.note))}</td></tr>` : "";
    return `<tr class="${classOf(row)}${note && " noted"}">${shown.map((column) => cellHtml(column, row[column])).join("")}</tr>${note}`;
  });
  return `<div class="scroll"><table><thead><tr>${header.join("")}</tr></thead><tbody>\n${body.join("\n")}\n</tbody></table></div>`;
}

function totalsHtml({ totals, measures }: Report): string {
  const byCurrency = [...totals].sort((a, b) => String(a.currency).localeCompare(String(b.currency)));
  const rows = byCurrency.map((row) => ({
    ...row,
    isSum: row.underlying === "",
    underlying: row.underlying || `All ${row.currency}`,
  }));
  return `<h2>Totals</h2>
<p>In each market's currency. Delta is in shares, cash gamma is for a 1% move, vega for one point and theta for one day.</p>
${tableHtml(["underlying", "currency", ...measures], rows, (row) => (row.isSum ? "sum" : ""))}`;
}

function nearHtml({ trades, measures, markets }: Report): string {
  if (!measures.includes("barrierDeviations")) return "";
  const spots = new Map(markets.map(({ name, spot }) => [name, spot]));
  const near = trades
    .filter(({ barrierDeviations }) => typeof barrierDeviations === "number" && barrierDeviations <= NEAR_DEVIATIONS)
    .sort((a, b) => Number(a.barrierDeviations) - Number(b.barrierDeviations))
    .map((row) => ({ ...row, spot: spots.get(String(row.underlying)) ?? "", note: "" }));
  const columns = ["id", "underlying", "product", "currency", "spot", ...WATCH_MEASURES, "price"];
  return `<h2>Near a barrier</h2>
<p>${near.length ? `Within ${NEAR_DEVIATIONS} daily standard deviations, nearest first. Shaded rows are within ${URGENT_DEVIATIONS}.` : `No trade is within ${NEAR_DEVIATIONS} daily standard deviations of a barrier.`}</p>
${near.length ? tableHtml(columns, near, (row) => (Number(row.barrierDeviations) <= URGENT_DEVIATIONS ? "urgent" : "")) : ""}`;
}

function scenariosHtml({ scenarios, scenarioFailures }: Report): string {
  if (scenarios.length === 0) return "";
  const figures = scenarios.map(
    (table) => `<figure><h3>${escape(table.title)}</h3><div>${ladderChart(table)}${heatMap(table)}</div></figure>`,
  );
  const failures = scenarioFailures.map(
    ([id, message]) => `<div class="alert">${escape(id)} is left out of the scenarios: ${escape(message)}</div>`,
  );
  return `<h2>Spot and vol scenarios</h2>
<p>The change in value, by full revaluation. The lines move the spot alone, and the tables move vols too.</p>
${failures.join("\n")}${figures.join("\n")}`;
}

function tradesHtml({ trades, columns, measures }: Report): string {
  const carried = columns.slice(columns.indexOf("note") + 1);
  const values = measures.filter(
    (measure) =>
      ![...WATCH_MEASURES, ...OWED_MEASURES].includes(measure) &&
      !(measure === "gamma" && measures.includes("cashGamma")) &&
      !(measure === "delta" && measures.includes("cashDelta")),
  );
  const classOf = (row: Row): string =>
    isFailed(row) ? "error" : row.status !== "live" && row.price === 0 ? "over" : "";
  return `<h2>Trades</h2>
<p>Figures are for the whole position. The error is the estimated numerical error of the value, not model risk.</p>
${tableHtml(["id", "book", "underlying", "product", "expiry", "quantity", "status", "currency", ...values, ...carried], trades, classOf)}`;
}

export function toHtml(report: Report): string {
  const { trades, markets, settings } = report;
  const failed = trades.filter(isFailed).length;
  const dates = [...new Set(markets.map(({ valuationDate }) => valuationDate).filter(Boolean))].sort().join(", ");
  const facts = [
    dates && `Valued on ${dates}`,
    `${WHOLE.format(trades.length)} ${trades.length === 1 ? "trade" : "trades"}`,
    `${trades.filter(({ status }) => status === "live").length} live`,
    settings && `Settings: ${escape(settings)}`,
  ];
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Risk report ${dates}</title><style>${STYLE}</style></head><body>
<h1>Risk report</h1><p>${facts.filter(Boolean).join(" · ")}</p>
${failed ? `<div class="alert"><b>${failed} of ${trades.length} trades could not be priced.</b> The totals that lack them are marked, and each one's cause is under Trades.</div>` : ""}
${totalsHtml(report)}
${nearHtml(report)}
${scenariosHtml(report)}
${tradesHtml(report)}
<h2>Markets</h2>
${tableHtml(MARKET_COLUMNS, markets)}
</body></html>
`;
}
