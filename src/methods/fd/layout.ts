import type { Market } from "../../market/market";
import type { Diffusion } from "../../models/diffusion";
import { refuse } from "../../text/errors";
import { extentOf } from "./extent";
import { type GridName, Mesh, stretchOf } from "./mesh";
import type { GridProblem } from "./problem";
import { exponentialSchemeAt, TR_BDF2 } from "./schemes";
import type { Grid } from "./stepper";
import {
  coarsestSteps,
  matchingSteps,
  spreadSteps,
  stepsAtLevel,
  type Stop,
  stopsOf,
  type TimeGrid,
} from "./time-grid";
import { varianceChanges } from "./variance-spans";

/** In nodes x steps x layers: the most that a given size may ask for, and the most that refinement spends on one grid. */
export const MAX_WORK = 4e9;
export const MAX_REFINING_WORK = 5e8;
/** Nodes x layers. */
export const MAX_VALUES = 8e6;

// In steps of TR-BDF2.
const EXPONENTIAL_COST = 4;

function allStops(market: Market, diffusion: Diffusion, problem: GridProblem): Stop[] {
  return stopsOf(market, problem.times, [...diffusion.breaks, ...market.rate.times, ...market.dividendYield.times]);
}

function sum(counts: readonly number[]): number {
  return counts.reduce((total, count) => total + count, 0);
}

/** One trade's family of grids. Bumped markets reuse it, so that their differences hold no change of grid. */
export class Layout {
  private readonly mesh: Mesh;
  private readonly time: TimeGrid;
  private readonly nodesByLevel = new Map<number, Float64Array>();

  constructor(
    private readonly market: Market,
    diffusion: Diffusion,
    private readonly problem: GridProblem,
    grid: GridName,
    /** Whether its grids take the exponential scheme in place of TR-BDF2. */
    readonly isExponential: boolean,
  ) {
    const extent = extentOf(market, diffusion, problem);
    this.mesh = new Mesh(stretchOf(grid, extent), extent);
    const stops = allStops(market, diffusion, problem);
    const watched = Float64Array.from([extent.centres[0].level, market.spot]);
    const times = stops.map(({ time }) => time);
    this.time = {
      stops,
      steps: coarsestSteps(stops, isExponential ? varianceChanges(diffusion, watched, times) : undefined),
    };
  }

  /** The time grid for a bumped market, or for the trade a day on. */
  timeFor(market: Market, diffusion: Diffusion, problem: GridProblem): TimeGrid {
    const stops = allStops(market, diffusion, problem);
    const isSame =
      stops.length === this.time.stops.length && stops.every(({ time }, i) => time === this.time.stops[i].time);
    return { stops, steps: isSame ? this.time.steps : matchingSteps(stops, this.time) };
  }

  grid(level: number, { stops, steps }: TimeGrid = this.time): Grid {
    const nodes = this.nodesByLevel.get(level) ?? this.mesh.nodes(this.mesh.cells * level);
    this.nodesByLevel.set(level, nodes);
    const scheme = this.isExponential ? exponentialSchemeAt(level) : TR_BDF2;
    return { nodes, stops, steps: stepsAtLevel(steps, level), fineness: level, scheme };
  }

  size(level: number): { spaceSteps: number; timeSteps: number } {
    return { spaceSteps: this.mesh.cells * level - 1, timeSteps: sum(stepsAtLevel(this.time.steps, level)) };
  }

  work(level: number): number {
    const { spaceSteps, timeSteps } = this.size(level);
    return spaceSteps * timeSteps * this.problem.layerCount * (this.isExponential ? EXPONENTIAL_COST : 1);
  }

  /** A grid of exactly these sizes. */
  sized(spaceSteps: number, timeSteps: number): Grid {
    const { layerCount, times } = this.problem;
    if (spaceSteps * timeSteps * layerCount > MAX_WORK || spaceSteps * layerCount > MAX_VALUES) {
      const limits = `spaceSteps x timeSteps within ${Math.floor(MAX_WORK / layerCount)} and spaceSteps within ${Math.floor(MAX_VALUES / layerCount)}`;
      refuse("spaceSteps, timeSteps", [spaceSteps, timeSteps], `for this trade keep ${limits}`);
    }
    // With too few steps to stop at every jump in the vol or the rates, steps average across them.
    const stops = timeSteps >= this.time.stops.length ? this.time.stops : stopsOf(this.market, times, []);
    const fineness = Math.min(Math.ceil(timeSteps / this.size(1).timeSteps), 32);
    return {
      nodes: this.mesh.nodes(spaceSteps + 1),
      stops,
      steps: spreadSteps(stops, timeSteps),
      fineness,
      scheme: TR_BDF2,
    };
  }
}
