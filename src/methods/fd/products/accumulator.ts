// The accumulator, backwards (Le Floc'h, listing 2). Its value is linear in the shares Q accrued in the period,
// V = A + Q P, so each state has two layers: A, the fixings to come, and P, one accrued share.
import type { Carry } from "../../../market/carry";
import { type Accumulator, knockOutShares } from "../../../products/accumulator";
import { CapStates } from "../../../products/accumulator-states";
import type { Statistic } from "../../../products/rules";
import type { GridProblem, Line, LiveLayers, Space } from "../problem";
import { ledgerOf } from "./accumulator-ledger";

const STRIKE_WEIGHT = 0.25;

const KNOCKED = 0;
const GEARED = 1;
const PLAIN = 2;
const MIXED = 3;

/** What a fixing does at each node. */
interface Outcomes {
  readonly space: Space;
  /** Each node's shares of being knocked, geared and plain. They sum to 1. */
  readonly shares: readonly Float64Array[];
  /** Runs of nodes with one outcome, which are most of them, or with a mix. */
  readonly runs: readonly { readonly from: number; to: number; readonly outcome: number }[];
}

function outcomesOn(space: Space, { side, strike, knockOut }: Accumulator): Outcomes {
  const onSafeSide = (level: number): Float64Array =>
    side === 1 ? space.shareBelow(level) : space.shareBelow(level).map((share) => 1 - share);
  const alive = onSafeSide(knockOut);
  const geared = side * (strike - knockOut) < 0 ? onSafeSide(strike) : alive;
  const runs: Outcomes["runs"][number][] = [];
  for (let j = 0; j < alive.length; j++) {
    const outcome =
      alive[j] === 0 && geared[j] === 0
        ? KNOCKED
        : alive[j] !== 1
          ? MIXED
          : geared[j] === 1
            ? GEARED
            : geared[j] === 0
              ? PLAIN
              : MIXED;
    if (j > 0 && runs[runs.length - 1].outcome === outcome) runs[runs.length - 1].to++;
    else runs.push({ from: j, to: j + 1, outcome });
  }
  return { space, runs, shares: [alive.map((share) => 1 - share), geared, alive.map((share, j) => share - geared[j])] };
}

/** What one outcome leads to: the shares that it adds, then A and P. */
class Branch {
  added = 0;
  toCome: Float64Array = new Float64Array(0);
  share: Float64Array = this.toCome;

  set(added: number, toCome: Float64Array, share: Float64Array): void {
    this.added = added;
    this.toCome = toCome;
    this.share = share;
  }
}

function takeFixing(
  { runs, shares }: Outcomes,
  branches: readonly Branch[],
  toCome: Float64Array,
  share: Float64Array,
): void {
  for (let run = 0; run < runs.length; run++) {
    const { from, to, outcome } = runs[run];
    if (outcome === MIXED) {
      for (let j = from; j < to; j++) {
        let a = 0;
        let p = 0;
        for (let k = KNOCKED; k <= PLAIN; k++) {
          const branch = branches[k];
          a += shares[k][j] * (branch.toCome[j] + branch.added * branch.share[j]);
          p += shares[k][j] * branch.share[j];
        }
        toCome[j] = a;
        share[j] = p;
      }
      continue;
    }
    const { added, toCome: nextToCome, share: nextShare } = branches[outcome];
    if (nextToCome === toCome && nextShare === share) for (let j = from; j < to; j++) toCome[j] += added * share[j];
    else for (let j = from; j < to; j++) toCome[j] = nextToCome[j] + added * (share[j] = nextShare[j]);
  }
}

function writeLine({ slope, cash }: Line, spots: Float64Array, out: Float64Array): void {
  for (let j = 0; j < out.length; j++) out[j] = slope * spots[j] + cash;
}

export function accumulatorProblem(carry: Carry, trade: Accumulator, statistic?: Statistic): GridProblem {
  const { fixings, shares, gearing, strike, knockOut } = trade;
  const states = new CapStates(trade);
  const ledger = ledgerOf(carry, trade, statistic);
  const earlyShares = fixings.map(({ time, earlyDelivery }) => ledger.share(time, earlyDelivery));
  const branches = [new Branch(), new Branch(), new Branch()];
  const isCapped = trade.room < Infinity;
  let outcomes: Outcomes | undefined;
  // Values where the trade ends by a knock-out or by the cap; and of a share delivered then, or at the period's end.
  let [knocked, filled, early, periodEnd] = [0, 1, 2, 3].map(() => new Float64Array(0));

  function apply(index: number, space: Space, layers: readonly Float64Array[]): LiveLayers {
    const { spots } = space;
    if (outcomes?.space !== space) outcomes = outcomesOn(space, trade);
    if (knocked.length !== spots.length)
      [knocked, filled, early, periodEnd] = [0, 1, 2, 3].map(() => new Float64Array(spots.length));
    const { time, endsPeriod, delivery } = fixings[index];
    writeLine(earlyShares[index], spots, early);
    if (endsPeriod) writeLine(ledger.share(time, delivery), spots, periodEnd);
    if (statistic) knocked.fill(ledger.ending(time, true));
    if (statistic && isCapped) filled.fill(ledger.ending(time, false));
    if (index === fixings.length - 1) {
      for (let state = 0; state <= states.last; state++) layers[2 * state].fill(ledger.ending(trade.expiry, false));
    }

    const live = states.live(index);
    // Ascending, since a state reads only itself and the one above.
    for (let state = live.first; state <= live.last; state++) {
      const room = states.room(index, state);
      branches[KNOCKED].set(Math.min(knockOutShares(trade, index), room), knocked, early);
      for (let outcome = GEARED; outcome <= PLAIN; outcome++) {
        const due = outcome === GEARED ? shares * gearing : shares;
        const next = 2 * states.next(state, due);
        if (states.fills(room, due)) branches[outcome].set(Math.min(due, room), filled, early);
        else branches[outcome].set(due, layers[next], endsPeriod ? periodEnd : layers[next + 1]);
      }
      takeFixing(outcomes, branches, layers[2 * state], layers[2 * state + 1]);
    }
    return { first: 2 * live.first, count: 2 * (live.last - live.first + 1) };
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
      return spots.map((spot, j) => toCome[j] + trade.accrued * share[j] + slope * spot + cash);
    },
  };
}
