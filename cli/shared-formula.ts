import type { Value } from "../functions/cells/table";
import { evaluateFormula, type FormulaScope } from "../functions/formula";
import { type Job, prepareJob } from "../functions/job";
import type { Pool } from "../functions/pool/pool";
import { withWaitingCalls } from "../functions/waiting";
import { VolcellError } from "../src/text/errors";

/** Evaluates a formula on this thread, and shares only its large calls among the pool's workers. */
export function evaluateShared(formula: string, ranges: FormulaScope["ranges"], pool: Pool): Promise<Value> {
  async function share(job: Job): Promise<Value> {
    const outcome = await pool.run(job);
    if ("error" in outcome) throw new VolcellError(outcome.message);
    return outcome.value;
  }
  return withWaitingCalls(
    (call) => evaluateFormula(formula, { ranges, call }),
    (job) => {
      const prepared = prepareJob(job);
      return prepared.count() > 1 ? share(job) : prepared.whole();
    },
  );
}
