// Heston (1993): dS / S = drift dt + sqrt(v) dW, dv = kappa (theta - v) dt + xi sqrt(v) dZ, with dW dZ = rho dt.
import type { HestonParameters } from "../market/market";
import type { Complex } from "../math/fourier";

/** (1 - exp(-rate time)) / rate, which is the time where the rate is zero. */
export function decayedTime(rate: number, time: number): number {
  return rate * time === 0 ? time : -Math.expm1(-rate * time) / rate;
}

/** The expected variance of the log of the spot, gathered from now to `time`. */
export function hestonTotalVariance({ v0, kappa, theta }: HestonParameters, time: number): number {
  const remembered = decayedTime(kappa, time);
  return v0 * remembered + theta * Math.max(time - remembered, 0);
}

const times = (a: Complex, b: Complex): Complex => ({ re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re });

function over(a: Complex, b: Complex): Complex {
  const scale = 1 / (b.re * b.re + b.im * b.im);
  return { re: (a.re * b.re + a.im * b.im) * scale, im: (a.im * b.re - a.re * b.im) * scale };
}

const fromOne = (z: Complex): Complex => ({ re: 1 - z.re, im: -z.im });

// Under this size of z the closed forms below lose digits, and twelve terms of their series lose none.
const SMALL = 0.04;

/** z / d(2) - z^2 / d(3) + ..., where `shrink` gives d(n) / d(n + 1) and d(2) is 2. */
function alternatingSeries(z: Complex, shrink: (n: number) => number): Complex {
  let sum = { re: 0, im: 0 };
  for (let n = 12; n >= 1; n--) sum = times({ re: z.re * shrink(n), im: z.im * shrink(n) }, fromOne(sum));
  return sum;
}

/** (1 - exp(-z)) / z, and 1 less that, each to full relative precision. */
function decayOf(z: Complex): { decay: Complex; shortfall: Complex } {
  if (Math.abs(z.re) + Math.abs(z.im) < SMALL) {
    const shortfall = alternatingSeries(z, (n) => 1 / (n + 1));
    return { decay: fromOne(shortfall), shortfall };
  }
  const [lost, sine, cosine] = [Math.expm1(-z.re), Math.sin(z.im / 2), Math.cos(z.im / 2)];
  const decay = over({ re: 2 * sine * sine * (1 + lost) - lost, im: 2 * sine * cosine * (1 + lost) }, z);
  return { decay, shortfall: fromOne(decay) };
}

/** 1 - log(1 + z) / z */
function logShortfall(z: Complex): Complex {
  if (Math.abs(z.re) + Math.abs(z.im) < SMALL) return alternatingSeries(z, (n) => n / (n + 1));
  return fromOne(over({ re: 0.5 * Math.log1p(z.re * (2 + z.re) + z.im * z.im), im: Math.atan2(z.im, 1 + z.re) }, z));
}

/**
 * The log of E[X^(1/2 + iu)], where X is the spot over its forward at `time`. This is the form whose logarithm stays
 * on one branch (Lord and Kahl 2010), arranged so that nothing is divided by xi or kappa.
 */
export function hestonExponent({ v0, kappa, theta, xi, rho }: HestonParameters, time: number, u: number): Complex {
  const weight = u * u + 0.25;
  const beta = { re: kappa - 0.5 * rho * xi, im: -rho * xi * u };
  const squareRe = beta.re * beta.re + xi * xi * (0.25 + (1 - rho) * (1 + rho) * u * u);
  const squareIm = 2 * beta.re * beta.im;
  const rootRe = Math.sqrt(0.5 * (Math.sqrt(squareRe * squareRe + squareIm * squareIm) + squareRe));
  if (rootRe * time < 1e-30) return { re: -0.5 * weight * v0 * time, im: 0 };
  const rootIm = (0.5 * squareIm) / rootRe;

  const { decay, shortfall } = decayOf({ re: rootRe * time, im: rootIm * time });
  const limit = over({ re: -weight * time, im: 0 }, { re: beta.re + rootRe, im: beta.im + rootIm });
  const reached = times(limit, decay);
  const bend = { re: 0.5 * xi * xi * reached.re, im: 0.5 * xi * xi * reached.im };
  const fromStart = over(decay, { re: 1 + bend.re, im: bend.im });
  const bent = times(decay, logShortfall(bend));
  const fromMean = times(limit, { re: shortfall.re + bent.re, im: shortfall.im + bent.im });
  const start = -0.5 * weight * v0 * time;
  return {
    re: start * fromStart.re + kappa * theta * fromMean.re,
    im: start * fromStart.im + kappa * theta * fromMean.im,
  };
}
