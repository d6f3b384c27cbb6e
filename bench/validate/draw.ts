// Seeded markets over the ranges that desks use, and beyond.
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

export const SPOT = 100;

export class Draw {
  private readonly generator;

  constructor(seed: number) {
    this.generator = xoroshiro128plus(seed);
    this.generator.jump();
  }

  /** To six digits, so that a formula can be typed again. */
  between(low: number, high: number): number {
    return Number((low + (high - low) * uniformFloat64(this.generator)).toPrecision(6));
  }

  logBetween(low: number, high: number): number {
    return Number(Math.exp(this.between(Math.log(low), Math.log(high))).toPrecision(6));
  }

  chance(share: number): boolean {
    return this.between(0, 1) < share;
  }

  oneOf<T>(...choices: readonly T[]): T {
    return choices[Math.min(Math.floor(this.between(0, choices.length)), choices.length - 1)];
  }
}

export type ModelName = "flat" | "curves" | "dividends" | "displaced" | "local vol" | "local vol, dividends" | "heston";

export interface Setting {
  readonly market: string;
  readonly expiry: number;
  /** The log of the spot's typical move to expiry. */
  readonly deviation: number;
  /** The level so many standard deviations from the spot. */
  level(deviations: number): number;
}

/** Gatheral and Jacquier's SSVI as raw slices, which is free of arbitrage for these parameters. */
function skewedSlices(draw: Draw, vol: number, expiry: number): string {
  const rho = draw.between(-0.85, 0.3);
  const eta = draw.between(0.3, 1.3) / Math.sqrt(1 + Math.abs(rho));
  const slices = [0.08, 0.3, 0.62, 1.2].map((share) => {
    const variance = vol * vol * share * expiry;
    const phi = eta / Math.sqrt(variance * (1 + variance));
    const row = [
      share * expiry,
      (variance * (1 - rho * rho)) / 2,
      (variance * phi) / 2,
      rho,
      -rho / phi,
      Math.sqrt(1 - rho * rho) / phi,
    ];
    return row.map((value) => value.toPrecision(8)).join(",");
  });
  return `{${slices.join(";")}}`;
}

/** Half are desk-like; the rest run from a day to 10 years, and from 1% to 150% vol. */
export function drawSetting(draw: Draw, model: ModelName): Setting {
  const isExtreme = draw.chance(0.5) && model !== "heston";
  const expiry = isExtreme ? draw.logBetween(1 / 365, 10) : draw.between(0.08, 2);
  const vol = isExtreme ? draw.logBetween(0.01, 1.5) : draw.between(0.08, 0.6);
  const [rate, dividendYield] = [draw.between(-0.02, 0.1), draw.between(-0.01, 0.07)];
  const times = [0.27, 0.71].map((share) => (share * expiry).toPrecision(6));
  const deviation = Math.min(vol * Math.sqrt(expiry), 0.8);
  const cash = (largest: number): string => `{${times.map((time) => `${time},${draw.between(0, largest)}`).join(";")}}`;
  const create = (vols: number | string, dividends: string = ""): string =>
    `MARKET.CREATE(${SPOT}, ${vols}, ${rate}, ${dividendYield}, , ${dividends})`;
  const markets: Readonly<Record<ModelName, () => string>> = {
    flat: () => create(vol),
    curves: () =>
      `MARKET.CREATE(${SPOT}, {${times[0]},${draw.between(0.7, 1.3) * vol};${expiry},${vol}}, {${times[1]},${draw.between(-0.02, 0.1)};${expiry},${rate}}, ${dividendYield})`,
    dividends: () => create(vol, cash(isExtreme ? 12 : 3)),
    displaced: () => `MODEL.DISPLACED(${create(vol)}, ${draw.oneOf(0, 0.3, 0.7)})`,
    "local vol": () => `MODEL.SVI(${create("")}, ${skewedSlices(draw, vol, expiry)})`,
    "local vol, dividends": () => `MODEL.SVI(${create("", cash(3))}, ${skewedSlices(draw, vol, expiry)})`,
    heston: () =>
      `MODEL.HESTON(${create("")}, ${vol * vol}, ${draw.between(0.5, 4)}, ${draw.between(0.02, 0.15)}, ${draw.between(0.1, 0.9)}, ${draw.between(-0.85, 0.3)})`,
  };
  return {
    market: markets[model](),
    expiry,
    deviation,
    level: (deviations) => Number((SPOT * Math.exp(deviations * deviation)).toPrecision(8)),
  };
}
