// A host's time limit on one call. It only ever refuses: a price never depends on the host or on its clock.
import { VolcellError } from "../text/errors";

export interface Budget {
  /** The limit in words, as the end of "more than ...". */
  readonly limit: string;
  /** Seconds left, at the speed of one core of a desktop machine. */
  secondsLeft(): number;
}

/** Seconds. A loop's first steps also pay for compiling, so they say little about the rest. */
const LEAST_SAMPLE = 0.5;

let current: { readonly budget: Budget; refusal?: VolcellError } | undefined;

/** A refusal fails the whole call, even if `run` caught it: a report that lacked a trade would differ by host. */
export function withBudget<Result>(budget: Budget, run: () => Result): Result {
  const outer = current;
  const own: typeof current = { budget };
  current = own;
  try {
    const result = run();
    if (own.refusal) throw own.refusal;
    return result;
  } finally {
    current = outer;
  }
}

/**
 * Call before each long solve, with a rough estimate of its seconds on one core and the settings that would shorten
 * it. It does nothing on hosts with no time limit.
 */
export function expectWork(seconds: number, settings: string): void {
  if (current === undefined || (!current.refusal && seconds <= current.budget.secondsLeft())) return;
  throw (current.refusal ??= new VolcellError(
    `${settings}: this call needs more than ${current.budget.limit}. Lower ${settings}, or ask for less in one cell.`,
  ));
}

/** For a loop of `total` like steps. Call the result before each step: it judges the rest by those done so far. */
export function paceWork(total: number, settings: string): (done: number) => void {
  const budget = current?.budget;
  const atStart = budget?.secondsLeft() ?? 0;
  return (done) => {
    const spent = atStart - (budget?.secondsLeft() ?? 0);
    expectWork(done > 0 && spent > LEAST_SAMPLE ? (spent / done) * (total - done) : 0, settings);
  };
}
