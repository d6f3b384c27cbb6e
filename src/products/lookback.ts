import { SAME_TIME } from "../time/clock";
import { type Corridor, knocks } from "./barrier";
import type { Advanced, Delivery, ProductRules } from "./rules";
import { settle } from "./settled";
import { type OptionType, payoffSign } from "./vanilla";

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

/** What the trade pays at expiry if its barrier lets it, for this extreme and final spot. */
export function lookbackPayoff({ type, strike }: Lookback, extreme: number, spot: number): number {
  return Math.max(payoffSign(type) * (strike === undefined ? spot - extreme : extreme - strike), 0);
}

/** Takes the first fixings at these closes. */
export function takeLookbackFixings(trade: Lookback, closes: readonly number[]): Lookback {
  const further = extremeSide(trade) === 1 ? Math.max : Math.min;
  return {
    ...trade,
    fixings: trade.fixings.slice(closes.length),
    extreme: closes.reduce((extreme, close) => further(extreme, close), trade.extreme),
    knocked: trade.knocked || closes.some((close, i) => knocks(trade.fixings[i], close)),
  };
}

/** What a trade with no fixings left delivers, if the spot ends here. */
export function lookbackDeliveries(trade: Lookback, spot: number): Delivery[] {
  const { knock, knocked, extreme, expiry: time } = trade;
  const payoff = lookbackPayoff(trade, extreme, spot);
  if (payoff === 0 || knock === (knocked ? "out" : "in")) return [];
  const sign = payoffSign(trade.type);
  return [
    trade.strike === undefined ? { time, shares: sign, cash: -sign * extreme } : { time, shares: 0, cash: payoff },
  ];
}

function advance(before: Lookback, spot: number, years: number): Advanced {
  const due = before.fixings.filter(({ time }) => time <= years + SAME_TIME);
  const trade = takeLookbackFixings(
    before,
    due.map(() => spot),
  );
  const { type, strike, extreme, knock, knocked } = trade;
  const expiry = trade.expiry - years;
  if (knocked && knock === "out") return settle([], spot, years);
  if (trade.fixings.length === 0) {
    const floats = strike === undefined && expiry > SAME_TIME && (knocked || knock !== "in");
    if (floats) return { product: { kind: "vanilla", type, strike: extreme, expiry }, paid: 0 };
    return settle(lookbackDeliveries(trade, spot), spot, years);
  }
  const fixings = trade.fixings.map(({ time, lower, upper }) => ({
    time: time - years,
    lower: knocked ? -Infinity : lower,
    upper: knocked ? Infinity : upper,
  }));
  return { product: { ...trade, expiry, fixings, knock: knocked ? "none" : knock, knocked: false }, paid: 0 };
}

export const lookbackRules: ProductRules<Lookback> = { notional: (_, spot) => spot, statistics: [], advance };
