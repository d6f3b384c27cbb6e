// The path of a spot that follows its forward.
import { lastOf } from "../math/lists";
import { type Carry, forward, logGrowth } from "./carry";

/** A stretch of time with steady rates and no dividend, over which the spot grows from `spot` at `drift` a year. */
interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly spot: number;
  readonly drift: number;
}

/** From today to the last of `ends`, with a cut at each of them. */
export function stretchesOf(carry: Carry, ends: readonly number[]): Stretch[] {
  const changes = [...carry.dividends.map(([time]) => time), ...carry.rate.times, ...carry.dividendYield.times];
  const cuts = [...new Set([0, ...ends, ...changes.filter((time) => time > 0 && time < lastOf(ends))])];
  cuts.sort((a, b) => a - b);
  return cuts.slice(1).map((end, i) => {
    const start = cuts[i];
    return {
      start,
      end,
      spot: forward(carry, start),
      drift: (logGrowth(carry, end) - logGrowth(carry, start)) / (end - start),
    };
  });
}
