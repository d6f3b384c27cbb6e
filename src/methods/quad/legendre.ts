// A smooth function on [-1, 1] as a Legendre series, from its values at the nodes of one Gauss-Legendre panel.
import { gaussLegendre } from "../../math/gauss-legendre";
import { once } from "../../math/once";

export const PANEL_NODES = 16;
export const panel = once(() => gaussLegendre(PANEL_NODES));

/** Writes the polynomials of degree 0 and up at x. */
export function writeLegendre(x: number, out: Float64Array): Float64Array {
  out[0] = 1;
  out[1] = x;
  for (let n = 1; n + 1 < out.length; n++) out[n + 1] = ((2 * n + 1) * x * out[n] - n * out[n - 1]) / (n + 1);
  return out;
}

export function legendreSeries(values: ArrayLike<number>): Float64Array {
  const { nodes, weights } = panel();
  const [series, polynomials] = [new Float64Array(PANEL_NODES), new Float64Array(PANEL_NODES)];
  for (let i = 0; i < PANEL_NODES; i++) {
    writeLegendre(nodes[i], polynomials);
    for (let n = 0; n < PANEL_NODES; n++) series[n] += (n + 0.5) * weights[i] * values[i] * polynomials[n];
  }
  return series;
}
