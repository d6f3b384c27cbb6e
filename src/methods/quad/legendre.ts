// A smooth function on [-1, 1] as a Legendre series, from its values at the nodes of one Gauss-Legendre panel.
import { gaussLegendre, writeLegendre } from "../../math/gauss-legendre";
import { once } from "../../math/once";

export const PANEL_NODES = 16;
export const panel = once(() => gaussLegendre(PANEL_NODES));

export function legendreSeries(values: ArrayLike<number>): Float64Array {
  const { nodes, weights } = panel();
  const [series, polynomials] = [new Float64Array(PANEL_NODES), new Float64Array(PANEL_NODES)];
  for (let i = 0; i < PANEL_NODES; i++) {
    writeLegendre(nodes[i], polynomials);
    for (let n = 0; n < PANEL_NODES; n++) series[n] += (n + 0.5) * weights[i] * values[i] * polynomials[n];
  }
  return series;
}
