import { SAME_TIME } from "../time/clock";
import type { ProductRules } from "./rules";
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

/** In the money, the payoff is `shares` x spot + `cash`. */
export function payoffLine({ type, strike }: Payoff): { shares: number; cash: number } {
  const sign = payoffSign(type);
  return isDigital(type) ? { shares: 0, cash: 1 } : { shares: sign, cash: -sign * strike };
}

export function isInTheMoney({ type, strike }: Payoff, spot: number): boolean {
  return payoffSign(type) * (spot - strike) > 0;
}

export const vanillaRules: ProductRules<Vanilla> = {
  notional: ({ type }, spot) => (isDigital(type) ? 1 : spot),
  statistics: [],
  advance(vanilla, spot, years) {
    if (vanilla.expiry > years + SAME_TIME) return { product: { ...vanilla, expiry: vanilla.expiry - years }, paid: 0 };
    return settle(isInTheMoney(vanilla, spot) ? [{ time: vanilla.expiry, ...payoffLine(vanilla) }] : [], spot, years);
  },
};
