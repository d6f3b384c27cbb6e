import { createNodePool } from "../../cli/node-pool";
import { evaluateFormula } from "../../functions/formula";
import type { Pool } from "../../functions/pool/pool";
import { useKernelBuild } from "../../src/kernels/load";
import { runPeer } from "../peer";
import type { BenchRow, Suite } from "../suite";
import { byTurnsMs, formulaMs } from "../timing";
import { SLICES } from "./accumulator";

/** As in peer/monte-carlo.py. */
const [PEER_PATHS, STEPS] = [8192, 360];
const PATHS = 65_536;
const LARGE_PATHS = 2 ** 20;
const MEGABYTE = 2 ** 20;

const FLAT = "MARKET.CREATE(100, 0.25, 0.03)";

function barrier(paths: number): string {
  return `BARRIER.MC(${FLAT}, "call", 100, 1, "up-out", 130, , "price, error", "paths=${paths}; timeSteps=${STEPS}")`;
}

function oneCoreRows(): BenchRow[] {
  const peer = runPeer("monte-carlo");
  const peerMs = peer.barrier && (peer.barrier.ms * PATHS) / PEER_PATHS;
  const pathsRow = (work: string, formula: string, bar?: number): BenchRow => {
    const ms = formulaMs(formula);
    return { work, ms, peerMs, bar, note: `${((1e6 * ms) / (PATHS * STEPS)).toFixed(1)} ns a path-step` };
  };
  // A knock-out so far off that no block of paths ends early.
  const accumulator = `ACCUMULATOR.MC(MODEL.SVI(MARKET.CREATE(100, , 0.04, 0.019), ${SLICES}), 88, 130, 1, 500, 2, "fixings=${STEPS}; period=30", , "paths=${PATHS}")`;
  const put = 'AMERICAN.LSM(MARKET.CREATE(36, 0.2, 0.06), "put", 40, 1, , , "paths=100000; timeSteps=50")';
  const rows = [
    pathsRow("65,536 Sobol barrier paths of 360 steps (the peer's 8,192, scaled)", barrier(PATHS), 30),
    pathsRow("The same of a daily accumulator under SVI local vol", accumulator, 20),
    {
      work: "Longstaff-Schwartz put, 50 dates, 100,000 + 100,000 paths",
      ms: formulaMs(put),
      peerMs: peer.put?.ms,
      bar: 20,
      note: `${Number(evaluateFormula(put)).toFixed(4)}, and the peer ${peer.put?.value.toFixed(4) ?? "absent"}`,
    },
  ];
  useKernelBuild("scalar");
  rows.push(pathsRow("The barrier paths without SIMD", barrier(PATHS)));
  useKernelBuild("simd");
  return rows;
}

function memoryRow(): BenchRow {
  const residentAfter = (paths: number): string => {
    evaluateFormula(barrier(paths));
    globalThis.gc?.();
    return `${(process.memoryUsage().rss / MEGABYTE).toFixed(0)} MB`;
  };
  const before = residentAfter(PEER_PATHS);
  const start = performance.now();
  const after = residentAfter(LARGE_PATHS);
  return {
    work: "1,048,576 barrier paths",
    ms: performance.now() - start,
    note: `${after}, and ${before} after 8,192`,
  };
}

async function workersRow(): Promise<BenchRow> {
  const settings = `paths=${LARGE_PATHS}; timeSteps=${STEPS}`;
  const args = [evaluateFormula(FLAT), "call", 100, 1, "up-out", 130, null, null, settings];
  async function price(pool: Pool): Promise<void> {
    const outcome = await pool.run({ name: "BARRIER.MC", args });
    if ("error" in outcome) throw new Error(outcome.message);
  }
  const pools = [1, 2].map((size) => createNodePool({ size, cacheCharacters: 0 }));
  const [peerMs, ms] = await byTurnsMs(pools.map((pool) => () => price(pool)));
  for (const pool of pools) pool.close();
  return { work: "The same on two workers", ms, peerMs, bar: 1.7, note: "against one worker, not a peer" };
}

export const monteCarloSuite: Suite = {
  name: "monte-carlo",
  run: async () => [...oneCoreRows(), memoryRow(), await workersRow()],
};
