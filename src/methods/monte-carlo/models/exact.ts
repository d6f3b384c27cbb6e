// Vols that depend on time alone, with or without a displacement. The spot plus its displacement is lognormal between
// dividends, or in the normal model the spot over its forward is Gaussian, so steps of any length are exact.
import { forward, logGrowth } from "../../../market/carry";
import type { Market } from "../../../market/market";
import { localVolSource } from "../../../market/shift";
import { refuseLocalVol } from "../../../models/dupire";
import { varianceCurve, type VarianceCurve } from "../../../models/market-surface";
import { AssetPaths, type Chart } from "../asset";
import type { PathModel } from "../model";

// Below this beta the displacement would drown the spot in rounding, and the normal model is as good.
const NORMAL_BETA = 1e-6;
const ROUNDING = 1e-12;

export function dividendDates({ dividends }: Market): number[] {
  return dividends.map(([time]) => time);
}

/** Where the drift jumps, in years. */
export function driftBreaks({ rate, dividendYield }: Market): number[] {
  return [...rate.times, ...dividendYield.times];
}

/** A displacement follows a forward. Steps are exact only while that forward moves as the spot's own does. */
export function keepsDisplacement({ model, held, dividends }: Market): boolean {
  if (model.kind !== "displaced" || model.beta === 1) return true;
  return dividends.length === 0 && (!held || held.rate === held.dividendYield);
}

export function exactModel(market: Market, bumped: boolean): PathModel {
  const source = localVolSource(market);
  const curve = varianceCurve(source) as VarianceCurve;
  const beta = market.model.kind === "displaced" ? market.model.beta : 1;
  const logarithmic = beta > NORMAL_BETA;
  const stands = [...driftBreaks(market), 1e3].every((time) => logGrowth(market, time) === 0);

  function chartAt(time: number): Chart {
    if (!logarithmic) return { logarithmic, scale: forward(source, time), offset: 0 };
    return { logarithmic, scale: 1, offset: beta === 1 ? 0 : ((beta - 1) / beta) * forward(source, time) };
  }

  return {
    label: "exact",
    factors: 1,
    dates: dividendDates(market),
    breaks: [...curve.breaks, ...driftBreaks(market)],
    exact: beta === 1 || stands ? "bridges" : "dates",
    conditions: true,
    nanoseconds: 4,
    deviation: (time) => Math.sqrt(curve.total(time)),
    build(stage, [normals]) {
      const { kernel, times } = stage;
      const asset = new AssetPaths(stage, market, chartAt);
      const steps = times.map((time, step) => {
        const from = times[step - 1] ?? 0;
        const gathered = curve.total(time) - curve.total(from);
        const falls = gathered < -ROUNDING || (step > 0 && curve.rate((from + time) / 2) < -ROUNDING);
        if (falls && !bumped) refuseLocalVol(market, market.spot, time, "calendar");
        const variance = Math.max(gathered, 0) * (logarithmic ? beta * beta : 1);
        const drift = logarithmic ? logGrowth(market, time) - logGrowth(market, from) - variance / 2 : 0;
        return { variance, deviation: Math.sqrt(variance), drift };
      });
      return {
        assets: [asset],
        advance(step) {
          const { variance, deviation, drift } = steps[step];
          kernel.fill(asset.variance, variance);
          kernel.affine(asset.shock, deviation, normals, 0);
          kernel.combine(asset.end, 1, asset.start, 1, asset.shock, drift);
        },
      };
    },
  };
}
