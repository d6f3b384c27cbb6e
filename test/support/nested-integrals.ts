// Prices by nesting one adaptive integral over a normal draw for each date. It shares no code with quadrature's
// lattices, and is quick enough for two dates.
import { gaussLegendre } from "../../src/math/gauss-legendre";

export interface TwoDateModel {
  vol: number;
  rate: number;
  dividendYield: number;
  beta: number;
  times: [number, number];
  /** Paid just before each date. */
  cash: [number, number];
  jumps?: { intensity: number; mean: number; vol: number };
}

export const SPOT = 100;
const { nodes, weights } = gaussLegendre(12);

function onePanel(f: (x: number) => number, from: number, to: number) {
  let sum = 0;
  for (let i = 0; i < nodes.length; i++) sum += weights[i] * f(from + ((to - from) * (nodes[i] + 1)) / 2);
  return (sum * (to - from)) / 2;
}

function integrate(
  f: (x: number) => number,
  from: number,
  to: number,
  tolerance: number,
  whole = onePanel(f, from, to),
): number {
  const middle = (from + to) / 2;
  const [left, right] = [onePanel(f, from, middle), onePanel(f, middle, to)];
  if (Math.abs(left + right - whole) <= tolerance + 1e-14 * Math.abs(whole) || to - from < 1e-9) return left + right;
  return integrate(f, from, middle, tolerance, left) + integrate(f, middle, to, tolerance, right);
}

export function marketOf({ vol, rate, dividendYield, beta, times, cash, jumps }: TwoDateModel): string {
  const market = `MARKET.CREATE(${SPOT}, ${vol}, ${rate}, ${dividendYield}, , {${times[0]},${cash[0]};${times[1]},${cash[1]}})`;
  if (jumps) return `MODEL.MERTON(${market}, ${jumps.intensity}, ${jumps.mean}, ${jumps.vol})`;
  return beta === 1 ? market : `MODEL.DISPLACED(${market}, ${beta})`;
}

/** The discounted mean of f of the spot on date 0 or 1, given the spot on the date before. f may bend at `levels`. */
export function stepValue(
  model: TwoDateModel,
  date: 0 | 1,
  spot: number,
  levels: number[],
  f: (spot: number) => number,
) {
  const { vol, rate, dividendYield, beta, times, cash, jumps } = model;
  const years = times[date] - (date ? times[0] : 0);
  const growth = Math.exp((rate - dividendYield) * years);
  const forwardBefore = date ? SPOT * Math.exp((rate - dividendYield) * times[0]) - cash[0] : SPOT;
  const [centre, scale] = [growth * spot, growth * (beta * spot + (1 - beta) * forwardBefore)];
  const paid = (before: number) => (before > 0 ? Math.max(before - cash[date], 0) : before);
  if (scale === 0) return Math.exp(-rate * years) * f(0);

  function given(drift: number, deviation: number) {
    const spotAt = (x: number) =>
      centre + scale * (beta ? Math.expm1(beta * (drift + deviation * x)) / beta : deviation * x);
    const drawOf = (level: number) =>
      ((beta ? Math.log1p((beta * (level - centre)) / scale) / beta : (level - centre) / scale) - drift) / deviation;
    const [lowest, highest] = [-9, 9 + beta * deviation];
    const bends = [0, cash[date], ...levels.map((level) => (level > 0 ? level + cash[date] : level))].map(drawOf);
    const edges = [lowest, -3, 0, 3, highest, ...bends.filter((x) => x > lowest && x < highest)].sort((a, b) => a - b);
    const integrand = (x: number) => (Math.exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI)) * f(paid(spotAt(x)));
    return edges.slice(1).reduce((sum, to, i) => sum + integrate(integrand, edges[i], to, date ? 1e-12 : 1e-11), 0);
  }

  const variance = vol * vol * years;
  if (!jumps) return Math.exp(-rate * years) * given((-beta * variance) / 2, Math.sqrt(variance));
  const expected = jumps.intensity * years;
  const drift = -variance / 2 - expected * Math.expm1(jumps.mean + jumps.vol ** 2 / 2);
  let sum = 0;
  for (let count = 0, weight = Math.exp(-expected); weight > 1e-14; weight *= expected / ++count)
    sum += weight * given(drift + count * jumps.mean, Math.sqrt(variance + count * jumps.vol ** 2));
  return Math.exp(-rate * years) * sum;
}
