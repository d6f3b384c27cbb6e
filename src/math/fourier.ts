// The integral over u > 0 of Re[exp(-iuy) f(u)], for many y at once, by Filon's idea: on panels that double in width,
// f less its own linear phase is a Legendre series, whose products with exp(-iuy) integrate exactly. So f is sampled
// once, and neither a large y nor a slow decay needs more samples.
import { gaussLegendre, writeLegendre } from "./gauss-legendre";
import { once } from "./once";

export interface Complex {
  readonly re: number;
  readonly im: number;
}

export interface FourierIntegral {
  at(y: number): number;
  /** A bound on the error, at any y. */
  readonly error: number;
}

interface Panel {
  readonly centre: number;
  readonly halfWidth: number;
  /** The slope of the phase that was taken out of f. */
  readonly frequency: number;
  /** Legendre coefficients times 2 i^n and the half width: real and imaginary parts in turn. */
  readonly series: Float64Array;
}

const TERMS = 20;
const PANEL_TOLERANCE = 2e-13;
const NEGLIGIBLE = 1e-15;
const MAX_PANELS = 400;

/** Row n turns values at the nodes into the coefficient of the nth Legendre polynomial. */
const projection = once(() => {
  const { nodes, weights } = gaussLegendre(TERMS);
  const [rows, polynomials] = [new Float64Array(TERMS * TERMS), new Float64Array(TERMS)];
  nodes.forEach((x, j) => {
    writeLegendre(x, polynomials);
    for (let n = 0; n < TERMS; n++) rows[n * TERMS + j] = (n + 0.5) * weights[j] * polynomials[n];
  });
  return { nodes, rows };
});

/** Writes the spherical Bessel functions j_n(x): upwards where that is stable, else from their ratios. */
function sphericalBessels(x: number, out: Float64Array): void {
  const size = Math.abs(x);
  out[0] = x === 0 ? 1 : Math.sin(x) / x;
  const first = size > 1 ? (out[0] - Math.cos(x)) / x : 0;
  if (size >= TERMS) {
    out[1] = first;
    for (let n = 2; n < TERMS; n++) out[n] = ((2 * n - 1) / x) * out[n - 1] - out[n - 2];
    return;
  }
  let ratio = 0;
  for (let n = TERMS + Math.ceil(1.2 * size); n > 0; n--) {
    ratio = x / (2 * n + 1 - x * ratio);
    if (n < TERMS) out[n] = ratio;
  }
  out[1] = Math.abs(first) > Math.abs(out[0]) ? first : out[1] * out[0];
  for (let n = 2; n < TERMS; n++) out[n] *= out[n - 1];
}

/** `logOf` is the log of f, with a continuous phase. f must be smooth within 1/2 of the axis, and u f(u) fall to zero. */
export function fourierIntegral(logOf: (u: number) => Complex): FourierIntegral {
  const { nodes, rows } = projection();
  const [re, im] = [new Float64Array(TERMS), new Float64Array(TERMS)];
  const panels: Panel[] = [];
  let error = 0;

  function cover(from: number, to: number, atFrom: Complex, atTo: Complex): void {
    const [centre, halfWidth] = [(from + to) / 2, (to - from) / 2];
    const frequency = (atTo.im - atFrom.im) / (to - from);
    for (let j = 0; j < TERMS; j++) {
      const log = logOf(centre + halfWidth * nodes[j]);
      const size = 2 * halfWidth * Math.exp(log.re);
      const phase = log.im - frequency * halfWidth * nodes[j];
      re[j] = size * Math.cos(phase);
      im[j] = size * Math.sin(phase);
    }
    const series = new Float64Array(2 * TERMS);
    for (let n = 0; n < TERMS; n++) {
      let [sumRe, sumIm] = [0, 0];
      for (let j = 0; j < TERMS; j++) {
        sumRe += rows[n * TERMS + j] * re[j];
        sumIm += rows[n * TERMS + j] * im[j];
      }
      const sign = n & 2 ? -1 : 1;
      series[2 * n] = sign * (n & 1 ? -sumIm : sumRe);
      series[2 * n + 1] = sign * (n & 1 ? sumRe : sumIm);
    }
    let tail = 0;
    for (let k = 2 * TERMS - 4; k < 2 * TERMS; k++) tail += Math.abs(series[k]);
    // A large phase carries rounding that no split would remove.
    const noise = 100 * Number.EPSILON * Math.abs(atTo.im) * halfWidth * Math.exp(atFrom.re);
    if (tail > PANEL_TOLERANCE + noise && panels.length < MAX_PANELS && halfWidth > 1e-3 * centre) {
      const atCentre = logOf(centre);
      cover(from, centre, atFrom, atCentre);
      cover(centre, to, atCentre, atTo);
    } else {
      panels.push({ centre, halfWidth, frequency, series });
      error += tail;
    }
  }

  let [from, atFrom, rest] = [0, logOf(0), Infinity];
  while (rest > NEGLIGIBLE && panels.length < MAX_PANELS && from < 1e18) {
    const to = Math.max(2 * from, 0.5);
    const atTo = logOf(to);
    cover(from, to, atFrom, atTo);
    [from, atFrom, rest] = [to, atTo, to * Math.exp(atTo.re)];
  }

  const bessels = new Float64Array(TERMS);
  return {
    error: error + rest,
    at(y) {
      let total = 0;
      for (const { centre, halfWidth, frequency, series } of panels) {
        sphericalBessels((frequency - y) * halfWidth, bessels);
        let [sumRe, sumIm] = [0, 0];
        for (let n = 0; n < TERMS; n++) {
          sumRe += series[2 * n] * bessels[n];
          sumIm += series[2 * n + 1] * bessels[n];
        }
        total += sumRe * Math.cos(centre * y) + sumIm * Math.sin(centre * y);
      }
      return total;
    },
  };
}
