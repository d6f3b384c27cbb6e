import { clamp } from "./clamp";

/**
 * A root of f between a and b, where it changes sign, to within `tolerance` of x.
 * Chandrupatla's method (1997): inverse quadratic steps where they are safe, else bisection.
 */
export function findRoot(
  f: (x: number) => number,
  a: number,
  b: number,
  tolerance: number,
  fa: number = f(a),
  fb: number = f(b),
): number {
  if (fa === 0 || fb === 0) return fa === 0 ? a : b;
  if (!(Math.sign(fa) === -Math.sign(fb))) throw new Error(`No sign change between ${a} and ${b}`);
  let share = clamp(fa / (fa - fb), 0.01, 0.99);
  for (let iteration = 0; iteration < 200; iteration++) {
    const x = a + share * (b - a);
    const fx = f(x);
    let [c, fc] = [a, fa];
    if (Math.sign(fx) !== Math.sign(fa)) [c, fc, b, fb] = [b, fb, a, fa];
    [a, fa] = [x, fx];
    const least = (tolerance / 2 + 2 * Number.EPSILON * Math.abs(x)) / Math.abs(b - a);
    if (fx === 0 || least > 0.5) break;
    const [xi, phi] = [(a - b) / (c - b), (fa - fb) / (fc - fb)];
    const safe = phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi;
    share = safe
      ? ((fa / (fb - fa)) * fc) / (fb - fc) + ((((c - a) / (b - a)) * fa) / (fc - fa)) * (fb / (fc - fb))
      : 0.5;
    share = clamp(share, least, 1 - least);
  }
  return Math.abs(fa) < Math.abs(fb) ? a : b;
}
