// From grids to a price, its error and its readings. By default grids are refined and extrapolated; given sizes are used as given.
import type { Market } from "../../market/market";
import { interpolate, type Jet } from "../../math/interpolation";
import { once } from "../../math/once";
import { type Diffusion, diffusionOf } from "../../models/diffusion";
import type { Statistic } from "../../products/rules";
import { VolcellError } from "../../text/errors";
import type { Reading, Request, Valuation } from "../engine";
import { Layout, MAX_REFINING_WORK, MAX_WORK } from "./layout";
import type { GridName } from "./mesh";
import type { GridProblem } from "./problem";
import { extrapolate, LEVELS, refine } from "./refinement";
import { type Grid, rollBack } from "./stepper";

export interface GridOptions {
  readonly spaceSteps?: number;
  readonly timeSteps?: number;
  readonly grid?: GridName;
  readonly scheme?: "tr-bdf2";
}

/** With a statistic, the problem whose value is that statistic. */
export type ProblemMaker<P> = (market: Market, product: P, statistic?: Statistic) => GridProblem;

const READ_POINTS = 8;
// A size that is left out beside a given one is this many times finer than the grid that extrapolation would need.
const UNEXTRAPOLATED_FINENESS = 4;

/** Today's values on one grid, to be read at any spot. */
type Profile = (spot: number) => Jet;

function solve(market: Market, diffusion: Diffusion, problem: GridProblem, grid: Grid): Profile {
  const values = rollBack(market, diffusion, problem, grid);
  return (spot) => interpolate(grid.nodes, values, spot, READ_POINTS);
}

function byLevel(solveAt: (level: number) => Profile): (level: number) => Profile {
  const solved = new Map<number, Profile>();
  return (level) => solved.get(level) ?? (solved.set(level, solveAt(level)).get(level) as Profile);
}

function extrapolated(rung: number, profiles: (level: number) => Profile): Profile {
  return (spot) => {
    const part = (name: keyof Jet): number => extrapolate(rung, (level) => profiles(level)(spot)[name]);
    return { value: part("value"), slope: part("slope"), curvature: part("curvature") };
  };
}

function toReading({ value, slope, curvature }: Jet): Required<Reading> {
  return { price: value, delta: slope, gamma: curvature };
}

export function valueOnGrid<P>(
  market: Market,
  product: P,
  makeProblem: ProblemMaker<P>,
  { options, tolerance }: Request<GridOptions>,
): Valuation<P> {
  const { spot } = market;
  const diffusion = diffusionOf(market);
  const problem = makeProblem(market, product);
  const layout = new Layout(
    market,
    diffusion,
    problem,
    options.grid ?? "auto",
    options.scheme === undefined && problem.times.length > 1,
  );
  const profiles = byLevel((level) => solve(market, diffusion, problem, layout.grid(level)));
  function refineTo(wanted: (price: number) => number): ReturnType<typeof refine> {
    if (layout.work(LEVELS[2]) > MAX_WORK)
      throw new VolcellError(
        "fixings: this trade has too many dates and states for the grid; use fewer fixings, or method=mc.",
      );
    return refine(
      (level) => profiles(level)(spot).value,
      wanted,
      (level) => layout.work(level) <= MAX_REFINING_WORK,
    );
  }
  const refined = once(() => refineTo(tolerance));

  const isSized = options.spaceSteps !== undefined || options.timeSteps !== undefined;
  const size = once(() => {
    if (options.spaceSteps !== undefined && options.timeSteps !== undefined)
      return { spaceSteps: options.spaceSteps, timeSteps: options.timeSteps };
    return { ...layout.size(LEVELS[refined().rung] * (isSized ? UNEXTRAPOLATED_FINENESS : 1)), ...options };
  });
  const best = once(() =>
    isSized
      ? solve(market, diffusion, problem, layout.sized(size().spaceSteps, size().timeSteps))
      : extrapolated(refined().rung, profiles),
  );
  const price = (): number => best()(spot).value;

  /** Differences need less than the price does: one rung down. */
  function coarsely(moved: Market, movedProblem: GridProblem): Jet {
    const rung = refined().rung - 1;
    if (movedProblem === problem) return extrapolated(rung, profiles)(spot);
    const movedDiffusion = diffusionOf(moved, true);
    const time = layout.timeFor(moved, movedDiffusion, movedProblem);
    return extrapolated(
      rung,
      byLevel((level) => solve(moved, movedDiffusion, movedProblem, layout.grid(level, time))),
    )(moved.spot);
  }

  return {
    price,
    error: once(() => {
      if (!isSized) return refined().error;
      const check = refineTo((value) => Math.max(Math.abs(price() - value), 0.01 * tolerance(value)) / 2);
      return Math.abs(price() - check.price) + check.error;
    }),
    describe() {
      price();
      const { spaceSteps, timeSteps } = size();
      const notes = [
        !isSized && "extrapolated",
        !isSized && !refined().converged && "ACCURACY NOT REACHED within the work limit",
        diffusion.note(),
      ];
      return [
        "fd",
        layout.isExponential && !isSized ? "exponential steps" : "TR-BDF2",
        `${options.grid ?? "auto"} grid ${spaceSteps} x ${timeSteps}`,
        ...notes,
      ]
        .filter(Boolean)
        .join(", ");
    },
    bumps: { spot: 1e-3, vol: 1e-3, rate: 1e-6, oneSidedRates: true },
    spotGreeks: () => toReading(best()(spot)),
    reading: (moved, trade) =>
      toReading(coarsely(moved, moved === market && trade === product ? problem : makeProblem(moved, trade))),
    statistic(name) {
      const { value } = coarsely(market, makeProblem(market, product, name));
      return Math.min(Math.max(value, 0), name === "knockProbability" ? 1 : Infinity);
    },
  };
}
