// Heston's model by Andersen's (2008) quadratic-exponential scheme with his martingale correction, or by Euler's scheme
// with full truncation (Lord, Koekkoek and van Dijk 2010). Both step the log of the spot, and keep its forward exactly.
import { logGrowth } from "../../../market/carry";
import type { HestonParameters, Market } from "../../../market/market";
import { decayedTime, hestonTotalVariance } from "../../../models/heston";
import { AssetPaths } from "../asset";
import type { Row } from "../memory";
import type { PathModel, Stage } from "../model";
import { dividendDates, driftBreaks } from "./exact";

// Andersen's weights divide by xi. Below this it no longer shows in a price.
const LEAST_XI = 1e-5;

/** Moves the variances, and writes the step's `variance` and the spot's move other than its shock and its growth. */
type VarianceStep = (years: number) => void;

interface Rows {
  readonly asset: AssetPaths;
  readonly variances: Row;
  readonly normals: Row;
  readonly move: Row;
}

function quadraticExponential({ kernel }: Stage, parameters: HestonParameters, rows: Rows): VarianceStep {
  const { kappa, theta, rho } = parameters;
  const { asset, variances, normals, move } = rows;
  const xi = Math.max(parameters.xi, LEAST_XI);
  return (years) => {
    const [decay, span] = [Math.exp(-kappa * years), decayedTime(kappa, years)];
    const meanBase = theta * kappa * span;
    const weight = (years / 2) * ((kappa * rho) / xi - 0.5) + rho / xi;
    const free = ((1 - rho * rho) * years) / 2;
    kernel.affine(asset.variance, 1, variances, 0);
    const spread = xi * xi * span;
    kernel.hestonStep(
      move,
      variances,
      normals,
      decay,
      meanBase,
      spread * decay,
      (spread * meanBase) / 2,
      weight,
      weight + free / 2,
    );
    kernel.combine(move, 1, move, -free / 2, asset.variance, 0);
    kernel.combine(asset.variance, years / 2, asset.variance, years / 2, variances, 0);
  };
}

function fullTruncation({ kernel }: Stage, { kappa, theta, xi, rho }: HestonParameters, rows: Rows): VarianceStep {
  const { asset, variances, normals, move } = rows;
  return (years) => {
    kernel.clamp(asset.variance, years, variances, 0, 0, Infinity);
    kernel.squareRoot(move, asset.variance);
    kernel.multiply(move, move, normals);
    kernel.combine(variances, 1, variances, -kappa, asset.variance, kappa * theta * years);
    kernel.combine(variances, 1, variances, xi, move, 0);
    kernel.combine(move, rho, move, -0.5, asset.variance, 0);
  };
}

export function hestonModel(market: Market, parameters: HestonParameters, scheme: "qe" | "euler"): PathModel {
  const { v0, kappa, xi, rho } = parameters;
  return {
    label: scheme === "qe" ? "QE" : "full-truncation Euler",
    factors: 2,
    dates: dividendDates(market),
    breaks: driftBreaks(market),
    exact: "no",
    // Steps must be short beside the times in which the variance reverts, and in which it moves by its own size.
    roughness: (time) =>
      Math.sqrt(Math.max(kappa * time, (xi * time) ** 2 / Math.max(hestonTotalVariance(parameters, time), 1e-12)) / 4),
    conditions: Math.abs(rho) < 1,
    nanoseconds: 14,
    deviation: (time) => Math.sqrt(hestonTotalVariance(parameters, time)),
    build(stage, [spotNormals, normals]) {
      const { kernel, memory, times } = stage;
      const asset = new AssetPaths(stage, market);
      const [variances, move, shockVariance] = memory.rows(3);
      asset.shockVariance = shockVariance;
      const rows = { asset, variances, normals, move };
      const stepVariance = (scheme === "qe" ? quadraticExponential : fullTruncation)(stage, parameters, rows);
      const growths = times.map((time) => logGrowth(market, time));
      return {
        assets: [asset],
        hidden: [variances],
        begin: () => kernel.fill(variances, v0),
        advance(step) {
          stepVariance(times[step] - times[step - 1]);
          kernel.affine(shockVariance, 1 - rho * rho, asset.variance, 0);
          kernel.squareRoot(asset.shock, shockVariance);
          kernel.multiply(asset.shock, asset.shock, spotNormals);
          kernel.combine(move, 1, move, 1, asset.shock, growths[step] - growths[step - 1]);
          kernel.combine(asset.end, 1, asset.start, 1, move, 0);
        },
      };
    },
  };
}
