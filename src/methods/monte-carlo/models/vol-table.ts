// One step's local vol as a table of lines, in the scheme's coordinate. Its cells are narrow near the forward and
// widen outwards. A lookup costs a fraction of Dupire's formula.
import { forward, logGrowth } from "../../../market/carry";
import type { Market } from "../../../market/market";
import type { Diffusion } from "../../../models/diffusion";
import { nodeSampler } from "../../../models/node-sampler";
import { SAME_TIME } from "../../../time/clock";

/** Those of a table, with one more at each end for all that lies beyond. */
export const CELLS = 128;
const INNER_CELLS = CELLS - 2;
const HEADER = 4;
/** The most cells to each side over which a step's vol and its slope are taken. */
const MOST_SPAN = 16;
/** In standard deviations: how far the table reaches, and the distance at which its cells are four times as wide. */
const [REACH, WIDTH] = [6, 3];
// In logs a displaced spot's vol has no bound near zero. Tables stop at this share of the forward.
const LOWEST_SHARE = 1e-3;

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

/**
 * The variance that a step from node j meets on its way. A diffusion lingers where its vol is low, so this is a harmonic
 * mean, under a triangle as wide as the step is on average. A steady slope would lower such a mean, and is made up for.
 * It takes out most of the bias that a surface's curvature and ripples cause.
 */
function feltVariance(nodes: Float64Array, variances: Float64Array, j: number): number {
  const width = Math.sqrt(3 * variances[j]);
  const span = Math.min(j, INNER_CELLS - j, MOST_SPAN);
  let [weights, moment, squares, times, timeMoment] = [0, 0, 0, 0, 0];
  for (let k = j - span; k <= j + span; k++) {
    const offset = nodes[k] - nodes[j];
    if (Math.abs(offset) >= width) continue;
    const weight = (width - Math.abs(offset)) * (nodes[Math.min(k + 1, INNER_CELLS)] - nodes[Math.max(k - 1, 0)]);
    const time = weight / variances[k];
    weights += weight;
    moment += weight * offset;
    squares += weight * offset * offset;
    times += time;
    timeMoment += time * offset;
  }
  const centre = moment / weights;
  const spread = squares / weights - centre * centre;
  const logSlope = (centre - timeMoment / times) / spread;
  const felt = (weights / times) * (1 + spread * logSlope * logSlope) * Math.exp(-logSlope * centre);
  return felt > 0 && felt < Infinity ? felt : variances[j];
}

/** The table that `lookUpVols` reads. Vols are standard deviations over the step, with its growth taken out. */
export function volTable(
  market: Market,
  diffusion: Diffusion,
  inLogs: boolean,
  [from, to]: readonly [number, number],
  samples: readonly VolSample[],
  averages: boolean,
): Float64Array {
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

  const nodes = new Float64Array(INNER_CELLS + 1);
  for (let j = 0; j <= INNER_CELLS; j++) {
    const warped = low + ((high - low) * j) / INNER_CELLS;
    nodes[j] = centre + (width * warped) / (1 - Math.abs(warped));
  }
  const [variances, read, spots] = [0, 0, 0].map(() => new Float64Array(nodes.length));
  for (const { time, weight, lagged } of samples) {
    const growth = Math.exp(logGrowth(market, time) - logGrowth(market, from));
    // Clark's second sample follows his first, which holds half of the step's variance.
    for (let j = 0; j <= INNER_CELLS; j++)
      spots[j] = growth * (inLogs ? Math.exp(nodes[j] - (lagged ? Math.min(variances[j], 1) : 0)) : nodes[j]);
    nodeSampler(diffusion, spots)(time, read);
    for (let j = 0; j <= INNER_CELLS; j++) {
      const unit = inLogs ? spots[j] : growth;
      variances[j] += (weight * (to - from) * read[j]) / (unit * unit);
    }
  }

  const table = new Float64Array(HEADER + 3 * CELLS);
  const scale = INNER_CELLS / (high - low);
  table.set([centre, width, scale, 1 - low * scale]);
  for (let j = 0; j <= INNER_CELLS; j++)
    read[j] = Math.sqrt(averages ? feltVariance(nodes, variances, j) : variances[j]);
  for (let cell = 0; cell < CELLS; cell++) {
    const j = Math.min(Math.max(cell - 1, 0), INNER_CELLS - 1);
    // Beyond the table a lognormal vol stays flat, which in prices is a line.
    const slope = inLogs && j !== cell - 1 ? 0 : (read[j + 1] - read[j]) / (nodes[j + 1] - nodes[j]);
    const anchor = cell === CELLS - 1 ? INNER_CELLS : j;
    // A step feels the vol's slope over the distance that it moves. A fitted surface's ripples would only add noise.
    const span = Math.min(Math.round(read[j] / (nodes[j + 1] - nodes[j])), MOST_SPAN);
    const [left, right] = [Math.max(j - span, 0), Math.min(j + 1 + span, INNER_CELLS)];
    table[HEADER + 3 * cell] = read[anchor] - slope * nodes[anchor];
    table[HEADER + 3 * cell + 1] = slope;
    table[HEADER + 3 * cell + 2] = j === cell - 1 ? (read[right] - read[left]) / (nodes[right] - nodes[left]) : slope;
  }
  return table;
}
