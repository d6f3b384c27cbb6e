// Prices every row of Gobet's tables, or of those whose numbers are given, and fails if any misses.
import { formatValue } from "../../cli/format";
import { compare, GOBET_ROWS, MOST_DEVIATIONS } from "./rows";

const PATHS = 65_536;

const tables = [...new Set(GOBET_ROWS.map(({ table }) => table))];
const asked = process.argv.slice(2).map(Number);
if (asked.some((table) => !tables.includes(table))) {
  console.error(`Name tables from ${tables[0]} to ${tables[tables.length - 1]}, or none for all.`);
  process.exit(1);
}

const gaps: number[] = [];
for (const table of asked.length ? asked : tables) {
  const lines = GOBET_ROWS.filter((row) => row.table === table).map((row) => {
    const { price, error, deviations } = compare(row, PATHS);
    gaps.push(deviations);
    const verdict = Math.abs(deviations) <= MOST_DEVIATIONS ? "" : "MISSED";
    return [row.label, row.figure[0], price, Number(error.toPrecision(2)), deviations.toFixed(1), verdict];
  });
  console.log(`${formatValue([[`Table ${table}`, "figure", "ours", "error", "deviations", ""], ...lines], 5)}\n`);
}
const held = gaps.filter((gap) => Math.abs(gap) <= MOST_DEVIATIONS).length;
const spread = Math.sqrt(gaps.reduce((sum, gap) => sum + gap * gap, 0) / gaps.length);
console.log(
  `${held} of ${gaps.length} within ${MOST_DEVIATIONS} standard errors; root mean square ${spread.toFixed(2)}`,
);
process.exitCode = Number(held < gaps.length);
