// What a product plugs into the path loop.
import type { Levels } from "../../products/corridor";
import type { Row } from "./memory";
import type { Observer, Simulation } from "./simulation";

export interface PathPayoff extends Observer {
  /** Each path's worth today, once the block has ended. */
  finish(): Row;
}

/** What a product needs of the steps between its dates. */
export type Between =
  /** Only a Brownian bridge over them. */
  | "bridge"
  /** The bridge, and the time of a hit. */
  | "timed"
  /** Its bias falls with the step's length, and is extrapolated away. */
  | "first-order"
  /** Its bias falls with the root of the step's length, and is extrapolated away. */
  | "half-order"
  /** An estimator that the user asked for is to be given as it is. */
  | "plain";

export interface PathProblem {
  /** Times that must be nodes, in years and in order. Paths end at the last. */
  readonly dates: readonly number[];
  readonly between?: Between;
  /** The steps to take where none are given, if they are the product's to choose. */
  readonly steps?: number;
  /** Whether its payoff is smooth in the spot: as it is, or where the simulation `conditions`. */
  readonly smooth?: "always" | "conditioned";
  /** Conditioned paths never knock, so a knock-in then pays only minus its knock-out. This is the rest: the option with no barrier. */
  readonly unbarred?: PathProblem;
  /** Levels near which the price bends sharply, and the time until they first matter: bumps are kept small beside them. */
  readonly barriers?: { readonly distance: number; readonly time: number };
  /** Whether it pays ever more as the spot rises. */
  readonly unbounded?: boolean;
  /** Whether it pays a fixed sum or nothing, so that one path more or less moves the mean by a known amount. */
  readonly paysCash?: boolean;
  /** What the holder can have today for certain, by exercising. */
  readonly floor?: number;
  /** Paths that it runs for itself before pricing. */
  readonly trainingPaths?: number;
  /** The rough cost of looking at one step of one path, where it is more than a few. */
  readonly nanoseconds?: number;
  /** For the `method` measure. */
  readonly label?: string;
  payoff(simulation: Simulation): PathPayoff;
}

export function nearestBarrier(spot: number, { lower, upper }: Levels, time: number): PathProblem["barriers"] {
  return { distance: Math.min(Math.abs(spot - lower), Math.abs(upper - spot)), time };
}
