// A long day's calls: mostly prices that differ, with refusals and cancels among them.
import { evaluateJob, type Job, type Outcome } from "../functions/job";
import type { Pool } from "../functions/pool/pool";

const BATCH = 250;

export const isRefused = (call: number): boolean => call % 10 === 3;
export const isCancelled = (call: number): boolean => call % 10 === 7 || isLong(call);
/** Seconds of work, so its cancel has to end a worker. */
const isLong = (call: number): boolean => call % 2000 === 0;

function mixedJob(call: number): Job {
  const market = evaluateJob({ name: "MARKET.CREATE", args: [100 + call / 1000, 0.25, 0.03] });
  if (isRefused(call)) return { name: "VANILLA.PRICE", args: [market, "call", -call, 1] };
  if (call % 4 !== 0) return { name: "VANILLA.PRICE", args: [market, "put", 100, 1, null, "price, delta"] };
  const sizes = isLong(call) ? "spaceSteps=20000; timeSteps=100000" : `spaceSteps=${50 + (call % 200)}; timeSteps=50`;
  return { name: "ACCUMULATOR.FD", args: [market, "90%", "105%", "1M", 1, 2, null, "price", sizes] };
}

/** Runs calls `from` up to `to` in batches, as a recalculation sends them. */
export async function runMixedCalls(
  pool: Pool,
  from: number,
  to: number,
  onOutcome: (outcome: Outcome, call: number) => void = () => {},
): Promise<void> {
  for (let first = from; first < to; first += BATCH) {
    const batch = Array.from({ length: Math.min(BATCH, to - first) }, async (_, i) => {
      const controller = new AbortController();
      const outcome = pool.run(mixedJob(first + i), controller);
      if (isCancelled(first + i)) controller.abort();
      onOutcome(await outcome, first + i);
    });
    await Promise.all(batch);
  }
}
