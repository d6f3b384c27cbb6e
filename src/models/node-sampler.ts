// A local variance with features narrower than a cell makes a grid's error erratic if it is read at the nodes alone.
// Its harmonic mean under each node's hat function is what finite elements would use, and converges evenly.
import type { Diffusion } from "./diffusion";

/** Over the whole grid. */
const SAMPLES = 1000;
const LEAST_A_CELL = 14;

/** The variances for a grid on these ascending nodes. */
export function nodeSampler(diffusion: Diffusion, nodes: Float64Array): ReturnType<Diffusion["sampler"]> {
  if (!diffusion.rough) return diffusion.sampler(nodes);
  const cells = nodes.length - 1;
  const count = Math.max(Math.round(SAMPLES / cells), LEAST_A_CELL);
  const spots = new Float64Array(cells * count);
  for (let j = 0; j < cells; j++)
    for (let k = 0; k < count; k++) spots[j * count + k] = nodes[j] + ((k + 0.5) / count) * (nodes[j + 1] - nodes[j]);
  const [sample, variances] = [diffusion.sampler(spots), spots.slice()];
  return (time, out) => {
    sample(time, variances);
    let carried = 0;
    for (let j = 0; j <= cells; j++) {
      const above = nodes[Math.min(j + 1, cells)];
      let sum = carried;
      carried = 0;
      for (let k = 0; j < cells && k < count; k++) {
        const share = (k + 0.5) / count;
        const weight = (above - nodes[j]) / (count * variances[j * count + k]);
        sum += (1 - share) * weight;
        carried += share * weight;
      }
      out[j] = (above - nodes[Math.max(j - 1, 0)]) / (2 * sum);
    }
  };
}
