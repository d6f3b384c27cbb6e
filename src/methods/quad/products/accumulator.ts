// The accumulator's value is linear in the shares Q accrued in the period, V = A + Q P, so each state of its cap has
// two layers: A, the fixings to come, and P, one accrued share.
import type { Carry } from "../../../market/carry";
import type { Line } from "../../../math/line";
import { type Accumulator, aliveLevels, knockOutShares } from "../../../products/accumulator";
import { ledgerOf } from "../../../products/accumulator-ledger";
import { CapStates } from "../../../products/accumulator-states";
import type { Statistic } from "../../../products/rules";
import type { QuadPlugIn } from "../plug-in";
import { addJets, heldOn, type Piece, type QuadProblem, split, type Value, within } from "../problem";

/** What follows one outcome of a fixing. */
interface Sequel {
  readonly toCome: Value;
  readonly share: Value;
}

/** `shares` are added, and all are then delivered at `share` each. `cash` and any `held` layer come on top. */
function delivered(share: Line, shares: number, cash: number, held?: Value["held"]): Sequel {
  return { toCome: { slope: shares * share.slope, cash: shares * share.cash + cash, held }, share };
}

function accumulatorProblem(carry: Carry, trade: Accumulator, statistic?: Statistic): QuadProblem {
  const { fixings, side, shares, gearing, strike } = trade;
  const [states, ledger] = [new CapStates(trade), ledgerOf(carry, trade, statistic)];
  const alive = aliveLevels(trade);
  return {
    times: fixings.map(({ time }) => time),
    layerCount: 2 * (states.last + 1),
    alive: () => alive,
    observe(index) {
      const { time, endsPeriod, delivery, earlyDelivery } = fixings[index];
      const early = ledger.share(time, earlyDelivery);
      const atPeriodEnd = endsPeriod ? ledger.share(time, delivery) : undefined;
      function accrue(state: number, room: number, due: number): Sequel {
        if (states.fills(room, due)) return delivered(early, Math.min(due, room), ledger.ending(time, false));
        const next = 2 * states.next(state, due);
        if (!atPeriodEnd) {
          const held = [
            [next, 1],
            [next + 1, due],
          ] as const;
          return { toCome: { slope: 0, cash: 0, held }, share: heldOn(next + 1) };
        }
        return index === fixings.length - 1
          ? delivered(atPeriodEnd, due, ledger.ending(trade.expiry, false))
          : delivered(atPeriodEnd, due, 0, [[next, 1]]);
      }
      const { first, last } = states.live(index);
      const layers: Piece[][] = [];
      for (let state = first; state <= last; state++) {
        const room = states.room(index, state);
        const [plain, geared] = [accrue(state, room, shares), accrue(state, room, shares * gearing)];
        const knocked = delivered(early, Math.min(knockOutShares(trade, index), room), ledger.ending(time, true));
        for (const part of ["toCome", "share"] as const)
          layers.push(within(split(strike, side, plain[part], geared[part]), alive, knocked[part]));
      }
      return { first: 2 * first, layers };
    },
    result(layer) {
      const { slope, cash } = ledger.pending();
      const pending = { price: slope * carry.spot + cash, delta: slope, gamma: 0 };
      return addJets(addJets(pending, layer(0)), layer(1), trade.accrued);
    },
  };
}

export const accumulatorPlugIn: QuadPlugIn<Accumulator> = {
  workload: (market, trade) => ({ problem: accumulatorProblem(market, trade) }),
  price: (solver, trade) => solver.solve(accumulatorProblem(solver.market, trade)),
  statistic: (solver, trade, name) => Math.max(solver.solve(accumulatorProblem(solver.market, trade, name)).price, 0),
};
