// Where the nodes go. Each grid is a smooth stretch of the spot axis that is then cut evenly, so that halving the cells
// quarters the error and extrapolation works. `uniform`, `sinh` and `spline` are Le Floc'h's (section 8.2).
import { countAtOrBelow } from "../../math/interpolation";
import { findRoot } from "../../math/roots";
import type { Corridor } from "../../products/corridor";

export const GRIDS = ["auto", "uniform", "sinh", "spline"] as const;
export type GridName = (typeof GRIDS)[number];

/** A level with the distance, in price units, over which nodes stay dense around it. */
export interface Centre {
  readonly level: number;
  readonly width: number;
  readonly weight: number;
}

export interface Extent {
  readonly low: number;
  readonly high: number;
  /** The first is the main one. */
  readonly centres: readonly Centre[];
  /** The spot plus this is near lognormal. */
  readonly displacement: number;
}

/** An increasing map from spots to an axis on which one unit is a cell of the coarsest grid. */
export interface Stretch {
  toCells(spot: number): number;
  /** The spots at `first`, `first + step`, ... */
  toSpots(first: number, step: number, count: number): Float64Array;
}

// Cells to each unit of a centre's inverse hyperbolic sine.
const CELLS_A_UNIT = 4;
const PAPER_CELLS = 100;
const SINH_WIDTH = 0.01;
const SPLINE_WIDTH = 0.05;
const SPLINE_SLOPE = 0.1;

function pointwise(toCells: (spot: number) => number, toSpot: (cells: number) => number): Stretch {
  return { toCells, toSpots: (first, step, count) => new Float64Array(count).map((_, j) => toSpot(first + j * step)) };
}

function hasNoLog({ low, high, displacement }: Extent): boolean {
  return displacement > 1e3 * (high - low) || low + displacement <= 0;
}

/** Even in the log of the spot, as Chibane's grid is. */
export function logStretch(extent: Extent): Stretch {
  const { displacement } = extent;
  if (hasNoLog(extent)) return stretchOf("uniform", extent);
  return pointwise(
    (spot) => Math.log(spot + displacement),
    (cells) => Math.exp(cells) - displacement,
  );
}

/** A sum of inverse hyperbolic sines in the log of the spot, one for each centre. */
function focusedStretch(extent: Extent): Stretch {
  const { low, centres, displacement } = extent;
  const isLinear = hasNoLog(extent);
  const toAxis = (spot: number): number => (isLinear ? spot : Math.log(spot + displacement));
  const places = centres.map(({ level }) => toAxis(level));
  const widths = centres.map(({ level, width }) => (isLinear ? width : width / (level + displacement)));
  const weights = centres.map(({ weight }) => weight * CELLS_A_UNIT);
  let density = 0;
  function cellsAt(z: number): number {
    let cells = 0;
    density = 0;
    for (let c = 0; c < places.length; c++) {
      const gap = (z - places[c]) / widths[c];
      const root = Math.sqrt(1 + gap * gap);
      cells += weights[c] * Math.sign(gap) * Math.log(Math.abs(gap) + root);
      density += weights[c] / (widths[c] * root);
    }
    return cells;
  }
  /** Newton's method from the last node, which bounds the next from below. */
  function solve(target: number, last: number, guess: number): number {
    let [below, above, z] = [last, Infinity, guess];
    for (let iteration = 0; iteration < 100; iteration++) {
      const miss = cellsAt(z) - target;
      if (Math.abs(miss) < 1e-5) return z - miss / density;
      if (miss > 0) above = z;
      else below = z;
      const next = z - miss / density;
      z = next > below && next < above ? next : (below + above) / 2;
    }
    return z;
  }
  return {
    toCells: (spot) => cellsAt(toAxis(spot)),
    toSpots(first, step, count) {
      const spots = new Float64Array(count);
      let z = solve(first, -Infinity, toAxis(low));
      for (let j = 0; j < count; j++) {
        if (j > 0) z = solve(first + j * step, z, z + step / density);
        spots[j] = isLinear ? z : Math.exp(z) - displacement;
      }
      return spots;
    },
  };
}

function sinhStretch({ low, high, centres: [{ level }] }: Extent): Stretch {
  const width = SINH_WIDTH * Math.min(high - low, 4 * Math.abs(level));
  const scale = PAPER_CELLS / (Math.asinh((high - level) / width) - Math.asinh((low - level) / width));
  return pointwise(
    (spot) => scale * Math.asinh((spot - level) / width),
    (cells) => level + width * Math.sinh(cells / scale),
  );
}

