// Le Floc'h's six schemes (sections 3 and 4) for any one-factor diffusion. All have weak order 1; Euler's have strong
// order 1/2, and the others 1. Growth over a step comes whole from the curves, which is his effective drift.
import { logGrowth } from "../../../market/carry";
import type { Market } from "../../../market/market";
import { type Diffusion, diffusionOf } from "../../../models/diffusion";
import { AssetPaths } from "../asset";
import type { Row } from "../memory";
import type { PathModel, Paths, Stage } from "../model";
import type { PathOptions, Scheme } from "../options";
import { dividendDates, driftBreaks } from "./exact";
import { CELLS, endSamples, spanSamples, type VolSample, volTable } from "./vol-table";

type Rule = NonNullable<PathOptions["localVol"]>;

export interface Stepping {
  readonly scheme: Scheme;
  readonly rule: Rule;
  /** Whether local vols are averaged over the distance of a step too. The paper's schemes do so only on a rough surface. */
  readonly averages: boolean;
}

function samplesOf(diffusion: Diffusion, rule: Rule, from: number, to: number): VolSample[] {
  if (rule === "discrete") return spanSamples(diffusion, from, to);
  const [start, end] = endSamples(from, to);
  return rule === "instant"
    ? [start]
    : [
        { ...start, weight: 0.5 },
        { ...end, weight: 0.5, lagged: true },
      ];
}

function buildPaths(
  stage: Stage,
  normals: Row,
  market: Market,
  diffusion: Diffusion,
  { scheme, rule, averages }: Stepping,
): Paths {
  const { kernel, memory, times } = stage;
  const inLogs = scheme.startsWith("log-");
  const corrects = scheme.endsWith("corrector");
  const milsteinShare = scheme.endsWith("milstein") ? 0.5 : 0;
  const asset = new AssetPaths(stage, market, () => ({ logarithmic: inLogs, scale: 1, offset: 0 }));
  const [vols, slopes, laterVols, laterSlopes, drift] = memory.rows(5);
  const steps = times.slice(1).map((to, i) => {
    const from = times[i];
    const tableOf = (samples: readonly VolSample[]): number =>
      memory.table(volTable(market, diffusion, inLogs, [from, to], samples, averages || diffusion.rough === true));
    const table = tableOf(samplesOf(diffusion, rule, from, to));
    const logFactor = logGrowth(market, to) - logGrowth(market, from);
    return {
      table,
      laterTable: corrects && rule === "instant" ? tableOf([endSamples(from, to)[1]]) : table,
      growth: inLogs ? logFactor : Math.exp(logFactor),
    };
  });

  /** (14) to (17), with both weights a half. `end` holds Euler's prediction, before growth. */
  function correct(laterTable: number, growth: number): void {
    kernel.lookUpVols(laterVols, laterSlopes, asset.end, laterTable, CELLS);
    if (inLogs) {
      kernel.combine(slopes, 1, slopes, 1, vols, 0);
      kernel.combine(laterSlopes, 1, laterSlopes, 1, laterVols, 0);
    }
    kernel.multiply(drift, vols, slopes);
    kernel.addProduct(drift, 1, laterVols, laterSlopes);
    kernel.combine(laterVols, 0.5, vols, 0.5, laterVols, 0);
    kernel.combine(asset.end, 1, asset.start, -0.25, drift, 0);
    kernel.addProduct(asset.end, 1, laterVols, normals);
    kernel.affine(asset.end, inLogs ? 1 : growth, asset.end, inLogs ? growth : 0);
  }

  return {
    assets: [asset],
    advance(step) {
      const { table, laterTable, growth } = steps[step - 1];
      kernel.lookUpVols(vols, slopes, asset.start, table, CELLS);
      kernel.milsteinStep(
        asset.end,
        asset.start,
        vols,
        slopes,
        normals,
        milsteinShare,
        corrects ? Number(!inLogs) : growth,
        inLogs,
      );
      if (corrects) correct(laterTable, growth);
      if (!inLogs) kernel.affine(vols, growth, vols, 0);
      kernel.multiply(asset.variance, vols, vols);
      kernel.multiply(asset.shock, vols, normals);
    },
  };
}

export function localVolModel(market: Market, stepping: Stepping, bumped: boolean): PathModel {
  const { scheme, rule } = stepping;
  const diffusion = diffusionOf(market, bumped);
  return {
    label: rule === "discrete" ? scheme : `${scheme} (${rule} local vol)`,
    factors: 1,
    dates: dividendDates(market),
    breaks: [...diffusion.breaks, ...driftBreaks(market)],
    exact: "no",
    conditions: true,
    nanoseconds: scheme.endsWith("corrector") ? 10 : 7,
    deviation(time) {
      const [low, high] = [-1, 1].map((deviations) => diffusion.quantile(time, deviations));
      return low > 0 && diffusion.displacement === 0 ? Math.log(high / low) / 2 : (high - low) / (2 * market.spot);
    },
    build: (stage, [normals]) => buildPaths(stage, normals, market, diffusion, stepping),
    note: () => diffusion.note(),
  };
}
