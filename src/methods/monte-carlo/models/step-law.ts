// The law of one step from each node, as b Z + c (Z^2 - 1) + d (Z^3 - 3 Z) for a standard normal Z.
import { clamp } from "../../../math/clamp";

// The weight of the L-stable two-stage implicit scheme of second order.
const STAGE = 1 - Math.SQRT1_2;
/** As shares of b. Only the edge of a gap in a fitted density reaches them: a few paths there leap across. */
const [MOST_SQUARE, MOST_CUBE, LEAST_CUBE] = [0.5, 0.15, -0.04];
// In logs, the drift that keeps the forward is a series in c and d, which holds up to these.
const [MOST_LOG_SQUARE, MOST_LOG_CUBE] = [0.1, 0.02];

export interface StepLaw {
  /** b. */
  readonly vols: Float64Array;
  /** 2 c / b, which in Milstein's scheme is the slope of b. */
  readonly slopes: Float64Array;
  /** d. */
  readonly cubes: Float64Array;
}

/** The first two derivatives of the parabola through each node and its neighbours. The ends go straight on. */
export function derivatives(nodes: Float64Array, values: Float64Array): [slopes: Float64Array, bends: Float64Array] {
  const last = nodes.length - 1;
  const [slopes, bends] = [new Float64Array(last + 1), new Float64Array(last + 1)];
  let before = (slopes[0] = (values[1] - values[0]) / (nodes[1] - nodes[0]));
  for (let j = 1; j < last; j++) {
    const after = (values[j + 1] - values[j]) / (nodes[j + 1] - nodes[j]);
    bends[j] = (2 * (after - before)) / (nodes[j + 1] - nodes[j - 1]);
    slopes[j] = before + (bends[j] * (nodes[j] - nodes[j - 1])) / 2;
    before = after;
  }
  slopes[last] = before;
  return [slopes, bends];
}

/**
 * The variance that a step from each node meets on its way, from the backward equation over the step. As a diffusion
 * lingers where its vol is low, ripples narrower than the step come out as their harmonic mean.
 */
export function metVariances(nodes: Float64Array, variances: Float64Array, inLogs: boolean): Float64Array {
  const last = nodes.length - 1;
  const [lower, upper, pivots] = [0, 0, 0].map(() => new Float64Array(last + 1));
  for (let j = 1; j < last; j++) {
    // The generator is taken in the spot, where it has no drift.
    const down = inLogs ? -Math.expm1(nodes[j - 1] - nodes[j]) : nodes[j] - nodes[j - 1];
    const up = inLogs ? Math.expm1(nodes[j + 1] - nodes[j]) : nodes[j + 1] - nodes[j];
    const weight = (STAGE * variances[j]) / (down + up);
    pivots[j] = 1 / (1 + weight / up + (weight / down) * (1 - upper[j - 1]));
    lower[j] = (pivots[j] * weight) / down;
    upper[j] = (pivots[j] * weight) / up;
  }
  function solved(right: Float64Array): Float64Array {
    const out = right.slice();
    for (let j = 1; j < last; j++) out[j] = pivots[j] * right[j] + lower[j] * out[j - 1];
    for (let j = last - 1; j > 0; j--) out[j] += upper[j] * out[j + 1];
    return out;
  }
  const first = solved(variances);
  const met = solved(first);
  for (let j = 0; j <= last; j++) met[j] += STAGE * (first[j] - met[j]);
  return met;
}

/** Takes the variances met back to the nodes' own where those are smooth, and leaves ripples averaged. */
export function sharpened(nodes: Float64Array, met: Float64Array, inLogs: boolean): Float64Array {
  return metVariances(nodes, met, inLogs).map((twice, j) => (twice > 0 ? (met[j] * met[j]) / twice : 0));
}

/** For the paper's schemes: each node's own vol and its slope. */
export function pointLaw(nodes: Float64Array, variances: Float64Array): StepLaw {
  const vols = variances.map(Math.sqrt);
  return { vols, slopes: derivatives(nodes, vols)[0], cubes: new Float64Array(nodes.length) };
}

