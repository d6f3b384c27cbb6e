import { readFileSync } from "node:fs";
import { createNodePool } from "../../cli/node-pool";
import { evaluateJob, type Job } from "../../functions/job";
import type { Pool } from "../../functions/pool/pool";
import { median } from "../../src/math/lists";
import type { Cell } from "../../src/text/values";
import type { Suite } from "../suite";

const MEASURES = "price, delta, gamma, vega";
// For each worker. Code that runs once a trade is still being compiled after thousands.
const WARM_UP_TRADES = 5000;
const RUNS = 5;
const HEADER = ["id", "underlying", "product", "type", "strike", "expiry", "kind", "barrier", "shares", "gearing"];

/** Accumulators and barriers by turns, all different. */
function bookOf(count: number): Cell[][] {
  return Array.from({ length: count }, (_, i) => {
    const [a, b] = [(i * 0.618034) % 1, (i * 0.754878) % 1];
    const expiry = `${3 + (i % 10)}M`;
    return i % 2
      ? [i, "SX5E", "BARRIER", "call", 2600 + 300 * a, expiry, "up-out", 3100 + 400 * b, null, null]
      : [i, "SX5E", "ACCUMULATOR", null, 2250 + 300 * a, expiry, null, 2830 + 200 * b, 10, 2];
  });
}

function alone([, , product, type, strike, expiry, kind, barrier, shares, gearing]: Cell[], market: string): Job {
  const terms =
    product === "BARRIER" ? [type, strike, expiry, kind, barrier] : [strike, barrier, expiry, shares, gearing];
  return { name: `${product}.PRICE`, args: [market, ...terms, null, MEASURES] };
}

async function elapsedMs(run: () => unknown): Promise<number> {
  const start = performance.now();
  await run();
  return performance.now() - start;
}

export const riskSuite: Suite = {
  name: "risk",
  async run() {
    const [market] = readFileSync("examples/markets.txt", "utf8").split("\n");
    const report = (count: number): Job => ({
      name: "RISK.REPORT",
      args: [[HEADER, ...bookOf(count)], market, MEASURES],
    });
    let peakBytes = 0;
    async function reportMs(pool: Pool, count: number): Promise<number> {
      const job = report(count);
      return elapsedMs(async () => {
        const outcome = await pool.run(job, {
          onProgress: () => (peakBytes = Math.max(peakBytes, process.memoryUsage.rss())),
        });
        if ("error" in outcome || JSON.stringify(outcome).includes("INCOMPLETE"))
          throw new Error("The benchmark's book did not price whole");
      });
    }
    /** A new pool's first report, and then the median of its later ones. */
    async function firstAndWarmMs(pool: Pool, workers: number): Promise<number[]> {
      const firstMs = await reportMs(pool, 1000);
      await reportMs(pool, WARM_UP_TRADES * workers);
      const times: number[] = [];
      while (times.length < RUNS) times.push(await reportMs(pool, 1000));
      return [firstMs, median(times)];
    }
    evaluateJob(report(1000));
    const aloneMs = await elapsedMs(() => bookOf(1000).forEach((trade) => evaluateJob(alone(trade, market))));
    const bookMs = await elapsedMs(() => evaluateJob(report(1000)));
    const [one, two] = [1, 2].map((size) => createNodePool({ size, cacheCharacters: 0 }));
    const [oneFirstMs, oneMs] = await firstAndWarmMs(one, 1);
    one.close();
    const [twoFirstMs, twoMs] = await firstAndWarmMs(two, 2);
    const largeMs = await reportMs(two, 10_000);
    two.close();
    return [
      { work: "1,000 local-vol trades in a report, against each alone", ms: bookMs, peerMs: aloneMs, bar: 1 },
      { work: "On two workers, against one", ms: twoMs, peerMs: oneMs, bar: 1.8 },
      { work: "The same from cold, while the compiler wants a core too", ms: twoFirstMs, peerMs: oneFirstMs },
      {
        work: "10,000 trades, against 11 times 1,000",
        ms: largeMs,
        peerMs: 11 * twoMs,
        bar: 1,
        note: `${Math.round(peakBytes / 2 ** 20)} MB at most`,
      },
    ];
  },
};
