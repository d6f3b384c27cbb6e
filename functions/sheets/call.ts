// A cell's call in Google Sheets: one cold start, on one thread, with 30 seconds.
import { withBudget } from "../../src/methods/budget";
import type { Value } from "../cells/table";
import { evaluateJob, toFailure } from "../job";
import { type SheetsValue, valueReader } from "./values";

/** Of the 30, some go to loading the script and passing its result. */
const USABLE_SECONDS = 27;
/** How many times slower than a desktop Google's servers are taken to be. It is a guess, not a measurement. */
const SLOWNESS = 2;

/** Sheets shows a thrown error as #ERROR!, with its message. */
export function callFunction(name: string, args: ArrayLike<SheetsValue>): Value {
  const deadline = Date.now() + 1000 * USABLE_SECONDS;
  const budget = {
    limit: "the 30 seconds that Google Sheets gives a cell",
    secondsLeft: () => (deadline - Date.now()) / 1000 / SLOWNESS,
  };
  const job = { name, args: Array.from(args, valueReader()) };
  try {
    return withBudget(budget, () => evaluateJob(job));
  } catch (error) {
    throw new Error(toFailure(error).message, { cause: error });
  }
}
