import { lastOf } from "../math/lists";
import { SAME_TIME } from "../time/clock";
import type { Advanced, Delivery, ProductRules } from "./rules";
import { settle } from "./settled";
import { type OptionType, payoffSign } from "./vanilla";

/** The right to buy (a call) or sell (a put) the next stage for `strike`. The last stage is on the underlying. */
export interface Stage {
  readonly type: OptionType;
  readonly strike: number;
  /** In years. A stage at 0 is decided today, which takes a model unless it is the last. */
  readonly time: number;
}

/** An option on an option on ... the underlying. */
export interface Compound {
  readonly kind: "compound";
  /** In order of time. */
  readonly stages: readonly Stage[];
}

/** What changes hands when the final spot is known. `worth` gives a set of deliveries' present value. */
export function compoundDeliveries({ stages }: Compound, worth: (deliveries: Delivery[]) => number): Delivery[] {
  return stages.reduceRight<Delivery[]>(
    (underlying, { type, strike, time }) => {
      const sign = payoffSign(type);
      const exercised = [...underlying, { time, shares: 0, cash: -strike }].map((delivery) => ({
        time: delivery.time,
        shares: sign * delivery.shares,
        cash: sign * delivery.cash,
      }));
      return worth(exercised) > 0 ? exercised : [];
    },
    [{ time: lastOf(stages).time, shares: 1, cash: 0 }],
  );
}

function advance(compound: Compound, spot: number, years: number): Advanced {
  if (lastOf(compound.stages).time <= years + SAME_TIME) {
    const worth = (deliveries: Delivery[]): number =>
      deliveries.reduce((sum, { shares, cash }) => sum + shares * spot + cash, 0);
    return settle(compoundDeliveries(compound, worth), spot, years);
  }
  const stages = compound.stages.map((stage) => ({
    ...stage,
    time: stage.time > years + SAME_TIME ? stage.time - years : 0,
  }));
  if (stages.length > 1) return { product: { kind: "compound", stages }, paid: 0 };
  const [{ type, strike, time }] = stages;
  return { product: { kind: "vanilla", type, strike, expiry: time }, paid: 0 };
}

export const compoundRules: ProductRules<Compound> = { notional: (_, spot) => spot, statistics: [], advance };
