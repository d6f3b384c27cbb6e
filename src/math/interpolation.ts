import { clamp } from "./clamp";

/** How many of the ascending values are at or below x. */
export function countAtOrBelow(values: ArrayLike<number>, x: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] <= x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A function's value and its first two derivatives at one point. */
export interface Jet {
  value: number;
  slope: number;
  curvature: number;
}

export function emptyJet(): Jet {
  return { value: 0, slope: 0, curvature: 0 };
}

const differences = new Float64Array(16);

/** The polynomial through the `points` nodes nearest to x (16 at most), written into `out`. */
export function interpolate(
  nodes: ArrayLike<number>,
  values: ArrayLike<number>,
  x: number,
  points: number,
  out: Jet = emptyJet(),
): Jet {
  const count = Math.min(points, nodes.length);
  const first = clamp(countAtOrBelow(nodes, x) - (count >> 1), 0, nodes.length - count);
  for (let i = 0; i < count; i++) differences[i] = values[first + i];
  for (let order = 1; order < count; order++) {
    for (let i = count - 1; i >= order; i--) {
      differences[i] = (differences[i] - differences[i - 1]) / (nodes[first + i] - nodes[first + i - order]);
    }
  }
  out.value = out.slope = out.curvature = 0;
  for (let i = count - 1; i >= 0; i--) {
    const gap = x - nodes[first + i];
    out.curvature = out.curvature * gap + 2 * out.slope;
    out.slope = out.slope * gap + out.value;
    out.value = out.value * gap + differences[i];
  }
  return out;
}
