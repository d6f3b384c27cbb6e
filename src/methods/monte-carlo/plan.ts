// Which steps to take. Where steps are biased and ours to choose, every path is run on a timeline and on its halves,
// and the two are extrapolated (Talay and Tubaro 1990). The standard error is that of the extrapolated price.
import type { Accuracy } from "../engine";
import type { PathModel } from "./model";
import type { PathOptions } from "./options";
import type { PathProblem } from "./problem";
import { halved, mergeDates, spreadSteps, type Timeline } from "./timeline";

/** The coarser steps of an extrapolation, for a year. They grow with the root of longer times. */
const EXTRAPOLATED_STEPS: Readonly<Record<Accuracy, number>> = { fast: 20, standard: 40, precise: 100 };
/** For an estimator that is given as it is. */
const PLAIN_STEPS: Readonly<Record<Accuracy, number>> = { fast: 100, standard: 250, precise: 1000 };
// Dates this many times denser than the coarser steps leave no bias worth extrapolating.
const DENSE = 3;
const MOST_ROUGHNESS = 6;
// Steps even in the root of time, as hits crowd at the start where a barrier is near.
const HIT_GRADING = 0.5;
// A table of local vols or the terms of a fixing, for one step, cost about as much as so many paths.
const SET_UP_PATHS = 2000;
const LOOKING_NANOSECONDS = 3;
const JUMP_NANOSECONDS = 60;

export interface Plan {
  /** The times that are nodes whatever the steps. */
  readonly dates: readonly number[];
  /** The price is the weighted sum over these. The finest is last. */
  readonly runs: readonly { readonly timeline: Timeline; readonly weight: number }[];
  readonly unbiased: boolean;
}

function planOf(dates: readonly number[], timeline: Timeline, order?: number, unbiased: boolean = false): Plan {
  if (order === undefined) return { dates, runs: [{ timeline, weight: 1 }], unbiased };
  const excess = 1 / (2 ** order - 1);
  const runs = [
    { timeline, weight: -excess },
    { timeline: halved(timeline), weight: 1 + excess },
  ];
  return { dates, runs, unbiased };
}

export function planSteps(problem: PathProblem, model: PathModel, options: PathOptions, accuracy: Accuracy): Plan {
  const { between } = problem;
  const horizon = problem.dates[problem.dates.length - 1];
  const given = options.timeSteps ?? model.steps ?? problem.steps;
  const romberg = between === "half-order" ? 0.5 : undefined;
  const bridges = model.exact === "bridges";
  const unbiased = between === undefined ? model.exact !== "no" : between === "bridge" && bridges;
  const dates = mergeDates(horizon, problem.dates, model.dates, given === undefined ? model.breaks : []);
  if (given !== undefined) return planOf(dates, spreadSteps(dates, given), romberg, unbiased);
  if (unbiased) return planOf(dates, spreadSteps(dates, 0), undefined, true);
  if (between === "plain" || romberg) return planOf(dates, spreadSteps(dates, PLAIN_STEPS[accuracy]), romberg);

  const roughness = Math.min(Math.max(model.roughness?.(horizon) ?? 1, Math.sqrt(horizon), 1), MOST_ROUGHNESS);
  const steps = Math.ceil(EXTRAPOLATED_STEPS[accuracy] * roughness);
  const gaps = dates.map((date, i) => (date - (dates[i - 1] ?? 0)) / horizon);
  // The mean length of the gap that a moment falls in, as a share of the horizon.
  const usualGap = gaps.reduce((sum, gap) => sum + gap * gap, 0);
  const { leastStepsAGap } = model;
  if (between === undefined && !leastStepsAGap && usualGap * steps * DENSE < 1)
    return planOf(dates, spreadSteps(dates, 0));
  const enough = gaps.reduce((sum, gap) => sum + Math.max(Math.round(gap * steps), leastStepsAGap ?? 1), 0);
  if (between !== "timed") return planOf(dates, spreadSteps(dates, enough), 1);
  return planOf(dates, spreadSteps(dates, 2 * enough, HIT_GRADING), bridges ? undefined : 1);
}

/** The rough seconds that so many paths take on one core. */
export function secondsFor({ runs, dates }: Plan, problem: PathProblem, model: PathModel, paths: number): number {
  const steps = runs.reduce((sum, { timeline }) => sum + timeline.times.length - 1, 0);
  const aStep = model.nanoseconds + (problem.nanoseconds ?? LOOKING_NANOSECONDS);
  const jumps = (model.jumpsAYear ?? 0) * dates[dates.length - 1] * runs.length;
  return 1e-9 * (paths + SET_UP_PATHS) * ((steps + 1) * aStep + jumps * JUMP_NANOSECONDS);
}
