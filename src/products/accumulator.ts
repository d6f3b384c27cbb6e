import { type Carry, forward } from "../market/carry";
import { sum } from "../math/lists";
import { SAME_TIME } from "../time/clock";
import { knocks, type Levels, shortOf } from "./corridor";
import { type Advanced, type Delivery, type PathResult, type ProductRules, STATISTICS } from "./rules";
import { settle, worthAt } from "./settled";

/** Times are in years. */
export interface Fixing {
  readonly time: number;
  readonly endsPeriod: boolean;
  /** When this fixing's period is delivered, if the trade lives to its end. */
  readonly delivery: number;
  /** When accrued shares are delivered if the trade ends at this fixing. */
  readonly earlyDelivery: number;
}

/** An accumulator or decumulator, resolved to the fixings still to come. */
export interface Accumulator {
  readonly kind: "accumulator";
  /** 1 buys and ends at or above the knock-out; -1 sells and ends at or below it. */
  readonly side: 1 | -1;
  readonly strike: number;
  readonly knockOut: number;
  readonly shares: number;
  readonly gearing: number;
  readonly expiry: number;
  readonly fixings: readonly Fixing[];
  readonly accrueOnKnockOut: boolean;
  /** How many of the fixings to come are guaranteed. */
  readonly guaranteed: number;
  /** How many more shares may accrue. Infinite with no cap. */
  readonly room: number;
  /** Shares accrued in the current period. */
  readonly accrued: number;
  /** Whether a past close ended the trade. */
  readonly knocked: boolean;
  /** Shares of ended periods that await delivery. */
  readonly pending: readonly { readonly time: number; readonly shares: number }[];
}

/** Share counts closer than this, relative to a day's shares, are equal. */
export const SAME_SHARES = 1e-9;

/** The closes at which the trade goes on. */
export function aliveLevels({ side, knockOut }: Accumulator): Levels {
  return shortOf(knockOut, side);
}

function isGeared({ side, strike }: Accumulator, spot: number): boolean {
  return side === 1 ? spot <= strike : spot > strike;
}

/** Whether the cap ends a trade that has this much room left. */
export function isFilled({ shares }: Accumulator, room: number): boolean {
  return room <= SAME_SHARES * shares;
}

/** What a knock-out on this fixing adds, before any cap. */
export function knockOutShares({ shares, guaranteed, accrueOnKnockOut }: Accumulator, index: number): number {
  return index < guaranteed ? shares * (guaranteed - index) : accrueOnKnockOut ? shares : 0;
}

export function pendingDeliveries({ side, strike, pending }: Accumulator): Delivery[] {
  return pending.map(({ time, shares }) => ({ time, shares: side * shares, cash: -side * shares * strike }));
}

export function pendingShares({ pending }: Accumulator): number {
  return sum(pending.map(({ shares }) => shares));
}

/** Takes the first fixings at these closes: the term sheet, run forwards. A trade that has ended keeps no fixings. */
export function takeFixings(trade: Accumulator, closes: readonly number[]): { trade: Accumulator; taken: number } {
  let { accrued, room, knocked } = trade;
  const pending = [...trade.pending];
  let [taken, ended] = [0, false];
  for (; taken < closes.length && !ended; taken++) {
    const [fixing, close] = [trade.fixings[taken], closes[taken]];
    knocked = knocks(aliveLevels(trade), close);
    const due = knocked ? knockOutShares(trade, taken) : trade.shares * (isGeared(trade, close) ? trade.gearing : 1);
    accrued += Math.min(due, room);
    room -= Math.min(due, room);
    ended = knocked || isFilled(trade, room);
    if (!ended && !fixing.endsPeriod) continue;
    pending.push({ time: ended ? fixing.earlyDelivery : fixing.delivery, shares: accrued });
    accrued = 0;
  }
  const fixings = ended ? [] : trade.fixings.slice(taken);
  const guaranteed = Math.max(trade.guaranteed - taken, 0);
  return { trade: { ...trade, fixings, guaranteed, accrued, room, pending, knocked }, taken };
}

function advance(before: Accumulator, spot: number, years: number): Advanced {
  if (years === 0 && before.fixings[0]?.time > SAME_TIME) return { product: before, paid: 0 };
  const due = before.fixings.filter(({ time }) => time <= years + SAME_TIME);
  const { trade } = takeFixings(
    before,
    due.map(() => spot),
  );
  if (trade.fixings.length === 0) {
    const settled = settle(pendingDeliveries(trade), spot, years);
    const expectedShares = sum(settled.product.deliveries.map(({ shares }) => Math.abs(shares)));
    const { knocked } = trade;
    return { ...settled, knocked, statistics: { knockProbability: Number(knocked), expectedLife: 0, expectedShares } };
  }
  const isDelivered = ({ time }: { time: number }): boolean => time <= years + SAME_TIME;
  const product: Accumulator = {
    ...trade,
    expiry: trade.expiry - years,
    fixings: trade.fixings.map(({ time, endsPeriod, delivery, earlyDelivery }) => ({
      time: time - years,
      endsPeriod,
      delivery: delivery - years,
      earlyDelivery: earlyDelivery - years,
    })),
    pending: trade.pending
      .filter((shares) => !isDelivered(shares))
      .map(({ time, shares }) => ({ time: time - years, shares })),
  };
  return { product, paid: worthAt(pendingDeliveries(trade).filter(isDelivered), spot) };
}

function alongForward(trade: Accumulator, carry: Carry): PathResult {
  const closes = trade.fixings.map(({ time }) => forward(carry, time));
  const { trade: ended, taken } = takeFixings(trade, closes);
  const statistics = {
    knockProbability: Number(ended.knocked),
    expectedLife: ended.knocked || isFilled(trade, ended.room) ? trade.fixings[taken - 1].time : trade.expiry,
    expectedShares: pendingShares(ended),
  };
  return { deliveries: pendingDeliveries(ended), statistics };
}

export const accumulatorRules: ProductRules<Accumulator> = {
  notional: ({ shares, fixings }, spot) => spot * shares * Math.max(fixings.length, 1),
  statistics: STATISTICS,
  advance,
  alongForward,
  nextCorridor: (trade) => ({ time: trade.fixings[0].time, ...aliveLevels(trade) }),
};
