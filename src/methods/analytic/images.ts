// A Black-Scholes spot between fixed barriers, by the method of images: one reflection for a single barrier
// (Reiner and Rubinstein 1991), a series of them for a double (Kunitomo and Ikeda 1992). Every term is an exponential
// times a normal probability. They are multiplied in logs, since at tiny vols one overflows as the other vanishes.
import type { Market } from "../../market/market";
import type { Jet } from "../../math/interpolation";
import { logNormalCdf, normalCdf, normalDensity, ROOT_TWO_PI } from "../../math/normal";
import type { Barrier } from "../../products/barrier";
import { type BlackScholes, blackScholesOf } from "./black-scholes";

// Images further off than this many deviations are lost in rounding.
const IMAGE_DEVIATIONS = 9;
// The chance of staying inside a corridor is under 1e-25 once the variance is this many times its width squared.
const CERTAIN_HIT = 12;

/** Levels are logs of their ratio to the spot, and jets are in the log of the spot. */
export interface Walk extends BlackScholes {
  readonly lower: number;
  readonly upper: number;
  /** The expiry, or the time by which a hit is certain if that is sooner. */
  readonly years: number;
  readonly survives: boolean;
  /** Of the log of the spot, a year. */
  readonly drift: number;
  /** How many images there are each way. */
  readonly images: number;
}

export function logRatio(level: number, spot: number): number {
  return Math.log(Math.max(level, 0) / spot);
}

export function walkOf(market: Market, { corridors: [corridor], expiry }: Barrier): Walk {
  const model = blackScholesOf(market);
  const [lower, upper] = [logRatio(corridor.lower, market.spot), logRatio(corridor.upper, market.spot)];
  const years = Math.min(expiry, CERTAIN_HIT * ((upper - lower) / model.vol) ** 2);
  const images = Math.ceil((IMAGE_DEVIATIONS * model.vol * Math.sqrt(years)) / (2 * (upper - lower)));
  const drift = model.rate - model.dividendYield - model.vol ** 2 / 2;
  return { ...model, lower, upper, years, survives: years === expiry, drift, images };
}

/** A straight line in the log of the spot. */
type Exponent = readonly [value: number, slope: number];

/** Adds `size` x exp(`exponent`) x (N(`to`) - N(`from`)), where both limits move at `pace`. */
function addBand(sum: Jet, size: number, [exponent, growth]: Exponent, from: number, to: number, pace: number): void {
  if (size === 0 || !(from < to)) return;
  const [near, far] = from > 0 ? [-from, -to] : [to, from];
  const value = Math.exp(exponent + logNormalCdf(near)) - Math.exp(exponent + logNormalCdf(far));
  const density = (x: number): number => Math.exp(exponent - 0.5 * x * x) / ROOT_TWO_PI;
  const moment = (x: number): number => (Number.isFinite(x) ? x * density(x) : 0);
  const edges = pace * (density(to) - density(from));
  sum.value += size * value;
  sum.slope += size * (growth * value + edges);
  sum.curvature += size * (growth * (growth * value + 2 * edges) - pace * pace * (moment(to) - moment(from)));
}

/** A payment of `shares` x the spot's growth + `cash`, where its log ends between `from` and `to`. */
export interface Claim {
  readonly shares: number;
  readonly cash: number;
  readonly from: number;
  readonly to: number;
}

/** Adds the undiscounted claim for paths from an image of the spot, which is mirrored where its `sign` is -1. */
export function addImage(sum: Jet, size: number, walk: Walk, claim: Claim, image: number, sign: 1 | -1): void {
  const { vol, years, drift } = walk;
  const [deviation, tilt] = [vol * Math.sqrt(years), drift / vol ** 2];
  const [from, to] = [claim.from, claim.to].map((level) => (level - image - drift * years) / deviation);
  const [weight, growth, pace] = [tilt * image, tilt * (sign - 1), -sign / deviation];
  addBand(sum, size * sign * claim.cash, [weight, growth], from, to, pace);
  const logForward = image + drift * years + deviation ** 2 / 2;
  addBand(
    sum,
    size * sign * claim.shares,
    [weight + logForward, growth + sign],
    from - deviation,
    to - deviation,
    pace,
  );
}

