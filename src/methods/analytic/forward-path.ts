// Barriers and early exercise where the spot simply follows its forward.
import { type Carry, discount, forward, logGrowth } from "../../market/carry";
import { lastOf } from "../../math/lists";
import { type Barrier, knocks } from "../../products/barrier";
import type { American, Bermudan } from "../../products/early-exercise";
import type { Delivery } from "../../products/rules";
import { payoffLine } from "../../products/vanilla";
import { SAME_TIME } from "../../time/clock";

/** A stretch of time with steady rates and no dividend, over which the spot grows from `spot` at `drift` a year. */
interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly spot: number;
  readonly drift: number;
}

function stretchesOf(carry: Carry, ends: readonly number[]): Stretch[] {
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

/** When the forward first knocks, if it does. */
export function forwardHit(carry: Carry, { corridors, continuous }: Barrier): number | undefined {
  if (!continuous) return corridors.find((corridor) => knocks(corridor, forward(carry, corridor.time)))?.time;
  let next = 0;
  for (const { start, end, spot, drift } of stretchesOf(
    carry,
    corridors.map(({ time }) => time),
  )) {
    while (corridors[next].time < end) next++;
    const corridor = corridors[next];
    if (knocks(corridor, spot)) return start;
    const hit = start + Math.log((drift > 0 ? corridor.upper : corridor.lower) / spot) / drift;
    if (drift !== 0 && hit <= end) return hit;
    if (knocks(corridor, forward(carry, end))) return end;
  }
  return undefined;
}

/** Within a stretch, an American's worth peaks at an end, or where the yield on the spot equals the interest on the strike. */
function americanTimes(carry: Carry, { strike, expiry }: American): number[] {
  return stretchesOf(carry, [expiry]).flatMap(({ start, end, spot, drift }) => {
    const rate = Math.log(discount(carry, start) / discount(carry, end)) / (end - start);
    const peak = start + Math.log((rate * strike) / ((rate - drift) * spot)) / drift;
    const beforeDrop = carry.dividends.some(([time]) => time === end) ? [Math.max(end - 2 * SAME_TIME, 0)] : [];
    return [start, ...(peak > start && peak < end ? [peak] : []), ...beforeDrop, end];
  });
}

/** The best time to exercise, as what it delivers. */
export function bestExercise(carry: Carry, trade: American | Bermudan): Delivery[] {
  const chances =
    trade.kind === "bermudan"
      ? trade.exercises
      : americanTimes(carry, trade).map((time) => ({ time, strike: trade.strike }));
  let [best, most]: [Delivery[], number] = [[], 0];
  for (const { time, strike } of chances) {
    const { shares, cash } = payoffLine({ type: trade.type, strike });
    const worth = discount(carry, time) * (shares * forward(carry, time) + cash);
    if (worth > most) [best, most] = [[{ time, shares, cash }], worth];
  }
  return best;
}
