// A host's time limit on one call. It only ever refuses: a price never depends on the host or on its clock.
import { showNumber, VolcellError } from "../text/errors";

export interface Budget {
  /** The limit in words, as the end of "more than ...". */
  readonly limit: string;
  /** Seconds left, at the speed of one core of a desktop machine. */
  secondsLeft(): number;
}

let current: Budget | undefined;

export function withBudget<Result>(budget: Budget, run: () => Result): Result {
  const outer = current;
  current = budget;
  try {
    return run();
  } finally {
    current = outer;
  }
}

/**
 * Call before each long solve, with a rough estimate of its seconds on one core and the settings that would shorten
 * it. It does nothing on hosts with no time limit.
 */
export function expectWork(seconds: number, settings: string): void {
  if (current === undefined || seconds <= current.secondsLeft()) return;
  throw new VolcellError(
    `${settings}: this call needs more than ${current.limit} (about ${showNumber(seconds, 2)} s for its next step). Lower ${settings}, or ask for fewer measures.`,
  );
}
