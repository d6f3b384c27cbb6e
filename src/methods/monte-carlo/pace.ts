// How long steps may be. A scheme of weak order 2 has a bias that goes as the square of how much the vol changes within
// a step, so its steps are short where the local vol is uneven: under an equity skew, in the first weeks.
import { interpolate } from "../../math/interpolation";
import { lastOf, sum } from "../../math/lists";
import type { PathModel } from "./model";
import { type Clock, mergeDates } from "./timeline";

// The vol is probed over spans that each end at most this many times later than they start, from this share of the first break.
const [PROBE_RATIO, FIRST_PROBE] = [1.5, 0.1];
// A fitted surface is at its most uneven just beside its expiries. These are shares of the way between two.
const PROBE_SHARES = [0.03, 0.15, 0.5, 0.85, 0.97];
const MOST_CUT_BREAKS = 40;

export interface Demand {
  /** Steps that are taken however even the vol is. They are even in time to the power `grading`. */
  readonly least: number;
  readonly grading: number;
  /** The unevenness that one step may hold, and the most steps that it may add. */
  readonly aStep: number;
  readonly most: number;
}

export interface Pace {
  /** Counts steps. */
  readonly clock: Clock;
  /** The steps that unevenness asked for, over the most that it may add. */
  readonly shortfall: number;
}

function probeTimes(model: PathModel, horizon: number, { least, grading }: Demand): number[] {
  const breaks = mergeDates(horizon, model.breaks);
  const first = Math.min(FIRST_PROBE * breaks[0], horizon / least ** (1 / grading));
  const rungs = Math.ceil(Math.log(horizon / first) / Math.log(PROBE_RATIO));
  const ladder = Array.from({ length: rungs }, (_, i) => horizon / PROBE_RATIO ** (i + 1));
  const cuts = breaks
    .slice(1, MOST_CUT_BREAKS)
    .flatMap((end, i) => PROBE_SHARES.map((share) => breaks[i] + share * (end - breaks[i])));
  return [0, ...mergeDates(horizon, breaks, ladder, cuts)];
}

export function paceOf(model: PathModel, horizon: number, demand: Demand): Pace {
  const { least, grading, aStep, most } = demand;
  const times = probeTimes(model, horizon, demand);
  const ends = times.slice(1);
  // Ripples narrower than the shortest step that we could afford do not count.
  const wanted = ends.map((to, i) => ((model.unevenness?.(times[i], to, to / most) ?? 0) * (to - times[i])) / aStep);
  const shortfall = sum(wanted) / most;
  // Where not all can be had, early steps give way: they are short already, and carry little of the variance.
  const share = most / sum(wanted.map((steps, i) => steps * Math.sqrt(ends[i])));
  const added = [0];
  wanted.forEach((steps, i) =>
    added.push(lastOf(added) + steps * (shortfall > 1 ? Math.min(share * Math.sqrt(ends[i]), 1) : 1)),
  );
  const ticks = added.map((steps, i) => steps + least * (times[i] / horizon) ** grading);
  return {
    clock: {
      at: (time) => interpolate(times, ticks, time, 2).value,
      timeAt: (tick) => interpolate(ticks, times, tick, 2).value,
    },
    shortfall,
  };
}