/** Adds the undiscounted claim on the paths that never hit. */
export function addSurvivors(sum: Jet, size: number, walk: Walk, claim: Claim): void {
  const { lower, upper, images, survives } = walk;
  if (!survives) return;
  const inside = { ...claim, from: Math.max(claim.from, lower), to: Math.min(claim.to, upper) };
  addImage(sum, size, walk, inside, 0, 1);
  for (const [level, outward] of [
    [upper, upper - lower],
    [lower, lower - upper],
  ]) {
    if (!Number.isFinite(level)) continue;
    addImage(sum, size, walk, inside, 2 * level, -1);
    for (let k = 1; k <= images; k++) {
      addImage(sum, size, walk, inside, 2 * k * outward, 1);
      addImage(sum, size, walk, inside, 2 * level + 2 * k * outward, -1);
    }
  }
}

/**
 * E[exp(`growth` t); t <= `years`] for the time t at which a standard Brownian motion first travels `distance`, as a
 * series in the moments of t. This is the case whose usual formula needs the root of a negative number.
 */
function growingHit(distance: number, years: number, growth: number): Jet {
  const [root, d] = [Math.sqrt(years), distance / Math.sqrt(years)];
  const edge = normalDensity(d) / root;
  let [moment, momentSlope, power] = [2 * normalCdf(-d), -2 * edge, 1];
  const sum = { value: moment, slope: momentSlope, curvature: 0 };
  for (let n = 1; power > 1e-17; n++) {
    const share = growth / (n * (2 * n - 1));
    const source = 2 * years * power * edge;
    momentSlope = share * (source * (1 - d * d) - distance * (2 * moment + distance * momentSlope));
    moment = share * distance * (source - distance * moment);
    power *= (growth * years) / n;
    sum.value += moment;
    sum.slope += momentSlope;
  }
  sum.curvature = 2 * ((Math.exp(growth * years) * distance * edge) / years - growth * sum.value);
  return sum;
}

/** Adds `size` paid at the hit, discounted at `rate`. */
export function addHit(sum: Jet, size: number, walk: Walk, rate: number): void {
  const { lower, upper, vol, years, images } = walk;
  const root = Math.sqrt(years);
  for (const level of [lower, upper].filter(Number.isFinite)) {
    // In units of the vol. The gap closes at `closing` as the log of the spot rises.
    const [gap, closing, towards] = [
      Math.abs(level) / vol,
      Math.sign(level) / vol,
      (Math.sign(level) * walk.drift) / vol,
    ];
    const squared = towards ** 2 + 2 * rate;
    const speed = Math.sqrt(squared);
    for (let k = -images; k <= images; k++) {
      const sign = k < 0 ? -1 : 1;
      const distance = k === 0 ? gap : Math.abs(gap + (2 * k * (upper - lower)) / vol);
      const [tilt, pace] = [-towards * closing, -sign * closing];
      if (squared < 0) {
        const { value, slope, curvature } = growingHit(distance, years, -squared / 2);
        const weight = size * sign * Math.exp(towards * gap);
        if (value === 0) continue;
        sum.value += weight * value;
        sum.slope += weight * (tilt * value + pace * slope);
        sum.curvature += weight * (tilt * (tilt * value + 2 * pace * slope) + pace * pace * curvature);
        continue;
      }
      const lag = towards > 0 ? (2 * rate) / (speed + towards) : speed - towards;
      const direct: Exponent = [-lag * gap - speed * (distance - gap), k < 0 ? tilt - speed * pace : lag * closing];
      const mirrored: Exponent = [towards * gap + speed * distance, tilt + speed * pace];
      addBand(sum, size * sign, direct, -Infinity, speed * root - distance / root, -pace / root);
      addBand(sum, size * sign, mirrored, -Infinity, -speed * root - distance / root, -pace / root);
    }
  }
}
