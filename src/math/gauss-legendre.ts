/** Gauss-Legendre nodes, ascending, and weights on [-1, 1]: exact for polynomials of degree under twice the count. */
export function gaussLegendre(count: number): { nodes: Float64Array; weights: Float64Array } {
  const [nodes, weights] = [new Float64Array(count), new Float64Array(count)];
  for (let i = 0; i < count / 2; i++) {
    let x = Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let slope = 0;
    // Newton's method doubles the digits of this start at each pass.
    for (let pass = 0; pass < 6; pass++) {
      let previous = 1;
      let value = x;
      for (let n = 1; n < count; n++) {
        const next = ((2 * n + 1) * x * value - n * previous) / (n + 1);
        previous = value;
        value = next;
      }
      slope = (count * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    [nodes[i], nodes[count - 1 - i]] = [-x, x];
    weights[i] = weights[count - 1 - i] = 2 / ((1 - x * x) * slope * slope);
  }
  return { nodes, weights };
}

/** Writes the Legendre polynomials of degree 0 and up at x. */
export function writeLegendre(x: number, out: Float64Array): Float64Array {
  out[0] = 1;
  out[1] = x;
  for (let n = 1; n + 1 < out.length; n++) out[n + 1] = ((2 * n + 1) * x * out[n] - n * out[n - 1]) / (n + 1);
  return out;
}
