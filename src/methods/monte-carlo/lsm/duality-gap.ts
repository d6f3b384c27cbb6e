// Andersen and Broadie's (2004) upper bound. The policy's own value, estimated on nested paths, gives a martingale, and
// the mean of the most that a holder with foresight could gain against it bounds what the policy leaves behind. Dates
// on which exercise is ruled out need no nested paths (Broadie and Cao 2008). The nested noise only raises the bound.
import { lastOf, sum } from "../../../math/lists";
import { BLOCK_PATHS } from "../memory";
import type { Origin, Simulation } from "../simulation";
import { type Holder, TRAINING_STREAM } from "./holder";

const OUTER_STREAM = TRAINING_STREAM + 1;

/** An outer path on a date on which it could exercise. */
interface Chance {
  readonly path: number;
  readonly payoff: number;
  readonly exercises: boolean;
  readonly origin: Origin;
}

/** The gap between the bound and the policy's price, with its standard error. */
export function dualityGap(
  simulation: Simulation,
  holder: Holder,
  outerPaths: number,
  innerPaths: number,
): { mean: number; error: number } {
  const { memory } = simulation;
  const last = lastOf(holder.nodes);
  const gaps: number[] = [];
  let stream = OUTER_STREAM;

  function holding(origin: Origin): number {
    let total = 0;
    simulation.run(
      ++stream,
      0,
      innerPaths,
      holder,
      () => (total += memory.sum(holder.finish(), simulation.width)),
      origin,
    );
    return total / innerPaths;
  }

  for (let first = 0; first < outerPaths; first += BLOCK_PATHS) {
    const width = Math.min(outerPaths - first, BLOCK_PATHS);
    const chances: Chance[] = [];
    const observe = (node: number): void => {
      if (node === last || !holder.decide(node)) return;
      const estimates = memory.view(holder.holding);
      memory.view(holder.payoffs, width).forEach((payoff, path) => {
        if (payoff > 0)
          chances.push({
            path,
            payoff,
            exercises: payoff > estimates[path],
            origin: { node, state: simulation.stateOf(path) },
          });
      });
    };
    simulation.run(OUTER_STREAM, first, first + width, { observe }, () => undefined);
    /** What each path's exercises so far gained over holding on, and the most that foresight has gained. */
    const [gained, best] = [new Float64Array(width), new Float64Array(width)];
    for (const { path, payoff, exercises, origin } of chances) {
      const gain = payoff - holding(origin);
      best[path] = Math.max(best[path], (exercises ? 0 : gain) - gained[path]);
      if (exercises) gained[path] += gain;
    }
    best.forEach((gap, path) => gaps.push(Math.max(gap, -gained[path])));
  }
  const mean = sum(gaps) / outerPaths;
  const squares = sum(gaps.map((gap) => (gap - mean) ** 2));
  return { mean, error: Math.sqrt(squares / outerPaths / (outerPaths - 1)) };
}
