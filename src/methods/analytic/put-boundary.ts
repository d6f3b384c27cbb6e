// The exercise boundary B of an American put struck at 1, from its integral equation (Andersen, Lake and Offengenden
// 2016, system B). With t years left, and d+ and d- as in Black-Scholes,
//   B(t) = (exp(-r t) N(d-(t, B(t))) + r I-) / (exp(-q t) N(d+(t, B(t))) + q I+),
//   I- = the integral over s of exp(-r s) N(d-(s, B(t) / B(t - s))), and I+ likewise with q and d+.
// The square of the depth, log(B(0) / B), is a polynomial in the root of t through Chebyshev nodes. The paper iterates
// the equation as it stands. Newton's method on all nodes at once needs a third of the passes.
import { gaussLegendre } from "../../math/gauss-legendre";
import { millsRatio, normalDensity } from "../../math/normal";
import { solveDense } from "../../math/dense-solve";
import type { BlackScholes } from "./black-scholes";

/** All that depends on the count of nodes alone. Places are roots of the time left, as a share of the expiry's. */
interface Collocation {
  /** The first is 0, where the depth is 0. */
  readonly places: Float64Array;
  /** Each integral runs over s = t cos^2 of an angle, which smooths both of its ends. */
  readonly cosines: Float64Array;
  readonly weights: Float64Array;
  /** For each node after the first and each angle: what each node after the first weighs at t - s. */
  readonly blends: Float64Array;
}

/** Writes the barycentric weights of the nodes after the first. */
function writeBlend(places: Float64Array, place: number, out: Float64Array, offset: number): void {
  const last = places.length - 1;
  let total = 0.5 / (place || Number.MIN_VALUE ** 0.5);
  for (let j = 1; j <= last; j++)
    total += out[offset + j - 1] = ((j % 2 ? -1 : 1) * (j === last ? 0.5 : 1)) / (place - places[j] || 1e-100);
  for (let j = 0; j < last; j++) out[offset + j] /= total;
}

const collocations = new Map<number, Collocation>();

function collocationOf(count: number): Collocation {
  const known = collocations.get(count);
  if (known) return known;
  const places = new Float64Array(count + 1).map((_, i) => Math.sin((Math.PI * i) / (2 * count)) ** 2);
  const rule = gaussLegendre(count + 3);
  const angles = rule.nodes.map((node) => ((1 + node) * Math.PI) / 4);
  const blends = new Float64Array(count * angles.length * count);
  for (let i = 0; i < count; i++)
    angles.forEach((angle, k) =>
      writeBlend(places, places[i + 1] * Math.sin(angle), blends, (i * angles.length + k) * count),
    );
  const weights = angles.map((angle, k) => (rule.weights[k] * Math.sin(2 * angle) * Math.PI) / 4);
  const collocation = { places, cosines: angles.map(Math.cos), weights, blends };
  collocations.set(count, collocation);
  return collocation;
}

const MAX_PASSES = 30;

export class PutBoundary {
  /** The log of the boundary at expiry. */
  private readonly logStart: number;
  private readonly rule: Collocation;
  private readonly depths: Float64Array;
  private readonly blend: Float64Array;
  readonly converged: boolean;

  /** `start` is a boundary near this one, with the same count of nodes or not. `precision` is a share of the depth. */
  constructor(
    private readonly model: BlackScholes,
    private readonly expiry: number,
    readonly count: number,
    precision: number,
    start?: PutBoundary,
  ) {
    const { rate, dividendYield } = model;
    this.logStart = dividendYield > rate ? Math.log(rate / dividendYield) : 0;
    this.rule = collocationOf(count);
    this.blend = new Float64Array(count);
    this.depths = new Float64Array(count);
    for (let i = 0; i < count; i++) {
      const place = this.rule.places[i + 1];
      this.depths[i] = start ? start.depthAt(place) : this.roughDepth(expiry * place * place);
    }
    this.converged = this.solve(precision, start ? 0 : 1);
  }

  /** The log of the boundary where the root of the time left is this share of the expiry's. */
  logAt(place: number): number {
    return this.logStart - this.depthAt(place);
  }

  private depthAt(place: number): number {
    const { depths, blend } = this;
    writeBlend(this.rule.places, place, blend, 0);
    let square = 0;
    for (let j = 0; j < depths.length; j++) square += blend[j] * depths[j] * depths[j];
    return Math.sqrt(Math.max(square, 0));
  }

