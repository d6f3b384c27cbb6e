import { type Carry, discount, forward } from "../market/carry";
import { type Line, lineAt } from "../math/line";
import { SAME_TIME } from "../time/clock";
import { type Corridor, knocks, OPEN } from "./corridor";
import type { Advanced, Delivery, PathResult, ProductRules } from "./rules";
import { settle } from "./settled";
import { type OptionType, payoffLine } from "./vanilla";

/** An option on the highest or lowest close, resolved to the fixings still to come. It pays at expiry. */
export interface Lookback {
  readonly kind: "lookback";
  readonly type: OptionType;
  /** Undefined where it floats: the extreme is then the strike of an option on the final spot. */
  readonly strike?: number;
  readonly expiry: number;
  /** When the extreme and the barrier look at the spot, in order. The last may be before expiry, and none may be left. */
  readonly fixings: readonly Corridor[];
  /** The highest or lowest close so far: see `extremeSide`. */
  readonly extreme: number;
  /** What a close at or past a barrier does. */
  readonly knock: "none" | "out" | "in";
  /** Whether a past close was at or past a barrier. Never true once `advance` has been through the trade. */
  readonly knocked: boolean;
}

/** 1 where the trade follows the highest close, -1 where the lowest. */
export function extremeSide({ type, strike }: Lookback): 1 | -1 {
  return (type === "call") === (strike !== undefined) ? 1 : -1;
}

/**
 * `factor` times what the trade pays at expiry, if that is positive and its barrier lets it, as a line in the final spot.
 * It moves with the extreme at a rate of `extremeSide`.
 */
export function lookbackLine({ type, strike }: Lookback, extreme: number, factor: number = 1): Line {
  if (strike === undefined) return payoffLine({ type, strike: extreme }, factor);
  return { slope: 0, cash: lineAt(payoffLine({ type, strike }, factor), extreme) };
}

/** A knock-in is this less the knock-out. */
export function withoutBarrier(trade: Lookback): Lookback {
  return { ...trade, knock: "none", knocked: false, fixings: trade.fixings.map(({ time }) => ({ time, ...OPEN })) };
}

/** Takes the first fixings at these closes. */
function takeFixings(trade: Lookback, closes: readonly number[]): Lookback {
  const further = extremeSide(trade) === 1 ? Math.max : Math.min;
  return {
    ...trade,
    fixings: trade.fixings.slice(closes.length),
    extreme: closes.reduce((extreme, close) => further(extreme, close), trade.extreme),
    knocked: trade.knocked || closes.some((close, i) => knocks(trade.fixings[i], close)),
  };
}

/** What a trade with no fixings left delivers, if the spot ends here. */
function deliveriesOf(trade: Lookback, spot: number): Delivery[] {
  const { knock, knocked, extreme, expiry: time } = trade;
  const line = lookbackLine(trade, extreme);
  const pays = lineAt(line, spot) > 0 && knock !== (knocked ? "out" : "in");
  return pays ? [{ time, shares: line.slope, cash: line.cash }] : [];
}

function advance(before: Lookback, spot: number, years: number): Advanced {
  const due = before.fixings.filter(({ time }) => time <= years + SAME_TIME);
  const trade = takeFixings(
    before,
    due.map(() => spot),
  );
  const { type, strike, extreme, knock, knocked } = trade;
  const expiry = trade.expiry - years;
  if (knocked && knock === "out") return { ...settle([], spot, years), knocked };
  if (trade.fixings.length === 0) {
    const floats = strike === undefined && expiry > SAME_TIME && (knocked || knock !== "in");
    if (floats) return { product: { kind: "vanilla", type, strike: extreme, expiry }, paid: 0, knocked };
    return { ...settle(deliveriesOf(trade, spot), spot, years), knocked };
  }
  const later = {
    ...trade,
    expiry,
    fixings: trade.fixings.map((fixing) => ({ ...fixing, time: fixing.time - years })),
  };
  return { product: knocked ? withoutBarrier(later) : later, paid: 0, knocked };
}

/** An extreme that is still to come moves with the spot, so it is delivered as shares on its date. */
function alongForward(trade: Lookback, carry: Carry): PathResult {
  const closes = trade.fixings.map(({ time }) => forward(carry, time));
  const ended = takeFixings(trade, closes);
  const deliveries = deliveriesOf(ended, forward(carry, trade.expiry));
  if (deliveries.length === 0 || ended.extreme === trade.extreme) return { deliveries };
  const { time } = trade.fixings[closes.indexOf(ended.extreme)];
  const shares = (extremeSide(trade) * discount(carry, trade.expiry)) / discount(carry, time);
  return { deliveries: [...deliveries, { time, shares, cash: -shares * ended.extreme }] };
}

export const lookbackRules: ProductRules<Lookback> = {
  notional: (_, spot) => spot,
  statistics: [],
  advance,
  alongForward,
  nextCorridor: ({ fixings }) => fixings[0],
};
