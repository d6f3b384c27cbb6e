// The accumulator, backwards (Le Floc'h, listing 2). Its value is linear in the shares Q accrued in the period,
// V = A + Q P, so each state has two layers: A, the fixings to come, and P, one accrued share.
import type { Carry } from "../../../market/carry";
import type { Line } from "../../../math/line";
import { type Accumulator, knockOutShares } from "../../../products/accumulator";
import { ledgerOf } from "../../../products/accumulator-ledger";
import { CapStates } from "../../../products/accumulator-states";
import type { Statistic } from "../../../products/rules";
import type { GridProblem, LiveLayers, Space } from "../problem";
import { Branch, FixingMap } from "./accumulator-fixing";

const STRIKE_WEIGHT = 0.25;

function writeLine({ slope, cash }: Line, spots: Float64Array, out: Float64Array, from: number, to: number): void {
  for (let j = from; j < to; j++) out[j] = slope * spots[j] + cash;
}

/** A at a knock-out and where the cap is filled; P for shares delivered then, and at the period's end. */
type Endings = Readonly<Record<"knocked" | "filled" | "early" | "periodEnd", Float64Array>>;

function endingsOf(count: number): Endings {
  const all = new Float64Array(4 * count);
  const [knocked, filled, early, periodEnd] = [0, 1, 2, 3].map((i) => all.subarray(i * count, (i + 1) * count));
  return { knocked, filled, early, periodEnd };
}

export function accumulatorProblem(carry: Carry, trade: Accumulator, statistic?: Statistic): GridProblem {
  const { fixings, shares, gearing, strike, knockOut } = trade;
  const states = new CapStates(trade);
  const ledger = ledgerOf(carry, trade, statistic);
  const earlyShares = fixings.map(({ time, earlyDelivery }) => ledger.share(time, earlyDelivery));
  const [ifKnocked, ifGeared, ifPlain] = [new Branch(), new Branch(), new Branch()];
  const isCapped = trade.room < Infinity;
  // P is then zero throughout, so the last one needs no steps.
  const sharesAreWorthless = !isCapped && statistic !== undefined && statistic !== "expectedShares";
  let map: FixingMap | undefined;
  let endings = endingsOf(0);

  function survive(branch: Branch, due: number, index: number, state: number, layers: readonly Float64Array[]): void {
    const room = states.room(index, state);
    const next = 2 * states.next(state, due);
    if (states.fills(room, due)) branch.set(Math.min(due, room), endings.filled, endings.early);
    else branch.set(due, layers[next], fixings[index].endsPeriod ? endings.periodEnd : layers[next + 1]);
  }

  function apply(index: number, space: Space, layers: readonly Float64Array[]): LiveLayers {
    const { spots } = space;
    if (map?.space !== space) map = new FixingMap(space, trade);
    if (endings.early.length !== spots.length) endings = endingsOf(spots.length);
    const { knocked, filled, early, periodEnd } = endings;
    const { time, endsPeriod, delivery } = fixings[index];
    writeLine(earlyShares[index], spots, early, isCapped ? 0 : map.knocksFrom, isCapped ? spots.length : map.knocksTo);
    if (endsPeriod) writeLine(ledger.share(time, delivery), spots, periodEnd, 0, spots.length);
    if (statistic)
      writeLine({ slope: 0, cash: ledger.ending(time, true) }, spots, knocked, map.knocksFrom, map.knocksTo);
    if (statistic && isCapped) filled.fill(ledger.ending(time, false));
    if (index === fixings.length - 1) {
      for (let state = 0; state <= states.last; state++) layers[2 * state].fill(ledger.ending(trade.expiry, false));
    }

    const live = states.live(index);
    // Ascending, since a state reads only itself and the one above.
    for (let state = live.first; state <= live.last; state++) {
      ifKnocked.set(Math.min(knockOutShares(trade, index), states.room(index, state)), knocked, early);
      survive(ifGeared, shares * gearing, index, state, layers);
      survive(ifPlain, shares, index, state, layers);
      map.take(ifKnocked, ifGeared, ifPlain, layers[2 * state], layers[2 * state + 1]);
    }
    return { first: 2 * live.first, count: 2 * (live.last - live.first + 1) - Number(sharesAreWorthless) };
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
    endsAbove: trade.side === 1 ? knockOut : undefined,
    endsBelow: trade.side === 1 ? undefined : knockOut,
    layerCount: 2 * (states.last + 1),
    apply,
    result(spots, [toCome, share]) {
      const { slope, cash } = ledger.pending();
      for (let j = 0; j < spots.length; j++) toCome[j] += trade.accrued * share[j] + slope * spots[j] + cash;
      return toCome;
    },
  };
}
