// The places at which an SVI surface is held free of arbitrage, and the search for places that were missed.
import type { SviSlice } from "../../market/market";
import { emptyJet } from "../../math/interpolation";
import { blendJets, densityFactor } from "../../models/surface";
import { leastSviVariance, SviSmile } from "../../models/svi";

/** The fit aims for a density factor of at least this, and is accepted at half of it. */
export const DENSITY_MARGIN = 0.04;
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

function wingSlopes([, , b, rho]: SviSlice): number[] {
  return [b * (1 - rho), b * (1 + rho)];
}

/** Searches ten times more finely than the first probes, and around each vertex, from slice `from` on. */
export function findFaults(slices: readonly SviSlice[], horizon: number, from: number = 0): Fault[] {
  const [before, after, mixed] = [emptyJet(), emptyJet(), emptyJet()];
  return slices.flatMap((slice, index) => {
    if (index < from) return [];
    const previous: SviSlice | undefined = slices[index - 1];
    const [smile, earlierSmile] = [new SviSmile(slice), new SviSmile(previous ?? slice)];
    if (!(leastSviVariance(slice) > 0)) return [{ index, y: lowestPoint(slice) }];
    smile.evaluate(0, after);
    const points = [slice, previous ?? slice]
      .flatMap(([, , , , m, sigma]) => spread(m, sigma, 0.15))
      .concat(spread(0, Math.sqrt(after.value), 0.03));
    const blends = [...endBlends(index, slices.length, horizon), ...(previous ? BETWEEN_SLICES : [])];
    const faults: (Fault | undefined)[] = [];
    const least = [
      previous ? (slice[0] / previous[0]) ** (GROWTH_MARGIN / 2) : 0,
      ...blends.map(() => DENSITY_MARGIN / 2),
    ];
    for (const y of points) {
      smile.evaluate(y, after);
      earlierSmile.evaluate(y, before);
      for (let k = 0; k < least.length; k++) {
        const value =
          k === 0
            ? after.value / before.value
            : densityFactor(y, blendJets(blends[k - 1].earlier, before, blends[k - 1].later, after, mixed));
        if (value >= least[k]) continue;
        least[k] = value;
        faults[k] = { index, y, blend: k === 0 ? undefined : blends[k - 1] };
      }
    }
    const crossings = previous ? wingSlopes(slice).map((slope, side) => slope < wingSlopes(previous)[side]) : [];
    if (crossings.includes(true)) faults.push({ index, y: (crossings[0] ? -100 : 100) * FAR });
    return faults.filter((fault) => fault !== undefined);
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