  /** Follows the boundary's first moves, and levels off at the perpetual put's. */
  private roughDepth(years: number): number {
    const { vol, rate, dividendYield } = this.model;
    const tilt = (rate - dividendYield) / vol ** 2 - 0.5;
    const power = tilt + Math.sqrt(tilt * tilt + (2 * Math.max(rate, 0)) / vol ** 2);
    const deepest = Math.min(this.logStart + Math.log1p(1 / power), 50);
    const deviation = vol * Math.sqrt(years);
    const carry = Math.max(rate - dividendYield, 0) * years + Math.abs(rate) * years * deviation;
    const far = Math.sqrt(Math.log(2 + (deviation / carry) ** 2 / 25));
    const early = Math.max(far * deviation + this.logStart, 0.64 * deviation);
    return -deepest * Math.expm1(-early / deepest);
  }

  private solve(precision: number, plainPasses: number): boolean {
    const { depths, count } = this;
    const [misses, slopes] = [new Float64Array(count), new Float64Array(count * count)];
    for (let pass = 0; pass < MAX_PASSES; pass++) {
      for (let i = 0; i < count; i++) misses[i] = this.missAt(i, slopes);
      if (pass >= plainPasses) solveDense(slopes, misses);
      let largest = 0;
      for (let i = 0; i < count; i++) {
        largest = Math.max(largest, Math.abs(misses[i]));
        depths[i] = Math.min(Math.max(depths[i] + misses[i], depths[i] / 2), 2 * depths[i]);
      }
      if (!(largest < Infinity)) return false;
      // Newton's method leaves about the square of its last move.
      if (pass >= plainPasses && (largest / depths[count - 1]) ** 2 < precision) return true;
    }
    return false;
  }

  /** The depth that the equation gives node i, less the one that it has. Row i of `slopes` gets minus its gradient. */
  private missAt(i: number, slopes: Float64Array): number {
    const { depths, count, logStart } = this;
    const { vol, rate, dividendYield } = this.model;
    const { places, cosines, weights, blends } = this.rule;
    const years = this.expiry * places[i + 1] ** 2;
    const [fullDeviation, row, points] = [vol * Math.sqrt(years), i * count, cosines.length];
    let [top, bottom] = [0, 0];
    // The point after the last angle is the European term, for which the strike stands in for the boundary.
    for (let k = 0; k <= points; k++) {
      let depth = logStart;
      if (k < points) {
        let square = 0;
        for (let j = 0, at = (i * points + k) * count; j < count; j++) square += blends[at + j] * depths[j] * depths[j];
        depth = Math.sqrt(Math.max(square, 0));
      }
      const cosine = k < points ? cosines[k] : 1;
      const time = years * cosine * cosine;
      const deviation = fullDeviation * cosine;
      const minus = (depth - depths[i] + (rate - dividendYield) * time) / deviation - deviation / 2;
      const cash = Math.exp(-rate * time) * (k < points ? rate * years * weights[k] : 1);
      const stock = Math.exp(-dividendYield * time) * (k < points ? dividendYield * years * weights[k] : 1);
      const cashDensity = normalDensity(minus);
      const stockDensity = normalDensity(minus + deviation);
      top += cash * cdfFromDensity(minus, cashDensity);
      bottom += stock * cdfFromDensity(minus + deviation, stockDensity);
      pointDepths[k] = depth;
      topSlopes[k] = (cash * cashDensity) / deviation;
      bottomSlopes[k] = (stock * stockDensity) / deviation;
    }
    slopes.fill(0, row, row + count);
    slopes[row + i] = 1;
    for (let k = 0; k <= points; k++) {
      const slope = topSlopes[k] / top - bottomSlopes[k] / bottom;
      slopes[row + i] -= slope;
      if (k === points || pointDepths[k] === 0) continue;
      const share = slope / pointDepths[k];
      for (let j = 0, at = (i * points + k) * count; j < count; j++)
        slopes[row + j] += share * blends[at + j] * depths[j];
    }
    return logStart - Math.log(top / bottom) - depths[i];
  }
}

/** The most nodes that a boundary may have. */
export const MAX_NODES = 48;
const [pointDepths, topSlopes, bottomSlopes] = [0, 0, 0].map(() => new Float64Array(MAX_NODES + 4));

/** The normal distribution function where its density is already known. */
export function cdfFromDensity(x: number, density: number): number {
  return x < 0 ? density * millsRatio(-x) : 1 - density * millsRatio(x);
}
