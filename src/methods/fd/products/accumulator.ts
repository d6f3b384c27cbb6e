// The accumulator, backwards (Le Floc'h, listing 2). Its value is linear in the shares Q accrued in the period,
// V = A + Q P, so each state has two layers: A, the fixings to come, and P, one accrued share.
import { type Carry, discount, forwardLine } from "../../../market/carry";
import { type Accumulator, asDelivery, knockOutShares } from "../../../products/accumulator";
import { CapStates } from "../../../products/accumulator-states";
import type { Statistic } from "../../../products/rules";
import { valueDeliveries } from "../../analytic/certain";
import type { GridProblem, LiveLayers, Space } from "../problem";

const STRIKE_WEIGHT = 0.3;

/** A value that is `slope` x spot + `cash`. */
interface Line {
  readonly slope: number;
  readonly cash: number;
}

/** What the recursion adds up: money for the price, or else a statistic. */
interface Ledger {
  /** One share, seen at a fixing and delivered later. */
  share(fixing: number, delivery: number): Line;
  /** What ending at this time counts for. */
  ending(time: number, knocked: boolean): number;
  /** The shares of ended periods, today. */
  pending(): Line;
}

function ledgerOf(carry: Carry, trade: Accumulator, statistic: Statistic | undefined): Ledger {
  if (statistic) {
    const share = { slope: 0, cash: Number(statistic === "expectedShares") };
    return {
      share: () => share,
      ending: (time, knocked) =>
        statistic === "expectedLife" ? time : Number(statistic === "knockProbability" && knocked),
      pending: () => ({ slope: 0, cash: share.cash * trade.pending.reduce((sum, { shares }) => sum + shares, 0) }),
    };
  }
  return {
    share(fixing, delivery) {
      const { slope, cash } = forwardLine(carry, fixing, delivery);
      const factor = trade.side * discount(carry, delivery);
      return { slope: factor * slope, cash: -factor * (cash + trade.strike) };
    },
    ending: () => 0,
    pending() {
      const { price, delta } = valueDeliveries(
        carry,
        trade.pending.map((shares) => asDelivery(trade, shares)),
      );
      return { slope: delta, cash: price - delta * carry.spot };
    },
  };
}

/** Each node's chances of the three things that a fixing can do. They sum to 1. */
interface Outcomes {
  readonly knocked: Float64Array;
  readonly geared: Float64Array;
  readonly plain: Float64Array;
}

function outcomesOn(space: Space, { side, strike, knockOut }: Accumulator): Outcomes {
  const onSafeSide = (level: number): Float64Array =>
    side === 1 ? space.shareBelow(level) : space.shareBelow(level).map((share) => 1 - share);
  const alive = onSafeSide(knockOut);
  const geared = side * (strike - knockOut) < 0 ? onSafeSide(strike) : alive;
  return { knocked: alive.map((share) => 1 - share), geared, plain: alive.map((share, j) => share - geared[j]) };
}

export function accumulatorProblem(carry: Carry, trade: Accumulator, statistic?: Statistic): GridProblem {
  const { fixings, shares, gearing, strike, knockOut } = trade;
  const states = new CapStates(trade);
  const ledger = ledgerOf(carry, trade, statistic);
  const earlyShares = fixings.map(({ time, earlyDelivery }) => ledger.share(time, earlyDelivery));
  const gearedShares = shares * gearing;
  let seen:
    | { space: Space; outcomes: Outcomes; ending: Float64Array; early: Float64Array; periodEnd: Float64Array }
    | undefined;

  function apply(index: number, space: Space, layers: readonly Float64Array[]): LiveLayers {
    const { spots } = space;
    const fresh = (): Float64Array => new Float64Array(spots.length);
    if (seen?.space !== space)
      seen = { space, outcomes: outcomesOn(space, trade), ending: fresh(), early: fresh(), periodEnd: fresh() };
    const { outcomes, ending, early, periodEnd } = seen;
    const { time, endsPeriod, delivery } = fixings[index];
    const isLast = index === fixings.length - 1;
    const { first, last } = states.live(index);
    const line = earlyShares[index];
    if (endsPeriod) writeLine(ledger.share(time, delivery), spots, periodEnd);
    if (isLast)
      for (let state = 0; state <= states.last; state++) layers[2 * state].fill(ledger.ending(trade.expiry, false));
    if (trade.room < Infinity) {
      writeLine(line, spots, early);
      ending.fill(ledger.ending(time, false));
    }
    const knockedValue = ledger.ending(time, true);
    // Ascending, since a state reads only itself and the one above.
    for (let state = first; state <= last; state++) {
      const room = states.room(index, state);
      const gearedEnds = states.fills(room, gearedShares);
      const plainEnds = states.fills(room, shares);
      const gearedState = 2 * states.next(state, gearedShares);
      const plainState = 2 * states.next(state, shares);
      fix(
        spots,
        outcomes,
        line,
        knockedValue,
        Math.min(knockOutShares(trade, index), room),
        Math.min(gearedShares, room),
        gearedEnds ? ending : layers[gearedState],
        gearedEnds ? early : endsPeriod ? periodEnd : layers[gearedState + 1],
        Math.min(shares, room),
        plainEnds ? ending : layers[plainState],
        plainEnds ? early : endsPeriod ? periodEnd : layers[plainState + 1],
        layers[2 * state],
        layers[2 * state + 1],
      );
    }
    return { first: 2 * first, count: 2 * (last - first + 1) };
  }

  const times = fixings.map(({ time }) => time);
  const horizon = times[times.length - 1];
  const gap = times.length > 1 ? (horizon - times[0]) / (times.length - 1) : horizon / 8;
  return {
    times,
    focuses: [
      { level: knockOut, years: Math.min(gap, horizon / 8), weight: 1 },
      { level: strike, years: Math.sqrt(gap * horizon), weight: STRIKE_WEIGHT },
    ],
    [trade.side === 1 ? "endsAbove" : "endsBelow"]: knockOut,
    layerCount: 2 * (states.last + 1),
    apply,
    result(spots, [toCome, share]) {
      const { slope, cash } = ledger.pending();
      return spots.map((spot, j) => toCome[j] + trade.accrued * share[j] + slope * spot + cash);
    },
  };
}

function writeLine({ slope, cash }: Line, spots: Float64Array, out: Float64Array): void {
  for (let j = 0; j < spots.length; j++) out[j] = slope * spots[j] + cash;
}

/** One state's fixing. For each outcome: the shares that it adds, then the A and P that follow it. */
function fix(
  spots: Float64Array,
  { knocked, geared, plain }: Outcomes,
  { slope, cash }: Line,
  knockedValue: number,
  knockedShares: number,
  gearedShares: number,
  gearedA: Float64Array,
  gearedP: Float64Array,
  plainShares: number,
  plainA: Float64Array,
  plainP: Float64Array,
  toCome: Float64Array,
  share: Float64Array,
): void {
  for (let j = 0; j < spots.length; j++) {
    const ifKnocked = knocked[j] * (slope * spots[j] + cash);
    const ifGeared = geared[j] * gearedP[j];
    const ifPlain = plain[j] * plainP[j];
    const later = knocked[j] * knockedValue + geared[j] * gearedA[j] + plain[j] * plainA[j];
    toCome[j] = later + knockedShares * ifKnocked + gearedShares * ifGeared + plainShares * ifPlain;
    share[j] = ifKnocked + ifGeared + ifPlain;
  }
}
