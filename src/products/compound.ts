import { type Line, lineAt } from "../math/line";
import { SAME_TIME } from "../time/clock";
import type { Advanced, Delivery, ProductRules } from "./rules";
import { deliveriesLine, settle, worthAt } from "./settled";
import { type OptionType, payoffLine, payoffSign } from "./vanilla";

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
  /** In years: the last stage's time. */
  readonly expiry: number;
  /** In order of time. */
  readonly stages: readonly Stage[];
}

/** The stages that a method steps back through. `decideToday` sees to the others. */
export function laterStages({ stages }: Compound): Stage[] {
  return stages.filter(({ time }) => time > 0);
}

/** The trade's worth as a line in that of its later stages, once today's are decided with those worth `later`. */
export function decideToday({ stages }: Compound, later: number): Line {
  const today = stages.filter(({ time }) => time === 0);
  return today.reduceRight<Line>(
    (next, stage) => {
      const { slope, cash } = payoffLine(stage);
      const exercised = { slope: slope * next.slope, cash: slope * next.cash + cash };
      return lineAt(exercised, later) > 0 ? exercised : { slope: 0, cash: 0 };
    },
    { slope: 1, cash: 0 },
  );
}

/** What changes hands when the final spot is known. `worth` gives a set of deliveries' present value. */
function compoundDeliveries({ stages, expiry }: Compound, worth: (deliveries: Delivery[]) => number): Delivery[] {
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
    [{ time: expiry, shares: 1, cash: 0 }],
  );
}

function advance(compound: Compound, spot: number, years: number): Advanced {
  if (compound.expiry <= years + SAME_TIME) {
    const deliveries = compoundDeliveries(compound, (some) => worthAt(some, spot));
    return settle(deliveries, spot, years);
  }
  const expiry = compound.expiry - years;
  const stages = compound.stages.map((stage) => ({
    ...stage,
    time: stage.time > years + SAME_TIME ? stage.time - years : 0,
  }));
  if (stages.length > 1) return { product: { kind: "compound", expiry, stages }, paid: 0 };
  const [{ type, strike }] = stages;
  return { product: { kind: "vanilla", type, strike, expiry }, paid: 0 };
}

export const compoundRules: ProductRules<Compound> = {
  notional: (_, spot) => spot,
  statistics: [],
  advance,
  alongForward: (compound, carry) => ({
    deliveries: compoundDeliveries(compound, (some) => lineAt(deliveriesLine(carry, some), carry.spot)),
  }),
};
