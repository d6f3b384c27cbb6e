// What the hosts add to a price: a cold start in Apps Script, and a pool that runs all day.
import { execFileSync } from "node:child_process";
import { createNodePool } from "../../cli/node-pool";
import { evaluateFormula } from "../../functions/formula";
import { median } from "../../src/math/lists";
import { runMixedCalls } from "../mixed-calls";
import type { BenchRow, Suite } from "../suite";

const COLD_BUDGET_MS = 150;
const COLD_RUNS = 7;
const CALLS = 10_000;
const MEGABYTE = 2 ** 20;

/** Loads the built files into a bare context and makes one call, in a process that has compiled nothing of ours. */
const COLD_START = `
  const fs = require("node:fs"), vm = require("node:vm");
  const [name, ...args] = JSON.parse(process.argv[1]);
  const sources = ["engine", "functions", "menu"].map((file) => fs.readFileSync("dist/sheets/" + file + ".js", "utf8"));
  const start = performance.now();
  const script = vm.createContext(vm.constants.DONT_CONTEXTIFY);
  for (const source of sources) vm.runInContext(source, script);
  script[name](...args);
  console.log(performance.now() - start);`;

function coldMs(...call: unknown[]): number {
  const once = (): number => Number(execFileSync(process.execPath, ["-e", COLD_START, JSON.stringify(call)]));
  return median(Array.from({ length: COLD_RUNS }, once));
}

function coldRows(): BenchRow[] {
  const market = evaluateFormula("MARKET.CREATE(100, 0.25, 0.03)");
  const budget = { peerMs: COLD_BUDGET_MS, note: "against a budget, not a peer" };
  return [
    {
      work: "Sheets, cold: loading and a vanilla",
      ms: coldMs("VANILLA_PRICE", market, "call", 100, 1),
      ...budget,
      bar: 1,
    },
    {
      work: "Sheets, cold: loading and a daily accumulator",
      ms: coldMs("ACCUMULATOR_PRICE", market, 90, 105, 1, 1, 2),
      ...budget,
    },
  ];
}

/** Three rounds: the first starts the workers, grows their heaps and fills the cache. */
async function memoryRows(): Promise<BenchRow[]> {
  // A cache that is full early, so that any growth is a leak.
  const pool = createNodePool({ cacheCharacters: 100_000 });
  const rows: BenchRow[] = [];
  for (const round of [0, 1, 2]) {
    const start = performance.now();
    await runMixedCalls(pool, round * CALLS, (round + 1) * CALLS);
    const ms = performance.now() - start;
    globalThis.gc?.();
    const { heapUsed, rss } = process.memoryUsage();
    const note = `heap ${(heapUsed / MEGABYTE).toFixed(1)} MB, all threads ${(rss / MEGABYTE).toFixed(0)} MB`;
    rows.push({ work: `10,000 ${round ? "more " : ""}calls, with refusals and cancels`, ms, note });
  }
  pool.close();
  return rows;
}

export const hostsSuite: Suite = { name: "hosts", run: async () => [...coldRows(), ...(await memoryRows())] };
