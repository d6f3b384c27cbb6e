// Discrete barriers and touches. A knock-in is the vanilla less the knock-out.
import { type Carry, discount } from "../../../market/carry";
import { clamp } from "../../../math/clamp";
import { lastOf } from "../../../math/lists";
import type { Barrier, Corridor } from "../../../products/barrier";
import { SAME_TIME } from "../../../time/clock";
import { notBelowZero, type QuadPlugIn } from "../plug-in";
import {
  addJets,
  cashOf,
  constantJet,
  everywhere,
  heldOn,
  payoffPieces,
  type Piece,
  type QuadProblem,
  within,
} from "../problem";
import { vanillaProblem } from "./vanilla";

const HELD = everywhere(heldOn(0));

/** The corridors, with an open one at expiry where they end before it. */
export function throughExpiry(corridors: readonly Corridor[], expiry: number): readonly Corridor[] {
  const isLooked = lastOf(corridors).time > expiry - SAME_TIME;
  return isLooked ? corridors : [...corridors, { time: expiry, lower: -Infinity, upper: Infinity }];
}

/** Pays `atHit` on the first date outside its corridor, or else `atEnd` on the last. */
export function knockOutProblem(
  corridors: readonly Corridor[],
  atEnd: readonly Piece[],
  atHit: (time: number) => number,
): QuadProblem {
  return {
    times: corridors.map(({ time }) => time),
    layerCount: 1,
    alive: (index) => corridors[index],
    observe(index) {
      const { time, lower, upper } = corridors[index];
      return { layers: [within(index === corridors.length - 1 ? atEnd : HELD, lower, upper, cashOf(atHit(time)))] };
    },
  };
}

/** For a knock-in, this is what it lacks against the vanilla: the payoff less the rebate, if it never knocks. */
function barrierProblem(carry: Carry, { corridors, expiry, payoff, knock, rebate, rebateAtHit }: Barrier): QuadProblem {
  const atExpiry = discount(carry, expiry);
  const cash = knock === "in" ? -rebate * atExpiry : 0;
  return knockOutProblem(
    payoff ? throughExpiry(corridors, expiry) : corridors,
    payoff ? payoffPieces(payoff, atExpiry, cash) : everywhere(cashOf(cash)),
    (time) => (knock === "in" || rebate === 0 ? 0 : rebate * (rebateAtHit ? discount(carry, time) : atExpiry)),
  );
}

export const barrierPlugIn: QuadPlugIn<Barrier> = {
  declines: ({ continuous }) => (continuous ? "it needs dates in the term monitoring" : undefined),
  workload: (market, trade) => ({ problem: barrierProblem(market, trade) }),
  price(solver, trade) {
    const { payoff, expiry, knock } = trade;
    const out = solver.solve(barrierProblem(solver.market, trade));
    if (knock === "out") return notBelowZero(out);
    const vanilla = payoff ? solver.solve(vanillaProblem(solver.market, { ...payoff, expiry })) : constantJet(0);
    return notBelowZero(addJets(vanilla, out, -1));
  },
  statistic(solver, { corridors, expiry }, name) {
    const isLife = name === "expectedLife";
    const problem = knockOutProblem(corridors, everywhere(cashOf(isLife ? expiry : 0)), (time) => (isLife ? time : 1));
    return clamp(solver.solve(problem).price, 0, isLife ? expiry : 1);
  },
};
