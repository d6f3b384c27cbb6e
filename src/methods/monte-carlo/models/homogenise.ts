// A step jumps over features of the local variance that are narrower than it, and Milstein's term makes noise of their
// slopes. Over that distance the spot feels their harmonic mean, so the reciprocal is diffused in proportion to the step.
// The bias that this adds is of first order in the step, like the scheme's own, and extrapolation removes both.

import { median } from "../../../math/median";

/** The diffusion's variance, as a share of twice the step's. */
const REACH = 1.5;
/** Variances count as no less than this share of the typical one, so that a still patch does not spread. */
const LEAST_SHARE = 0.02;

/** Smooths one step's variances on these ascending nodes, in place. The least stay as they are. */
export function homogenise(nodes: Float64Array, variances: Float64Array): void {
  const last = nodes.length - 1;
  const typical = median(Array.from(variances.subarray(last >> 2, last - (last >> 2))));
  if (!(typical > 0)) return;
  const [ratios, values] = [new Float64Array(last + 1), new Float64Array(last + 1)];
  for (let j = 0; j <= last; j++) {
    const [below, above] = [j > 0 ? nodes[j] - nodes[j - 1] : 0, j < last ? nodes[j + 1] - nodes[j] : 0];
    const [lower, upper] = [below, above].map((gap) => (gap > 0 ? (REACH * typical) / gap : 0));
    const mass = (below + above) / 2;
    const pivot = mass + upper + (j > 0 ? lower * (1 - ratios[j - 1]) : 0);
    ratios[j] = upper / pivot;
    values[j] = (mass / Math.max(variances[j], LEAST_SHARE * typical) + (j > 0 ? lower * values[j - 1] : 0)) / pivot;
  }
  for (let j = last, value = 0; j >= 0; j--) {
    value = values[j] + ratios[j] * value;
    if (variances[j] > LEAST_SHARE * typical) variances[j] = 1 / value;
  }
}
