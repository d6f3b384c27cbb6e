// How paths follow stochastic local vol: on the grid where that is the model asked for or has no bias to speak of, and
// else off it. docs/methods/stochastic-vol.md gives the reasons.
import type { Market } from "../../../market/market";
import { type StochasticVol, stochasticVolOf } from "../../../models/stochastic-vol";
import type { Product } from "../../../products/product";
import { refuse } from "../../../text/errors";
import { GRID_PRODUCTS, type GridProduct, gridProblem } from "../../fd/products/index";
import { stepTimes } from "../../fd/time-grid";
import { timeGridOf } from "../../random-grid/lattice";
import { datesOnly, isSized, type Sizes, TwoFactorLayout } from "../../random-grid/layout";
import type { PathModel } from "../model";
import type { PathOptions } from "../options";
import { dividendDates, driftBreaks } from "./exact";
import { latticeOn, latticePaths } from "./lattice";
import { leverageOn, leveragePaths } from "./leverage";

/** The trade that paths are for, and the times at which it looks at them. */
export interface PathTrade {
  readonly product: Product;
  readonly dates: readonly number[];
}

/** Nodes x steps, at 16 bytes each. */
const MOST_TABLE_NODES = 1.2e7;
/** With more dates than this, steps short enough to hide the grid's shape need too large a table. */
const MOST_LATTICE_DATES = 64;
const LATTICE_STEPS_A_GAP = 2;
// The level of the one-factor grid's refinement at which the finer of two usual runs has its nodes, and its steps.
const [LATTICE_LEVEL, USUAL_STEPS] = [5, 160];
// Off the grid, leverage is calibrated at this level, on at least so many steps.
const [LEVERAGE_LEVEL, LEVERAGE_STEPS] = [4, 300];

/** Runs on the same times share their tables. */
function byTimes<Tables>(build: (times: readonly number[]) => Tables): (times: readonly number[]) => Tables {
  const built = new WeakMap<readonly number[], Tables>();
  return (times) => built.get(times) ?? (built.set(times, build(times)).get(times) as Tables);
}

interface Ground {
  readonly market: Market;
  readonly model: StochasticVol;
  readonly layout: TwoFactorLayout;
  readonly common: Omit<PathModel, "label" | "nanoseconds" | "build">;
}

function offGrid({ market, model, layout, common }: Ground, reason: string): PathModel {
  const leverage = byTimes((times) => {
    const time = timeGridOf(market, times, Math.ceil(LEVERAGE_STEPS / times.length));
    return leverageOn(market, model, { ...layout.grid(LEVERAGE_LEVEL), ...time });
  });
  return {
    ...common,
    label: "off-grid Euler",
    nanoseconds: 60,
    leastStepsAGap: 1,
    build: (stage, normals) => leveragePaths(market, leverage(stage.times), stage, normals),
    note: () => [`on the grid's calibrated leverage (${reason})`, common.note?.()].filter(Boolean).join(", "),
  };
}

function tableNodes({ timeSteps, spaceSteps, volSteps }: Sizes): number {
  return timeSteps * (spaceSteps + 1) * (volSteps + 1);
}

/** `sizesFor` gives the grid for so many steps. */
function onGrid({ market, model, layout, common }: Ground, sizesFor: (steps: number) => Sizes): PathModel {
  let finest = "";
  const lattice = byTimes((times) => {
    const sizes = sizesFor(times.length - 1);
    const needed = { ...sizes, timeSteps: times.length - 1 };
    if (tableNodes(needed) > MOST_TABLE_NODES) {
      const got = [needed.timeSteps, needed.spaceSteps, needed.volSteps];
      refuse("timeSteps, spaceSteps, volSteps", got, `to simulate on the grid, keep their product within ${MOST_TABLE_NODES}`);
    }
    return latticeOn(market, model, { ...layout.sized(sizes), ...timeGridOf(market, times, 1) });
  });
  return {
    ...common,
    label: "random-grid",
    draws: 2,
    nanoseconds: 120,
    leastStepsAGap: LATTICE_STEPS_A_GAP,
    build(stage, normals) {
      const { nodes, levels } = lattice(stage.times);
      finest = `on ${nodes.length - 1} x ${levels.length - 1} steps in spot and variance`;
      return latticePaths(market, lattice(stage.times), stage, normals);
    },
    note: () => [finest, common.note?.()].filter(Boolean).join(", "),
  };
}

