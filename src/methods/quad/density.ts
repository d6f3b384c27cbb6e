// The models whose transition density is known. Each has a coordinate z in which a step's density depends only on the
// distance moved: the log of the displaced spot over its forward, divided by beta. It is a Gaussian, or under Merton's
// jumps a Poisson mixture of them.
import { type Dividend, forward, forwardLine } from "../../market/carry";
import type { Market, MertonParameters } from "../../market/market";
import { localVolSource } from "../../market/shift";
import { varianceCurve, type VarianceCurve } from "../../models/market-surface";

export interface Range {
  readonly low: number;
  readonly high: number;
}

/** One term of a step's density. It is negligible for moves outside its range. */
export interface Gaussian extends Range {
  readonly weight: number;
  readonly mean: number;
  readonly deviation: number;
}

/** A step's density. */
export interface Transition extends Range {
  /** Of the diffusion alone, whose root is the width of the density's sharpest part. */
  readonly variance: number;
  readonly years: number;
  readonly gaussians: readonly Gaussian[];
}

/** Turns spots on one date into z and back. */
export class Frame {
  constructor(
    readonly beta: number,
    /** The spot at z = 0. */
    readonly centre: number,
    /** The spot's derivative in z there. */
    readonly scale: number,
  ) {}

  spotAt(z: number): number {
    const { beta, centre, scale } = this;
    return beta === 1 ? centre * Math.exp(z) : centre + scale * (beta === 0 ? z : Math.expm1(beta * z) / beta);
  }

  /** Minus infinity for a spot that the model cannot fall to. */
  zOf(spot: number): number {
    const { beta, centre, scale } = this;
    if (beta === 1) return spot > 0 ? Math.log(spot / centre) : -Infinity;
    const move = (spot - centre) / scale;
    return beta === 0 ? move : beta * move > -1 ? Math.log1p(beta * move) / beta : -Infinity;
  }

  /** The spot's derivative in z. */
  slopeAt(spot: number): number {
    return this.beta === 1 ? spot : this.scale + this.beta * (spot - this.centre);
  }
}

export function betaOf({ model }: Market): number {
  return model.kind === "displaced" ? model.beta : 1;
}

export class Density {
  readonly beta: number;
  readonly variance: VarianceCurve;
  private readonly source: Market;
  private readonly jumps: MertonParameters | undefined;

  constructor(readonly market: Market) {
    this.beta = betaOf(market);
    this.source = localVolSource(market);
    this.variance = varianceCurve(this.source) as VarianceCurve;
    this.jumps = market.model.kind === "merton" && market.model.intensity > 0 ? market.model : undefined;
  }

  /** After the dividend at `time`, or before it if that is given. */
  frame(time: number, before?: Dividend): Frame {
    const { beta, market, source } = this;
    const [cash, kept] = before ? [before[1], 1 - before[2]] : [0, 1];
    if (beta === 1) {
      // Leaving cash out keeps the centre above zero, and lets the coordinate do for any spot.
      const gross = (forwardLine(market, 0, time).slope * market.spot) / kept;
      return new Frame(1, gross, gross);
    }
    const [net, anchor] = [market, source].map((carry) => (forward(carry, time) + cash) / kept);
    return new Frame(beta, net, beta * net + (1 - beta) * anchor);
  }

  /** Moves that are less likely than so many `deviations` of a Gaussian, in cash and in shares, are left out. */
  transition(variance: number, years: number, deviations: number): Transition {
    const { beta, jumps } = this;
    const drift = -0.5 * beta * variance;
    if (jumps) {
      const gaussians = mertonGaussians(jumps, variance, years, deviations);
      return { variance, years, ...rangeOf(gaussians), gaussians };
    }
    const deviation = Math.sqrt(variance);
    const low = drift - deviations * deviation;
    const high = deviations * deviation - drift;
    return { variance, years, low, high, gaussians: [{ weight: 1, mean: drift, deviation, low, high }] };
  }
}

export function rangeOf(ranges: readonly Range[]): Range {
  let low = Infinity;
  let high = -Infinity;
  for (const range of ranges) [low, high] = [Math.min(low, range.low), Math.max(high, range.high)];
  return { low, high };
}

/** The likeliest count of jumps, in cash or in shares if that is more. */
export function likeliestJumps({ intensity, logJumpMean, logJumpVol }: MertonParameters, years: number): number {
  return intensity * years * Math.max(Math.exp(logJumpMean + logJumpVol ** 2 / 2), 1);
}

function mertonGaussians(jumps: MertonParameters, diffusion: number, years: number, deviations: number): Gaussian[] {
  const { intensity, logJumpMean, logJumpVol } = jumps;
  const expected = intensity * years;
  const drift = -diffusion / 2 - expected * Math.expm1(logJumpMean + logJumpVol ** 2 / 2);
  const likeliest = likeliestJumps(jumps, years);
  const gaussians: Gaussian[] = [];
  for (let count = 0, logWeight = -expected; ; logWeight += Math.log(expected / ++count)) {
    const mean = drift + count * logJumpMean;
    const variance = diffusion + count * logJumpVol ** 2;
    const deviation = Math.sqrt(variance);
    // A term with less weight counts over fewer of its own deviations.
    const inCash = deviations ** 2 + 2 * logWeight;
    const inShares = inCash + 2 * mean + variance;
    if (inCash < 0 && inShares < 0) {
      if (count > likeliest) return gaussians;
      continue;
    }
    const [cashReach, shareReach] = [inCash, inShares].map((square) => deviation * Math.sqrt(Math.max(square, 0)));
    const low = mean + Math.min(-cashReach, variance - shareReach);
    const high = mean + Math.max(cashReach, variance + shareReach);
    gaussians.push({ weight: Math.exp(logWeight), mean, deviation, low, high });
  }
}
