// Evaluates a formula on this thread, and shares only its large calls among a pool's workers.
import type { Value } from "../functions/cells/table";
import { evaluateFormula, type FormulaScope } from "../functions/formula";
import { type Job, prepareJob } from "../functions/job";
import type { Pool } from "../functions/pool/pool";
import { VolcellError } from "../src/text/errors";

class LargeCall {
  constructor(readonly job: Job) {}
}

/** The evaluator cannot wait, so it stops at each large call and starts again with the results so far. */
export async function evaluateShared(formula: string, ranges: FormulaScope["ranges"], pool: Pool): Promise<Value> {
  const results: Value[] = [];
  for (;;) {
    let calls = 0;
    const call = (job: Job): Value => {
      if (calls === results.length) {
        const prepared = prepareJob(job);
        if (prepared.count() > 1) throw new LargeCall(job);
        results.push(prepared.whole());
      }
      return results[calls++];
    };
    try {
      return evaluateFormula(formula, { ranges, call });
    } catch (stop) {
      if (!(stop instanceof LargeCall)) throw stop;
      const outcome = await pool.run(stop.job);
      if ("error" in outcome) throw new VolcellError(outcome.message);
      results.push(outcome.value);
    }
  }
}
