import { evaluateFormula } from "../../functions/formula";
import { evaluateJob, type Job } from "../../functions/job";

/** A formula's outermost call as a host would pass it, with its arguments worked out, and the source's answer. */
export function outermostCall(formula: string): Job & { value: any } {
  const calls: (Job & { value: any })[] = [];
  const call = (job: Job) => {
    calls.unshift({ ...job, value: evaluateJob(job) });
    return calls[0].value;
  };
  evaluateFormula(formula, { call });
  return calls[0];
}

export const asGrid = (value: any): any[][] => (Array.isArray(value) ? value : [[value]]);
