// Merton's jumps on top of exact lognormal steps. A step draws how many there were and their sum, so it is exact too.
import type { Market, MertonParameters } from "../../../market/market";
import { refuse, showNumber } from "../../../text/errors";
import type { PathModel } from "../model";
import { exactModel } from "./exact";

// Past this many jumps in a step, the chance of none is too small to start the Poisson search from.
const MOST_JUMPS_A_STEP = 200;

export function mertonModel(market: Market, { intensity, logJumpMean, logJumpVol }: MertonParameters): PathModel {
  const diffusion = exactModel(market, false);
  const compensator = intensity * Math.expm1(logJumpMean + logJumpVol ** 2 / 2);
  const spacing = MOST_JUMPS_A_STEP / 2 / intensity;
  return {
    ...diffusion,
    draws: 2,
    breaks: [...diffusion.breaks, ...Array.from({ length: Math.floor(100 / spacing) }, (_, i) => (i + 1) * spacing)],
    nanoseconds: 10,
    jumpsAYear: intensity,
    deviation: (time) =>
      Math.sqrt(diffusion.deviation(time) ** 2 + intensity * time * (logJumpMean ** 2 + logJumpVol ** 2)),
    build(stage, normals) {
      const { kernel, memory, noise, times } = stage;
      const paths = diffusion.build(stage, normals);
      const [asset] = paths.assets;
      const [counts, jumps] = memory.rows(2);
      const longest = times.reduce((most, time, i) => Math.max(most, time - (times[i - 1] ?? 0)), 0);
      if (intensity * longest > MOST_JUMPS_A_STEP)
        refuse("timeSteps", times.length - 1, `use steps of at most ${showNumber(spacing, 2)} years for so many jumps`);
      asset.bridgeJumps = (out, lower, lowerShift, upper, upperShift) => {
        const variance = memory.view(asset.variance)[0];
        const deviation = Math.sqrt(variance);
        const [low, high] = [lower + lowerShift * deviation, upper - upperShift * deviation];
        const dimension = noise.privateDimension(asset.node);
        kernel.jumpSurvival(out, asset.start, asset.end, counts, jumps, dimension, variance, logJumpVol, low, high);
      };
      return {
        assets: [asset],
        advance(step) {
          const years = times[step] - times[step - 1];
          paths.advance(step);
          noise.uniforms(counts, 0);
          noise.uniforms(jumps, 1);
          kernel.toNormals(jumps);
          kernel.drawJumps(counts, jumps, intensity * years, Math.exp(-intensity * years), logJumpMean, logJumpVol);
          kernel.combine(asset.end, 1, asset.end, 1, jumps, -compensator * years);
        },
      };
    },
  };
}
