// The one backward stepper (Le Floc'h, section 8): second order in time and space, with central differences
// in the spot itself so that forwards carry no error from the mesh. Values are straight lines at the two edges.
import binaries from "../../kernels/generated/fd";
import { type KernelExports, lazyKernel } from "../../kernels/load";
import { logGrowth } from "../../market/carry";
import type { Market } from "../../market/market";
import type { Diffusion } from "../../models/diffusion";
import { SAME_TIME } from "../../time/clock";
import type { GridProblem, LiveLayers } from "./problem";
import type { Scheme } from "./schemes";
import { crossDividend, spaceOf } from "./space";
import type { TimeGrid } from "./time-grid";
import { VarianceSpans } from "./variance-spans";

interface GridKernel extends KernelExports {
  configure(nodes: number, stencil: number, factors: number, variances: number, scratch: number): void;
  fold(plain: number, folded: number, arrays: number): void;
  unfold(folded: number, plain: number, arrays: number): void;
  setScheme(pole: number, degree: number, coefficients: number): void;
  forgetFactors(): void;
  stepBack(
    values: number,
    layers: number,
    count: number,
    dt: number,
    drift: number,
    share: number,
    shareStep: number,
  ): void;
}

const workspace = lazyKernel<GridKernel>(binaries);

export interface Grid extends TimeGrid {
  readonly nodes: Float64Array;
  readonly scheme: Scheme;
  /** How many times finer than the coarsest grid it is in time. */
  readonly fineness: number;
}

/** In the kernel's folded order. An odd count of nodes is padded with one that touches no other. */
function writeStencil(nodes: Float64Array, padded: number, stencil: Float64Array): void {
  stencil.fill(0);
  const last = nodes.length - 1;
  for (let j = 0; j <= last; j++) {
    const isLow = 2 * j < padded;
    const row = isLow ? 8 * j : 8 * (padded - 1 - j) + 1;
    const down = row + (isLow ? 0 : 2);
    const up = row + (isLow ? 2 : 0);
    const below = j > 0 ? nodes[j] - nodes[j - 1] : 0;
    const above = j < last ? nodes[j + 1] - nodes[j] : 0;
    if (j === 0) stencil[up + 4] = nodes[j] / above;
    else if (j === last) stencil[down + 4] = -nodes[j] / below;
    else {
      stencil[down] = 1 / (below * (below + above));
      stencil[up] = 1 / (above * (below + above));
      stencil[down + 4] = -nodes[j] * above * stencil[down];
      stencil[up + 4] = nodes[j] * below * stencil[up];
    }
  }
}

/** The latest step boundary at or after `ideal`, looking back from step `step` of interval `interval`; one step at least. */
function spanStart({ stops, steps }: TimeGrid, interval: number, step: number, ideal: number): number {
  let i = interval;
  while (i > 0 && stops[i - 1].time > ideal + SAME_TIME) i--;
  const from = i > 0 ? stops[i - 1].time : 0;
  const dt = (stops[i].time - from) / steps[i];
  return from + dt * Math.min(Math.ceil((ideal - from - SAME_TIME) / dt), i === interval ? step - 1 : steps[i]);
}

/** Rolls a problem back from its last event, and gives today's value at each node. */
export function rollBack(market: Market, diffusion: Diffusion, problem: GridProblem, grid: Grid): Float64Array {
  const { nodes, stops, steps, scheme } = grid;
  const padded = nodes.length + (nodes.length % 2);
  const values = padded * problem.layerCount;
  const { kernel, arrays } = workspace({
    coefficients: scheme.coefficients.length,
    stencil: 4 * padded,
    factors: 3 * padded,
    variances: 2 * padded,
    scratch: 2 * padded,
    plain: values,
    folded: values,
  });
  const { stencil, factors, variances, scratch, plain, folded } = arrays;
  const [plainAt, foldedAt, bytes] = [plain.byteOffset, folded.byteOffset, 8 * padded];
  kernel.configure(padded, stencil.byteOffset, factors.byteOffset, variances.byteOffset, scratch.byteOffset);
  arrays.coefficients.set(scheme.coefficients);
  kernel.setScheme(scheme.pole, scheme.coefficients.length - 1, arrays.coefficients.byteOffset);
  writeStencil(nodes, padded, stencil);
  plain.fill(0);
  const layerOf = (array: Float64Array, layer: number): Float64Array =>
    array.subarray(layer * padded, layer * padded + nodes.length);
  const layers = Array.from({ length: problem.layerCount }, (_, layer) => layerOf(plain, layer));
  const [firstSample, secondSample] = [layerOf(scratch, 0), layerOf(scratch, 1)];
  const space = spaceOf(nodes);
  const spans = new VarianceSpans(diffusion, nodes, stops[stops.length - 1].time, grid.fineness);

  let live: LiveLayers = { first: 0, count: 0 };
  let sampledFrom = Infinity;
  let share = { atZero: 0, perYear: 0 };
  for (let i = stops.length - 1; i >= 0; i--) {
    const { time: end, event, dividend } = stops[i];
    if (event !== undefined || dividend) {
      kernel.unfold(foldedAt + live.first * bytes, plainAt + live.first * bytes, live.count);
      const seen = dividend ? crossDividend(nodes, dividend, layers.slice(live.first, live.first + live.count)) : space;
      if (event !== undefined) live = problem.apply(event, seen, layers);
      kernel.fold(plainAt + live.first * bytes, foldedAt + live.first * bytes, live.count);
    }
    const start = i > 0 ? stops[i - 1].time : 0;
    const dt = (end - start) / steps[i];
    const drift = (logGrowth(market, end) - logGrowth(market, start)) / (end - start);
    for (let step = steps[i]; step > 0;) {
      const now = start + step * dt;
      if (now - dt / 2 < sampledFrom) {
        sampledFrom = spanStart(grid, i, step, spans.idealStart(now));
        scratch[padded - 1] = scratch[2 * padded - 1] = 0;
        share = spans.fill({ start: sampledFrom, end: now }, firstSample, secondSample);
        kernel.fold(scratch.byteOffset, variances.byteOffset, 2);
        kernel.forgetFactors();
      }
      const count = Math.min(step, Math.round((now - sampledFrom) / dt));
      kernel.stepBack(
        foldedAt + live.first * bytes,
        live.count,
        count,
        dt,
        drift,
        share.atZero + share.perYear * (now - dt / 2),
        -share.perYear * dt,
      );
      step -= count;
    }
  }
  kernel.unfold(foldedAt + live.first * bytes, plainAt + live.first * bytes, live.count);
  return problem.result(nodes, layers).slice();
}
