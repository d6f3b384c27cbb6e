import { forward } from "../market/carry";
import type { Line } from "../math/line";
import { SAME_TIME } from "../time/clock";
import { knocks, type Levels, OPEN } from "./corridor";
import type { Delivery, ProductRules } from "./rules";
import { settle } from "./settled";

export const OPTION_TYPES = ["call", "put"] as const;
export const PAYOFF_TYPES = [...OPTION_TYPES, "digital-call", "digital-put"] as const;
export type OptionType = (typeof OPTION_TYPES)[number];
export type PayoffType = (typeof PAYOFF_TYPES)[number];

export interface Payoff {
  readonly type: PayoffType;
  readonly strike: number;
}

/** A European option. Digitals pay 1. */
export interface Vanilla extends Payoff {
  readonly kind: "vanilla";
  /** In years. */
  readonly expiry: number;
}

/** 1 where the payoff lies above the strike, -1 where below. */
export function payoffSign(type: PayoffType): 1 | -1 {
  return type === "call" || type === "digital-call" ? 1 : -1;
}

export function isDigital(type: PayoffType): boolean {
  return type === "digital-call" || type === "digital-put";
}

/** `factor` times what it pays in the money. */
export function payoffLine({ type, strike }: Payoff, factor: number = 1): Line {
  const slope = factor * payoffSign(type);
  return isDigital(type) ? { slope: 0, cash: factor } : { slope, cash: -slope * strike };
}

/** The spots that are in the money and `inside` some levels. There are none unless `lower` is under `upper`. */
export function payoffLevels({ type, strike }: Payoff, { lower, upper }: Levels = OPEN): Levels {
  return payoffSign(type) === 1 ? { lower: Math.max(strike, lower), upper } : { lower, upper: Math.min(strike, upper) };
}

/** What it delivers at `time`, if the spot is then here. */
export function payoffDeliveries(payoff: Payoff, time: number, spot: number): Delivery[] {
  const { slope, cash } = payoffLine(payoff);
  return knocks(payoffLevels(payoff), spot) ? [] : [{ time, shares: slope, cash }];
}

export const vanillaRules: ProductRules<Vanilla> = {
  notional: ({ type }, spot) => (isDigital(type) ? 1 : spot),
  statistics: [],
  advance(vanilla, spot, years) {
    if (vanilla.expiry > years + SAME_TIME) return { product: { ...vanilla, expiry: vanilla.expiry - years }, paid: 0 };
    return settle(payoffDeliveries(vanilla, vanilla.expiry, spot), spot, years);
  },
  alongForward: (vanilla, carry) => ({
    deliveries: payoffDeliveries(vanilla, vanilla.expiry, forward(carry, vanilla.expiry)),
  }),
};
