// The times at which paths are drawn. Step k ends at node k, and node 0 is today.
import { countAtOrBelow } from "../../math/interpolation";
import { SAME_TIME } from "../../time/clock";

export interface Timeline {
  /** In years, from 0. */
  readonly times: readonly number[];
  /** The times that the random numbers are laid out on: these, or those of the trade before it aged. */
  readonly noiseTimes: readonly number[];
  /** Every so many nodes are those of the timeline that this one refines, and take the same random numbers. */
  readonly stride: number;
}

/** Those after today and up to the horizon, in order and each once. */
export function mergeDates(horizon: number, ...sets: (readonly number[])[]): number[] {
  const inside = sets.flat().filter((time) => time > SAME_TIME && time < horizon - SAME_TIME);
  return [...inside.sort((a, b) => a - b).filter((time, i) => i === 0 || time - inside[i - 1] > SAME_TIME), horizon];
}

/** So many steps, or one for each date if that is more: equal ones between dates, in time to the power `grading`. */
export function spreadSteps(dates: readonly number[], steps: number, grading: number = 1): Timeline {
  const ends = dates.map((date) => date ** grading);
  const spans = ends.map((end, i) => end - (ends[i - 1] ?? 0));
  const counts = spans.map((span) => Math.max(Math.floor((span * (steps - dates.length)) / ends[ends.length - 1]), 1));
  for (let left = steps - counts.reduce((sum, count) => sum + count); left > 0;) {
    const lengths = spans.map((span, i) => span / counts[i]);
    const order = spans.map((_, i) => i).sort((a, b) => lengths[b] - lengths[a]);
    // Only steps over two thirds of the longest, so that a short gap is not cut before a long one is cut twice.
    for (const i of order.slice(0, left).filter((i) => lengths[i] > (2 / 3) * lengths[order[0]])) {
      counts[i]++;
      left--;
    }
  }
  const times = [0];
  dates.forEach((date, i) => {
    for (let k = counts[i] - 1; k > 0; k--) times.push((ends[i] - (spans[i] * k) / counts[i]) ** (1 / grading));
    times.push(date);
  });
  return { times, noiseTimes: times, stride: 1 };
}

/** Each step cut in two, on the same Brownian paths. */
export function halved({ times: coarse, stride }: Timeline): Timeline {
  const times = coarse.flatMap((time, i) => (i === 0 ? [time] : [(coarse[i - 1] + time) / 2, time]));
  return { times, noiseTimes: times, stride: 2 * stride };
}

/** The timeline `years` later. Steps up to a date that has passed are dropped; those up to the next are squeezed. */
export function aged(timeline: Timeline, dates: readonly number[], years: number): Timeline {
  if (years < SAME_TIME) return timeline;
  const passed = countAtOrBelow(dates, years + SAME_TIME);
  const [last, next] = [dates[passed - 1] ?? 0, dates[passed]];
  const times = timeline.times
    .filter((time) => time >= last)
    .map((time) => (time < next ? ((time - last) * (next - years)) / (next - last) : time - years));
  return { ...timeline, times };
}

/** The last node at or before this time. */
export function nodeAt(times: readonly number[], time: number): number {
  return countAtOrBelow(times, time + SAME_TIME) - 1;
}
