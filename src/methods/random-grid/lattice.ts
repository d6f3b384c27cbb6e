// A two-factor grid with no correlation as a Markov chain: at each step z moves, and then the spot does.
import type { Market } from "../../market/market";
import type { StochasticVol } from "../../models/stochastic-vol";
import { stopsOf, type TimeGrid } from "../fd/time-grid";
import { spotVariancesOn } from "./leverage";
import { implicitDrift, Planes, stepsOf, type TwoFactorGrid } from "./plane";
import { discreteAim } from "./targets";
import { Decomposer, NUMBERS_A_NODE } from "./transitions";

export interface LatticeStep {
  /** One chain, along z. */
  readonly factorMoves: Float32Array;
  /** A chain along the spot for each level of z in turn. */
  readonly spotMoves: Float32Array;
  /** Of the log of the spot over the step, at each node where z is 1. */
  readonly variances: Float64Array;
}

/** Steps that end at each of a path's times but the first, which is today. */
export function timeGridOf(market: Market, times: readonly number[], stepsEach: number): TimeGrid {
  const stops = stopsOf(market, times.slice(1), []);
  return { stops, steps: stops.map(() => stepsEach) };
}

/** Single precision halves the tables, and its rounding is far under any standard error. */
export function latticeSteps(market: Market, model: StochasticVol, grid: TwoFactorGrid): LatticeStep[] {
  const { nodes, levels } = grid;
  const writeVariances = spotVariancesOn(market, model, grid, discreteAim(market))(nodes);
  const planes = new Planes(grid, model.factor, 0, 0);
  const [alongSpot, alongFactor] = [new Decomposer(nodes.length), new Decomposer(levels.length)];
  const chain = NUMBERS_A_NODE * nodes.length;
  return stepsOf(market, grid)
    .flat()
    .map((step) => {
      const [factorMoves, spotMoves] = [NUMBERS_A_NODE, chain].map((size) => new Float32Array(size * levels.length));
      planes.useFactorOf(step);
      alongFactor.write(planes.factorRates, step.dt, 0, 1, factorMoves, 0);
      writeVariances(step, planes.variances);
      planes.kernel.factorSpot(step.dt, implicitDrift(step), true);
      for (let k = 0; k < levels.length; k++)
        alongSpot.write(planes.spotRates, 1, k, planes.rows, spotMoves, k * chain);
      return {
        factorMoves,
        spotMoves,
        variances: nodes.map((spot, j) => (planes.variances[j] * step.dt) / (spot * spot)),
      };
    });
}