/** A monotone cubic through three close points at each centre, and a straight line outside them all. */
function splineStretch({ low, high, centres }: Extent): Stretch {
  const levels = centres
    .slice(0, 2)
    .map(({ level }) => level)
    .sort((a, b) => a - b);
  const gaps = [...levels, high].map((level, i) => level - (levels[i - 1] ?? low)).filter((gap) => gap > 0);
  const width = Math.min(SPLINE_WIDTH * Math.abs(levels[0]), ...gaps.map((gap) => gap / 3));
  const inner = [...new Set(levels)].filter((level) => level > low && level < high);
  const xs = [low, ...inner.flatMap((level) => [level - width, level, level + width]), high];
  const ys = [
    low,
    ...inner.flatMap((level) => [level - SPLINE_SLOPE * width, level, level + SPLINE_SLOPE * width]),
    high,
  ];
  const chords = xs.slice(1).map((x, i) => (ys[i + 1] - ys[i]) / (x - xs[i]));
  // The harmonic mean of the chords on either side keeps the cubic monotone.
  const slopes = xs.map((_, i) => 2 / (1 / (chords[i - 1] ?? chords[i]) + 1 / (chords[i] ?? chords[i - 1])));
  function spline(x: number): number {
    const i = countAtOrBelow(xs, x) - 1;
    if (i < 0 || i === chords.length) return ys[Math.max(i, 0)] + slopes[Math.max(i, 0)] * (x - xs[Math.max(i, 0)]);
    const [gap, t] = [x - xs[i], (x - xs[i]) / (xs[i + 1] - xs[i])];
    return (
      ys[i] +
      gap *
        (slopes[i] +
          t * (3 * chords[i] - 2 * slopes[i] - slopes[i + 1] + t * (slopes[i] + slopes[i + 1] - 2 * chords[i])))
    );
  }
  const cell = (high - low) / PAPER_CELLS;
  return pointwise(
    (spot) => findRoot((x) => spline(x) - spot, low - cell, high + cell, 1e-12 * cell) / cell,
    (cells) => spline(cells * cell),
  );
}

export function stretchOf(grid: GridName, extent: Extent): Stretch {
  const cell = (extent.high - extent.low) / PAPER_CELLS;
  if (grid === "uniform")
    return pointwise(
      (spot) => spot / cell,
      (cells) => cells * cell,
    );
  return { auto: focusedStretch, sinh: sinhStretch, spline: splineStretch }[grid](extent);
}

/** The nodes of one stretch at any fineness, with the main centre midway between two of them. */
export class Mesh {
  private readonly centre: number;
  private readonly cellsBelow: number;
  /** Cells in the coarsest grid. */
  readonly cells: number;

  constructor(
    private readonly stretch: Stretch,
    private readonly extent: Extent,
  ) {
    const { low, high, centres } = extent;
    this.centre = stretch.toCells(centres[0].level);
    this.cellsBelow = Math.ceil(this.centre - stretch.toCells(low));
    this.cells = this.cellsBelow + Math.ceil(stretch.toCells(high) - this.centre);
  }

  nodes(count: number): Float64Array {
    const step = this.cells / count;
    return this.stretch.toSpots(this.centre - (Math.round(this.cellsBelow / step) - 0.5) * step, step, count);
  }

  /** Nodes that end exactly on each wall that is in reach. */
  nodesWithin({ lower, upper }: Corridor, count: number): Float64Array {
    const { stretch, extent } = this;
    let [low, high] = [Math.max(lower, extent.low), Math.min(upper, extent.high)];
    // A corridor that has moved out of reach needs nodes all the same.
    if (low >= high)
      [low, high] =
        lower > extent.low ? [lower, Math.min(upper, 1.01 * lower)] : [Math.max(lower, 0.99 * upper), upper];
    const first = stretch.toCells(low);
    const nodes = stretch.toSpots(first, (stretch.toCells(high) - first) / (count - 1), count);
    [nodes[0], nodes[count - 1]] = [low, high];
    return nodes;
  }

  /** Nodes over the whole extent, with one on the first level, and one on the second if that is some cells away. */
  nodesThrough(levels: readonly number[], count: number): Float64Array {
    const { stretch, extent } = this;
    const reached = levels.filter((level) => level > extent.low && level < extent.high);
    const [low, high] = [stretch.toCells(extent.low), stretch.toCells(extent.high)];
    const [first = low, second = first] = reached.map((level) => stretch.toCells(level));
    const even = (high - low) / (count - 1);
    const between = Math.round(Math.abs(second - first) / even);
    const step = between >= 4 ? Math.abs(second - first) / between : even;
    const below = Math.round((first - low) / even);
    const nodes = stretch.toSpots(first - below * step, step, count);
    if (reached.length > 0) nodes[below] = reached[0];
    if (between >= 4) nodes[below + Math.sign(second - first) * between] = reached[1];
    return nodes;
  }
}