/**
 * Weak order 2. With v the variance met, the step's cumulants are v (less v v' / 2 in logs), 3 v v' / 2 and
 * 3 v v'^2 + 2 v^2 v'', to the order that matters. The cubic has the same.
 */
export function matchedLaw(nodes: Float64Array, met: Float64Array, inLogs: boolean): StepLaw {
  const [rises, bends] = derivatives(nodes, met);
  const [vols, slopes, cubes] = [0, 0, 0].map(() => new Float64Array(nodes.length));
  for (let j = 0; j < nodes.length; j++) {
    const deviation = Math.sqrt(met[j]);
    if (!(deviation > 0)) continue;
    const mostSquare = Math.min(MOST_SQUARE * deviation, inLogs ? MOST_LOG_SQUARE : Infinity);
    const mostCube = inLogs ? MOST_LOG_CUBE / (1 + met[j] * met[j]) : Infinity;
    const square = clamp(rises[j] / 4, -mostSquare, mostSquare);
    cubes[j] = clamp(deviation * clamp(bends[j] / 12, LEAST_CUBE, MOST_CUBE), -mostCube, mostCube);
    vols[j] = Math.sqrt(met[j] * (inLogs ? 1 - 2 * square : 1) - 2 * square ** 2 - 6 * cubes[j] ** 2);
    slopes[j] = (2 * square) / vols[j];
  }
  // Tables join the nodes by chords, which would on average lie inside the curve.
  const [, curvatures] = derivatives(nodes, vols);
  for (let j = 1; j < nodes.length - 1; j++)
    vols[j] -= clamp((curvatures[j] * (nodes[j + 1] - nodes[j - 1]) ** 2) / 48, -vols[j] / 10, vols[j] / 10);
  return { vols, slopes, cubes };
}

/**
 * How much the vol changes within the step: b'^2 + |b b''| in effect, as its root mean square over where paths are
 * after so many steps of this length. The scheme's bias goes as its square.
 */
export function unevenness(nodes: Float64Array, met: Float64Array, centre: number, steps: number): number {
  const [rises, bends] = derivatives(nodes, met);
  const distances = distancesFrom(centre, nodes, met);
  let [weights, squares] = [0, 0];
  for (let j = 1; j < nodes.length - 1; j++) {
    const weight = Math.exp(-(distances[j] ** 2) / (2 * steps)) * (distances[j + 1] - distances[j - 1]);
    if (!(weight > 0 && met[j] > 0)) continue;
    weights += weight;
    squares += weight * (rises[j] ** 2 / (4 * met[j]) + Math.abs(bends[j]) / 2) ** 2;
  }
  return weights > 0 ? Math.sqrt(squares / weights) : 0;
}

/** Standard deviations of the step in a unit of the coordinate. A vol of zero is a very long way to go. */
export function slownesses(nodes: Float64Array, variances: Float64Array): Float64Array {
  const least = 1e-12 * (nodes[nodes.length - 1] - nodes[0]);
  return variances.map((variance) => 1 / Math.max(Math.sqrt(variance), least));
}

/** Lamperti's coordinate, in which the diffusion has a variance of 1 over the step. It is 0 at the node after `centre`. */
export function distancesFrom(centre: number, nodes: Float64Array, variances: Float64Array): Float64Array {
  const slow = slownesses(nodes, variances);
  const across = (j: number): number => ((slow[j] + slow[j + 1]) * (nodes[j + 1] - nodes[j])) / 2;
  const distances = new Float64Array(nodes.length);
  const first = nodes.findIndex((node) => node >= centre);
  for (let j = first + 1; j < nodes.length; j++) distances[j] = distances[j - 1] + across(j - 1);
  for (let j = first - 1; j >= 0; j--) distances[j] = distances[j + 1] - across(j);
  return distances;
}
