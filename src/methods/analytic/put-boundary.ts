// The exercise boundary B of an American put struck at 1, from its integral equation (Andersen, Lake and Offengenden
// 2016, system B). With t years left, and d+ and d- as in Black-Scholes,
//   B(t) = (exp(-r t) N(d-(t, B(t))) + r I-) / (exp(-q t) N(d+(t, B(t))) + q I+),
//   I- = the integral over s of exp(-r s) N(d-(s, B(t) / B(t - s))), and I+ likewise with q and d+.
// The square of the depth, log(B(0) / B), is a polynomial in the root of t through Chebyshev nodes. The paper iterates
// the equation as it stands. Newton's method on all nodes at once needs a third of the passes.
import { clamp } from "../../math/clamp";
import { solveDense } from "../../math/dense-solve";
import { gaussLegendre } from "../../math/gauss-legendre";
import { cdfFromDensity, normalDensity } from "../../math/normal";
import { once, remembered } from "../../math/once";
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
  let total = 0.5 / (place || 1e-100);
  for (let j = 1; j <= last; j++)
    total += out[offset + j - 1] = ((j % 2 ? -1 : 1) * (j === last ? 0.5 : 1)) / (place - places[j] || 1e-100);
  for (let j = 0; j < last; j++) out[offset + j] /= total;
}

const collocationOf = remembered((count: number): Collocation => {
  const places = new Float64Array(count + 1).map((_, i) => Math.sin((Math.PI * i) / (2 * count)) ** 2);
  const rule = gaussLegendre(count + 3);
  const angles = rule.nodes.map((node) => ((1 + node) * Math.PI) / 4);
  const blends = new Float64Array(count * angles.length * count);
  for (let i = 0; i < count; i++)
    angles.forEach((angle, k) =>
      writeBlend(places, places[i + 1] * Math.sin(angle), blends, (i * angles.length + k) * count),
    );
  const weights = angles.map((angle, k) => (rule.weights[k] * Math.sin(2 * angle) * Math.PI) / 4);
  return { places, cosines: angles.map(Math.cos), weights, blends };
});

const MAX_PASSES = 30;
/** The most nodes that a boundary may have. */
export const MAX_NODES = 48;

/** Work arrays for any one solve. Allocating them afresh would take longer than a small solve does. */
const workspace = once(() => {
  const [row, table] = [
    (): Float64Array => new Float64Array(MAX_NODES + 4),
    (): Float64Array => new Float64Array(MAX_NODES * (MAX_NODES + 4)),
  ];
  return {
    blend: row(),
    squares: row(),
    misses: row(),
    pointDepths: row(),
    topSlopes: row(),
    bottomSlopes: row(),
    cashWeights: table(),
    stockWeights: table(),
    slopes: table(),
  };
});

export class PutBoundary {
  /** The log of the boundary at expiry. */
  private readonly logStart: number;
  private readonly rule: Collocation;
  private readonly depths: Float64Array;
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
    const [{ depths }, { blend }] = [this, workspace()];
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

  /** Each node's points are its angles, and then the European term, for which the strike stands in for the boundary. */
  private weighPoints(): void {
    const { rate, dividendYield } = this.model;
    const { places, cosines, weights } = this.rule;
    const { cashWeights, stockWeights } = workspace();
    for (let i = 1, at = 0; i <= this.count; i++, at++) {
      const years = this.expiry * places[i] * places[i];
      for (let k = 0; k < cosines.length; k++, at++) {
        const time = years * cosines[k] * cosines[k];
        cashWeights[at] = rate * years * weights[k] * Math.exp(-rate * time);
        stockWeights[at] = dividendYield && dividendYield * years * weights[k] * Math.exp(-dividendYield * time);
      }
      cashWeights[at] = Math.exp(-rate * years);
      stockWeights[at] = Math.exp(-dividendYield * years);
    }
  }

  private solve(precision: number, plainPasses: number): boolean {
    const { depths, count } = this;
    const { squares, misses, slopes } = workspace();
    this.weighPoints();
    for (let pass = 0; pass < MAX_PASSES; pass++) {
      for (let i = 0; i < count; i++) squares[i] = depths[i] * depths[i];
      for (let i = 0; i < count; i++) misses[i] = this.missAt(i);
      if (pass >= plainPasses) solveDense(count, slopes, misses);
      let largest = 0;
      for (let i = 0; i < count; i++) {
        largest = Math.max(largest, Math.abs(misses[i]));
        depths[i] = clamp(depths[i] + misses[i], depths[i] / 2, 2 * depths[i]);
      }
      if (!(largest < Infinity)) return false;
      // Newton's method leaves about the square of its last move.
      if (pass >= plainPasses && (largest / depths[count - 1]) ** 2 < precision) return true;
    }
    return false;
  }

  /** The depth that the equation gives node i, less the one that it has. Row i of the slopes gets minus its gradient. */
  private missAt(i: number): number {
    const { depths, count, logStart } = this;
    const { vol, rate, dividendYield } = this.model;
    const { places, cosines, blends } = this.rule;
    const { squares, pointDepths, topSlopes, bottomSlopes, cashWeights, stockWeights, slopes } = workspace();
    const years = this.expiry * places[i + 1] * places[i + 1];
    const fullDeviation = vol * Math.sqrt(years);
    const points = cosines.length;
    const row = i * count;
    let top = 0;
    let bottom = 0;
    for (let k = 0; k <= points; k++) {
      let depth = logStart;
      if (k < points) {
        let square = 0;
        for (let j = 0, at = (i * points + k) * count; j < count; j++) square += blends[at + j] * squares[j];
        depth = Math.sqrt(Math.max(square, 0));
      }
      const cosine = k < points ? cosines[k] : 1;
      const deviation = fullDeviation * cosine;
      const minus = (depth - depths[i] + (rate - dividendYield) * years * cosine * cosine) / deviation - deviation / 2;
      const cash = cashWeights[i * (points + 1) + k];
      const stock = stockWeights[i * (points + 1) + k];
      const cashDensity = normalDensity(minus);
      const stockDensity = stock && normalDensity(minus + deviation);
      top += cash * cdfFromDensity(minus, cashDensity);
      if (stock !== 0) bottom += stock * cdfFromDensity(minus + deviation, stockDensity);
      pointDepths[k] = depth;
      topSlopes[k] = (cash * cashDensity) / deviation;
      bottomSlopes[k] = (stock * stockDensity) / deviation;
    }
    for (let j = 0; j < count; j++) slopes[row + j] = 0;
    let own = 1;
    for (let k = 0; k <= points; k++) {
      const slope = topSlopes[k] / top - bottomSlopes[k] / bottom;
      own -= slope;
      if (k === points || pointDepths[k] === 0) continue;
      const share = slope / pointDepths[k];
      for (let j = 0, at = (i * points + k) * count; j < count; j++) slopes[row + j] += share * blends[at + j];
    }
    for (let j = 0; j < count; j++) slopes[row + j] *= depths[j];
    slopes[row + i] += own;
    return logStart - Math.log(top / bottom) - depths[i];
  }
}
