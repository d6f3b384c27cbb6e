// Barrier options and touches, as one kind. A touch is a knock-out with no payoff and a rebate of 1; a no-touch is a
// knock-in with no payoff and a rebate of 1.
import { type Carry, forward } from "../market/carry";
import { stretchesOf } from "../market/stretches";
import { SAME_TIME } from "../time/clock";
import { type Corridor, knocks } from "./corridor";
import type { Advanced, Delivery, PathResult, ProductRules } from "./rules";
import { settle } from "./settled";
import { isDigital, type Payoff, payoffDeliveries, vanillaRules } from "./vanilla";

export interface Barrier {
  readonly kind: "barrier";
  /** In years. */
  readonly expiry: number;
  /** Paid at expiry by a knock-out that never knocked, or a knock-in that did. Touches have none. */
  readonly payoff?: Payoff;
  readonly knock: "out" | "in";
  /** Cash that a knock-out pays if it knocks, and a knock-in pays at expiry if it never does. */
  readonly rebate: number;
  /** Whether a knock-out's rebate is paid at the hit, and not at expiry. Always false for a knock-in. */
  readonly rebateAtHit: boolean;
  readonly continuous: boolean;
  /** In order. A continuous barrier's last is at expiry, and it has only one unless it moves. */
  readonly corridors: readonly Corridor[];
  /** Whether the terms say that it has knocked already. Methods never meet one that has. */
  readonly knocked: boolean;
}

/** The rebate as it falls due where the trade knocked at `hit`, or never did. */
function rebateDue({ knock, rebate, rebateAtHit, expiry }: Barrier, hit: number | undefined): Delivery[] {
  if (rebate === 0 || (hit !== undefined) !== (knock === "out")) return [];
  return [{ time: hit !== undefined && rebateAtHit ? hit : expiry, shares: 0, cash: rebate }];
}

/** The payoff that is left where the trade knocked at `hit`, or never did. */
function payoffDue({ knock, payoff }: Barrier, hit: number | undefined): Payoff | undefined {
  return (hit !== undefined) === (knock === "in") ? payoff : undefined;
}

/** When a spot that is held for `years` first knocks. */
function heldHit({ corridors, continuous, knocked }: Barrier, spot: number, years: number): number | undefined {
  if (knocked) return 0;
  for (let i = 0; i < corridors.length; i++) {
    const from = continuous ? (corridors[i - 1]?.time ?? 0) : corridors[i].time;
    if (from > years + SAME_TIME) break;
    if (knocks(corridors[i], spot)) return from;
  }
  return undefined;
}

function advance(trade: Barrier, spot: number, years: number): Advanced {
  const hit = heldHit(trade, spot, years);
  const corridors = trade.corridors
    .filter(({ time }) => time > years + SAME_TIME)
    .map((corridor) => ({ ...corridor, time: corridor.time - years }));
  if (hit === undefined && corridors.length > 0)
    return { product: { ...trade, expiry: trade.expiry - years, corridors }, paid: 0 };
  const payoff = payoffDue(trade, hit);
  const decided = payoff
    ? vanillaRules.advance({ kind: "vanilla", ...payoff, expiry: trade.expiry }, spot, years)
    : settle(rebateDue(trade, hit), spot, years);
  const expectedLife = hit === undefined ? Math.max(trade.expiry - years, 0) : 0;
  const knocked = hit !== undefined;
  return { ...decided, knocked, statistics: { knockProbability: Number(knocked), expectedLife } };
}

/** When the forward first knocks, if it does. */
function forwardHit(carry: Carry, { corridors, continuous }: Barrier): number | undefined {
  if (!continuous) return corridors.find((corridor) => knocks(corridor, forward(carry, corridor.time)))?.time;
  const times = corridors.map(({ time }) => time);
  let next = 0;
  for (const { start, end, spot, drift } of stretchesOf(carry, times)) {
    while (corridors[next].time < end) next++;
    const corridor = corridors[next];
    if (knocks(corridor, spot)) return start;
    const hit = start + Math.log((drift > 0 ? corridor.upper : corridor.lower) / spot) / drift;
    if (drift !== 0 && hit <= end) return hit;
    if (knocks(corridor, forward(carry, end))) return end;
  }
  return undefined;
}

function alongForward(trade: Barrier, carry: Carry): PathResult {
  const { expiry, continuous, rebateAtHit, rebate } = trade;
  const hit = forwardHit(carry, trade);
  const payoff = payoffDue(trade, hit);
  return {
    deliveries: payoff ? payoffDeliveries(payoff, expiry, forward(carry, expiry)) : rebateDue(trade, hit),
    statistics: { knockProbability: Number(hit !== undefined), expectedLife: hit ?? expiry },
    movesInTime: continuous && rebateAtHit && rebate > 0,
  };
}

/** For knock-ins too, `expectedLife` runs to the hit, or to expiry if there is none. */
export const barrierRules: ProductRules<Barrier> = {
  notional: ({ payoff }, spot) => (!payoff || isDigital(payoff.type) ? 1 : spot),
  statistics: ["knockProbability", "expectedLife"],
  advance,
  alongForward,
  nextCorridor: ({ corridors: [first], continuous }) => (continuous ? { ...first, time: 0 } : first),
};
