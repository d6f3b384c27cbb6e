import { evaluateFormula } from "../../functions/formula";
import { evaluateJob, type Job } from "../../functions/job";

/** A formula's outermost call, with its arguments worked out, as a host would pass them. */
export function lastJobOf(formula: string): Job {
  const jobs: Job[] = [];
  evaluateFormula(formula, { call: (job) => (jobs.push(job), evaluateJob(job)) });
  return jobs[jobs.length - 1];
}

export const asGrid = (value: any): any[][] => (Array.isArray(value) ? value : [[value]]);