/** Why paths that were not asked to keep to the grid leave it, if they do. */
function reasonToLeave({ product, dates }: PathTrade): string | undefined {
  if (product.kind === "basket") return "a copula of the grid's steps loses correlation";
  if (product.kind === "lookback") return "extremes would lie only on nodes";
  return dates.length > MOST_LATTICE_DATES ? "too many dates for the grid's tables" : undefined;
}

/** Under Heston's model this is only for `scheme=lod`. */
export function randomGridModel(market: Market, options: PathOptions, trade: PathTrade, bumped: boolean): PathModel {
  const { product, dates } = trade;
  const horizon = dates[dates.length - 1];
  const model = stochasticVolOf(market, horizon, bumped);
  const { factor, outline } = model;
  const isGridProduct = (GRID_PRODUCTS as readonly string[]).includes(product.kind);
  const problem = isGridProduct ? gridProblem(market, product as GridProduct) : datesOnly(market, dates);
  const layout = new TwoFactorLayout(market, model, problem);
  const { reversion, vol } = factor.over(0, horizon);
  const common: Ground["common"] = {
    factors: 2,
    dates: dividendDates(market),
    breaks: [...outline.breaks, ...driftBreaks(market)],
    exact: "no",
    roughness: (time) => 2 * Math.sqrt(Math.max((Math.max(reversion, vol * vol) * time) / 4, 1)),
    // Greeks are taken off the grid, where steps have a Gaussian part.
    conditions: Math.abs(factor.correlation) < 1,
    deviation: (time) => Math.log(outline.quantile(time, 1) / Math.max(outline.quantile(time, -1), 1e-3 * market.spot)) / 2,
    note: outline.note,
  };
  const ground = { market, model, layout, common };

  const isCorrelated = factor.correlation !== 0 && factor.spread > 0;
  if (isCorrelated && options.scheme === "lod")
    refuse("scheme", "lod", "with correlation the grid has no probabilities to draw from: leave the scheme out");
  if (isCorrelated) return offGrid(ground, "with correlation the grid has no probabilities");
  if (bumped || (options.scheme ?? "lod") !== "lod") return offGrid(ground, "as asked");

  const modelSizes = market.model.kind === "slv" ? market.model : {};
  const keepsToGrid = options.scheme === "lod" || isSized({ ...options, timeSteps: undefined }) || isSized(modelSizes);
  const reason = keepsToGrid ? undefined : reasonToLeave(trade);
  if (reason) return offGrid(ground, reason);
  if (isSized(options) || keepsToGrid) {
    const sizes = layout.completed(options, modelSizes);
    if (!keepsToGrid && tableNodes(sizes) > MOST_TABLE_NODES) return offGrid(ground, "too many steps for the grid's tables");
    const stepEnds = isGridProduct ? Array.from(stepTimes(layout.sized(sizes))) : common.dates;
    return { ...onGrid(ground, () => sizes), dates: stepEnds, steps: sizes.timeSteps };
  }
  // Cells shrink as the root of the steps, so that extrapolating in time removes their error too.
  const usualSteps = Math.max(USUAL_STEPS * (common.roughness?.(horizon) ?? 2) / 2, 2 * LATTICE_STEPS_A_GAP * dates.length);
  const coarsest = layout.size(1);
  return onGrid(ground, (steps) => {
    const [spaceSteps, volSteps] = [coarsest.spaceSteps, coarsest.volSteps].map((count) => Math.round(count * LATTICE_LEVEL * Math.sqrt(steps / usualSteps)));
    return { ...coarsest, spaceSteps, volSteps };
  });
}
