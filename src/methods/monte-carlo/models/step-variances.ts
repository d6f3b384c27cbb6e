// The variance that a diffusion gathers over one step, at nodes that are close near the forward and spread outwards.
import { forward, logGrowth } from "../../../market/carry";
import type { Market } from "../../../market/market";
import type { Diffusion } from "../../../models/diffusion";
import { nodeSampler } from "../../../models/node-sampler";
import { SAME_TIME } from "../../../time/clock";

const CELLS = { smooth: 126, rough: 254 };
/** In standard deviations: how far the nodes reach, and the distance at which their cells are four times as wide. */
const [REACH, WIDTH] = [6, 3];
// In logs a displaced spot's vol has no bound near zero. Nodes stop at this share of the forward.
const LOWEST_SHARE = 1e-3;

/** A diffusion, and the coordinate that it is stepped in: the log of the spot, or the spot. */
export interface Field {
  readonly market: Market;
  readonly diffusion: Diffusion;
  readonly inLogs: boolean;
}

/** Nodes are even in z / (`width` + |z|) from `low` to `high`, z being the distance from `centre`. */
export interface StepNodes {
  readonly centre: number;
  readonly width: number;
  readonly low: number;
  readonly high: number;
  readonly nodes: Float64Array;
}

/** A time at which the local variance is read, and its weight. `lagged` reads it where the log is expected by then. */
export interface VolSample {
  readonly time: number;
  readonly weight: number;
  readonly lagged?: boolean;
}

/** Just inside a step's ends, as the local variance may jump at them. */
export function endSamples(from: number, to: number): [start: VolSample, end: VolSample] {
  const inset = Math.min((to - from) / 4, 100 * SAME_TIME);
  return [
    { time: from + inset, weight: 1 },
    { time: to - inset, weight: 1 },
  ];
}

/** Dupire's formula with the variance gathered over the step: the middle of each span between the surface's breaks. */
export function spanSamples({ breaks }: Diffusion, from: number, to: number): VolSample[] {
  const ends = [from, ...breaks.filter((time) => time > from + SAME_TIME && time < to - SAME_TIME), to];
  return ends.slice(1).map((end, i) => ({ time: (ends[i] + end) / 2, weight: (end - ends[i]) / (to - from) }));
}

export function stepNodes({ market, diffusion, inLogs }: Field, from: number, to: number): StepNodes {
  const middle = forward(market, from);
  const coordinateOf = (spot: number): number => (inLogs ? Math.log(Math.max(spot, LOWEST_SHARE * middle)) : spot);
  const centre = coordinateOf(middle);
  const before = endSamples(from, to)[1].time;
  const reach = (deviations: number): number =>
    coordinateOf((diffusion.quantile(before, deviations) * middle) / forward(market, before)) - centre;
  const least = 1e-6 * (inLogs ? 1 : Math.abs(middle));
  const width = WIDTH * Math.max((reach(1) - reach(-1)) / 2, least);
  const [low, high] = [Math.min(reach(-REACH), -least), Math.max(reach(REACH), least)].map(
    (z) => z / (width + Math.abs(z)),
  );
  const cells = diffusion.rough ? CELLS.rough : CELLS.smooth;
  const nodes = new Float64Array(cells + 1);
  for (let j = 0; j <= cells; j++) {
    const warped = low + ((high - low) * j) / cells;
    nodes[j] = centre + (width * warped) / (1 - Math.abs(warped));
  }
  return { centre, width, low, high, nodes };
}

/** Of the coordinate over the step, with its growth taken out, were the spot to stay at each node. */
export function stepVariances(
  { market, diffusion, inLogs }: Field,
  nodes: Float64Array,
  [from, to]: readonly [number, number],
  samples: readonly VolSample[] = spanSamples(diffusion, from, to),
): Float64Array {
  const [variances, read, spots] = [0, 0, 0].map(() => new Float64Array(nodes.length));
  for (const { time, weight, lagged } of samples) {
    const growth = Math.exp(logGrowth(market, time) - logGrowth(market, from));
    // Clark's second sample follows his first, which holds half of the step's variance.
    for (let j = 0; j < nodes.length; j++)
      spots[j] = growth * (inLogs ? Math.exp(nodes[j] - (lagged ? Math.min(variances[j], 1) : 0)) : nodes[j]);
    nodeSampler(diffusion, spots)(time, read);
    for (let j = 0; j < nodes.length; j++) {
      const unit = inLogs ? spots[j] : growth;
      variances[j] += (weight * (to - from) * read[j]) / (unit * unit);
    }
  }
  return variances;
}
