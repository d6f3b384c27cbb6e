// Barriers and touches, backwards. A continuous barrier is a pair of walls; a discrete one is an event on each date.
import { type Carry, discount } from "../../../market/carry";
import { lastOf } from "../../../math/lists";
import type { Barrier, Corridor } from "../../../products/barrier";
import type { Statistic } from "../../../products/rules";
import { isDigital } from "../../../products/vanilla";
import { SAME_TIME } from "../../../time/clock";
import type { Focus, GridProblem } from "../problem";
import { cutOutside } from "../space";
import { addPayoff, vanillaProblem } from "./vanilla";

// A touch is priced to 1e-6, so even remote barriers count.
const REACH_DEVIATIONS = 5.8;
const STRIKE_WEIGHT = 0.5;
// The mean life is the slope of a discounted 1 in its rate. This is that rate times the expiry.
const LIFE_DISCOUNT = 1e-6;

/** A knock-out in general: what it is worth at a hit, and at expiry if there was none. */
interface Outcomes {
  hit(time: number): number;
  readonly cash: number;
  /** What the payoff is multiplied by. */
  readonly payoffs: number;
  result?(values: Float64Array): Float64Array;
}

/** A knock-in comes to the vanilla, plus a knock-out that pays the rebate less the payoff. */
function outcomesOf(carry: Carry, trade: Barrier, statistic: Statistic | undefined): Outcomes {
  const { knock, rebate, rebateAtHit, expiry } = trade;
  if (statistic === "knockProbability") return { hit: () => 1, cash: 0, payoffs: 0 };
  if (statistic) {
    const rate = LIFE_DISCOUNT / expiry;
    return {
      hit: (time) => Math.exp(-rate * time),
      cash: Math.exp(-LIFE_DISCOUNT),
      payoffs: 0,
      result: (values) => values.map((value) => -Math.log(value) / rate),
    };
  }
  const atExpiry = discount(carry, expiry);
  return {
    hit: (time) => (knock === "in" ? 0 : rebate * (rebateAtHit ? discount(carry, time) : atExpiry)),
    cash: knock === "in" ? rebate * atExpiry : 0,
    payoffs: knock === "in" ? -atExpiry : atExpiry,
  };
}

/** The barrier's levels, nearest the spot first, and then the strike. A moving barrier has three on each side. */
function focusesOf({ spot }: Carry, { corridors, payoff, expiry }: Barrier, years: number): Focus[] {
  const sampled = [corridors[0], corridors[corridors.length >> 1], lastOf(corridors)];
  const sides = (["lower", "upper"] as const).flatMap((side) => {
    const levels = [...new Set(sampled.map((corridor) => corridor[side]))].filter(Number.isFinite);
    return levels.map((level) => ({ level, years, weight: 1 / Math.sqrt(levels.length) }));
  });
  sides.sort((a, b) => Math.abs(Math.log(a.level / spot)) - Math.abs(Math.log(b.level / spot)));
  return payoff ? [...sides, { level: payoff.strike, years: expiry / 8, weight: STRIKE_WEIGHT }] : sides;
}

function continuousProblem(carry: Carry, trade: Barrier, outcomes: Outcomes): GridProblem {
  const { corridors, payoff, expiry } = trade;
  const changes = corridors.map(({ time }) => time);
  // A drop leaves a jump at an upper wall, just as a payoff does.
  const drops = carry.dividends
    .map(([time]) => time)
    .filter(
      (time) => time > SAME_TIME && time < expiry && changes.every((change) => Math.abs(change - time) > SAME_TIME),
    );
  const times = [...changes, ...drops].sort((a, b) => a - b);
  return {
    times,
    focuses: focusesOf(carry, trade, Math.sqrt(times[0] * expiry) / 8),
    walls: { corridors, value: outcomes.hit },
    layerCount: 1,
    apply(index, space, [values]) {
      if (index === times.length - 1) {
        values.fill(outcomes.cash);
        if (payoff) addPayoff(payoff, outcomes.payoffs, space, values);
      }
      return { first: 0, count: 1 };
    },
    result: (_, [values]) => outcomes.result?.(values) ?? values,
  };
}

/** With `vanilla`, a second layer carries it, so that it shares the first one's errors and they cancel. */
function discreteProblem(carry: Carry, trade: Barrier, outcomes: Outcomes, vanilla?: GridProblem): GridProblem {
  const { corridors, payoff, expiry } = trade;
  const looks = corridors.map(({ time }) => time);
  const [firstLook, lastLook] = [looks[0], lastOf(looks)];
  const times = lastLook < expiry - SAME_TIME ? [...looks, expiry] : looks;
  const gap = looks.length > 1 ? (lastLook - firstLook) / (looks.length - 1) : lastLook;
  const layerCount = vanilla ? 2 : 1;
  return {
    times,
    focuses: focusesOf(carry, trade, Math.min(gap, lastLook / 8)),
    endsBelow: vanilla ? undefined : Math.min(...corridors.map(({ lower }) => lower)),
    endsAbove: vanilla ? undefined : Math.max(...corridors.map(({ upper }) => upper)),
    layerCount,
    apply(index, space, [values, ...others]) {
      const [isExpiry, corridor] = [index === times.length - 1, corridors[index] as Corridor | undefined];
      if (isExpiry) values.fill(outcomes.cash);
      if (corridor) cutOutside(space, corridor, outcomes.hit(corridor.time), values);
      // Strike and barrier are cut in one go, as they may share a cell.
      if (isExpiry && payoff) addPayoff(payoff, outcomes.payoffs, space, values, corridor?.lower, corridor?.upper);
      if (isExpiry) vanilla?.apply(0, space, others);
      return { first: 0, count: layerCount };
    },
    result: (_, [values, plain]) =>
      outcomes.result?.(values) ?? (plain ? values.map((value, j) => value + plain[j]) : values),
  };
}

/** The most that a trade can be worth, where it only ever pays cash at expiry. */
function ceilingOf(carry: Carry, { payoff, rebate, rebateAtHit, expiry }: Barrier): number {
  if ((payoff && !isDigital(payoff.type)) || (rebateAtHit && rebate > 0)) return Infinity;
  return Math.max(rebate, payoff ? 1 : 0) * discount(carry, expiry);
}

export function barrierProblem(carry: Carry, trade: Barrier, statistic?: Statistic): GridProblem {
  const { knock, expiry } = trade;
  const payoff = statistic ? undefined : trade.payoff;
  const outcomes = outcomesOf(carry, trade, statistic);
  const vanilla =
    payoff && knock === "in"
      ? {
          ...vanillaProblem(carry, { kind: "vanilla", ...payoff, expiry }),
          reach: REACH_DEVIATIONS,
          hasSharpGreeks: true,
        }
      : undefined;
  return {
    ...(trade.continuous
      ? { ...continuousProblem(carry, { ...trade, payoff }, outcomes), plus: vanilla }
      : discreteProblem(carry, { ...trade, payoff }, outcomes, vanilla)),
    reach: REACH_DEVIATIONS,
    bounds: statistic ? undefined : [0, ceilingOf(carry, trade)],
    hasSharpGreeks: true,
  };
}
