import type { Value } from "./cells/table";
import type { Job } from "./job";

class Unfinished {
  constructor(readonly value: Promise<Value>) {}
}

/**
 * Lets an evaluator that cannot wait use calls that answer later. It is stopped at each such call, and started again with
 * the results so far, so it must make the same calls in the same order each time.
 */
export async function withWaitingCalls<Result>(
  evaluate: (call: (job: Job) => Value) => Result,
  run: (job: Job) => Value | Promise<Value>,
): Promise<Result> {
  const results: Value[] = [];
  for (;;) {
    let calls = 0;
    try {
      return evaluate((job) => {
        if (calls === results.length) {
          const value = run(job);
          if (value instanceof Promise) throw new Unfinished(value);
          results.push(value);
        }
        return results[calls++];
      });
    } catch (stop) {
      if (!(stop instanceof Unfinished)) throw stop;
      results.push(await stop.value);
    }
  }
}
