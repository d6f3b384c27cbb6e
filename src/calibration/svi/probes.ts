// The places at which an SVI surface is held free of arbitrage, and the search for places that were missed.
import type { SviSlice } from "../../market/market";
import { emptyJet } from "../../math/interpolation";
import { blendJets, densityFactor } from "../../models/surface";
import { leastSviVariance, SviSmile } from "../../models/svi";

/** The fit aims for a density factor of at least this, and is accepted at half of it. */
export const DENSITY_MARGIN = 0.025;
/** Likewise for the growth of total variance, d log w / d log t, which is 1 for a flat vol. */
export const GROWTH_MARGIN = 0.02;

/** A density to keep positive: that of `earlier` times the slice before plus `later` times this slice. */
export interface Blend {
  readonly earlier: number;
  readonly later: number;
}

/** Where one slice is checked: at each log-moneyness, its growth from the slice before, and densities. */
export interface Probes {
  readonly points: number[];
  /** The times since the slice before at which a fault has been seen. */
  readonly between: Blend[];
}

const FAR = 1e4;
const SLICE_ITSELF: Blend = { earlier: 0, later: 1 };
const JUST_AFTER_NOW: Blend = { earlier: 0, later: 1e-3 };
const BETWEEN_SLICES = [0.1, 0.3, 0.6].map((later): Blend => ({ earlier: 1 - later, later }));

/** Log-moneyness: even within a standard deviation, then ever sparser out to `FAR`, where the wings are straight. */
function spread(centre: number, deviation: number, step: number): number[] {
  const points = [centre];
  for (let angle = step, distance = 0; distance < FAR; angle += step * (1 + Math.max(angle - 3, 0) ** 2)) {
    distance = Math.min(deviation * Math.sinh(angle), FAR);
    points.push(centre - distance, centre + distance);
  }
  return points;
}

/**
 * Scaling a slice makes its density factor a concave function of the scale, so the two ends cover all times before the
 * first expiry, and all from the last to `horizon` times it.
 */
export function endBlends(index: number, count: number, horizon: number): Blend[] {
  return [
    SLICE_ITSELF,
    ...(index === 0 ? [JUST_AFTER_NOW] : []),
    ...(index === count - 1 && horizon > 1 ? [{ earlier: 0, later: horizon }] : []),
  ];
}

export function firstProbes(variance: number): Probes {
  return { points: spread(0, Math.sqrt(variance), 0.3), between: [] };
}

/** The worst place at which a slice falls short of half a margin. A calendar fault has no blend. */
export interface Fault {
  readonly index: number;
  readonly y: number;
  readonly blend?: Blend;
}

/** `side` is -1 for the left wing and 1 for the right. */
function wingSlope([, , b, rho]: SviSlice, side: number): number {
  return b * (1 + side * rho);
}

export function centralVariance([, a, b, rho, m, sigma]: SviSlice): number {
  return a + b * (Math.hypot(m, sigma) - rho * m);
}

/** The point at which the later smile has grown least, if that is less than `least` times. */
function calendarFault(
  earlier: SviSmile,
  later: SviSmile,
  points: readonly number[],
  least: number,
): number | undefined {
  const [before, after, room] = [emptyJet(), emptyJet(), emptyJet()];
  let worst: number | undefined;
  for (let y of points) {
    // Close expiries can cross between points, so follow Newton's steps wherever they point to a crossing.
    for (let pass = 0; pass < 4; pass++) {
      earlier.evaluate(y, before);
      later.evaluate(y, after);
      if (!(after.value >= least * before.value)) [least, worst] = [after.value / before.value, y];
      const { value, slope, curvature } = blendJets(-least, before, 1, after, room);
      if (!(curvature > 0 && slope * slope > value * curvature && Math.abs(slope) < FAR * curvature)) break;
      y -= slope / curvature;
    }
  }
  return worst;
}

function densityFaults(
  index: number,
  earlier: SviSmile,
  later: SviSmile,
  points: readonly number[],
  blends: readonly Blend[],
): Fault[] {
  const [before, after, mixed] = [emptyJet(), emptyJet(), emptyJet()];
  const least = new Float64Array(blends.length).fill(DENSITY_MARGIN / 2);
  const faults = new Map<Blend, Fault>();
  for (const y of points) {
    earlier.evaluate(y, before);
    later.evaluate(y, after);
    for (let k = 0; k < blends.length; k++) {
      const blend = blends[k];
      const factor = densityFactor(y, blendJets(blend.earlier, before, blend.later, after, mixed));
      if (factor >= least[k]) continue;
      least[k] = factor;
      faults.set(blend, { index, y, blend });
    }
  }
  return [...faults.values()];
}

/** Searches ten times more finely than the first probes, and around each vertex, from slice `from` on. */
export function findFaults(slices: readonly SviSlice[], horizon: number, from: number = 0): Fault[] {
  const aroundVertex = slices.map(([, , , , m, sigma], i) => (i + 1 < from ? [] : spread(m, sigma, 0.15)));
  return slices.flatMap((slice, index): Fault[] => {
    if (index < from) return [];
    if (!(leastSviVariance(slice) > 0)) return [{ index, y: lowestPoint(slice) }];
    const later = new SviSmile(slice);
    const points = spread(0, Math.sqrt(centralVariance(slice)), 0.03).concat(
      aroundVertex[index],
      aroundVertex[index - 1] ?? [],
    );
    const blends = endBlends(index, slices.length, horizon);
    if (index === 0) return densityFaults(index, later, later, points, blends);
    const previous = slices[index - 1];
    const earlier = new SviSmile(previous);
    const crossings = [
      calendarFault(earlier, later, points, (slice[0] / previous[0]) ** (GROWTH_MARGIN / 2)),
      ...[-1, 1].map((side) => (wingSlope(slice, side) < wingSlope(previous, side) ? 100 * FAR * side : undefined)),
    ];
    return [
      ...crossings.flatMap((y) => (y === undefined ? [] : [{ index, y }])),
      ...densityFaults(index, earlier, later, points, [...blends, ...BETWEEN_SLICES]),
    ];
  });
}

function lowestPoint([, , , rho, m, sigma]: SviSlice): number {
  return m - (rho * sigma) / Math.sqrt(1 - rho * rho);
}

export function addProbe(probes: readonly Probes[], { index, y, blend }: Fault): void {
  const { points, between } = probes[index];
  if (!points.includes(y)) points.push(y);
  if (blend && blend.earlier > 0 && !between.includes(blend)) between.push(blend);
}
