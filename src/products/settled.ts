import { type Carry, discount, forwardLine } from "../market/carry";
import type { Line } from "../math/line";
import { sum } from "../math/lists";
import { SAME_TIME } from "../time/clock";
import type { Advanced, Delivery, ProductRules } from "./rules";

/** A trade with nothing left to decide: only fixed deliveries, or none. */
export interface Settled {
  readonly kind: "settled";
  readonly deliveries: readonly Delivery[];
}

/** With no interest, and the spot held. */
export function worthAt(deliveries: readonly Delivery[], spot: number): number {
  return sum(deliveries.map(({ shares, cash }) => shares * spot + cash));
}

/** The deliveries as seen `years` later. Those due on that very date stay in the price. */
export function settle(
  deliveries: readonly Delivery[],
  spot: number,
  years: number,
): Advanced & { readonly product: Settled } {
  const isPast = ({ time }: Delivery): boolean => time < years - SAME_TIME;
  const left = deliveries
    .filter((delivery) => !isPast(delivery))
    .map((delivery) => ({ ...delivery, time: Math.max(delivery.time - years, 0) }));
  return { product: { kind: "settled", deliveries: left }, paid: worthAt(deliveries.filter(isPast), spot) };
}

/** Today's value in today's spot. Fixed deliveries are worth their discounted forwards under any model. */
export function deliveriesLine(carry: Carry, deliveries: readonly Delivery[]): Line {
  const line = { slope: 0, cash: 0 };
  for (const { time, shares, cash } of deliveries) {
    const [factor, forward] = [discount(carry, time), forwardLine(carry, 0, time)];
    line.slope += factor * shares * forward.slope;
    line.cash += factor * (cash - shares * forward.cash);
  }
  return line;
}

export const settledRules: ProductRules<Settled> = {
  notional: (_, spot) => spot,
  statistics: [],
  advance: ({ deliveries }, spot, years) => settle(deliveries, spot, years),
  alongForward: (settled) => settled,
};
