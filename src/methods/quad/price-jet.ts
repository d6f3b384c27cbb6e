// Prices that carry their delta and gamma through sums.
import { lastOf } from "../../math/lists";
import type { Reading } from "../engine";

export type PriceJet = Required<Reading>;

export function constantJet(price: number): PriceJet {
  return { price, delta: 0, gamma: 0 };
}

/** a + `weight` x b. */
export function addJets(a: PriceJet, b: PriceJet, weight: number = 1): PriceJet {
  return { price: a.price + weight * b.price, delta: a.delta + weight * b.delta, gamma: a.gamma + weight * b.gamma };
}

/** Rounding may leave an option that is worth nothing just below zero. */
export function notBelowZero(jet: PriceJet): PriceJet {
  return jet.price < 0 ? { ...jet, price: 0 } : jet;
}

/** Richardson's extrapolation of results whose steps halve from each to the next. */
export function extrapolated(jets: readonly PriceJet[], orders: readonly number[]): PriceJet {
  const last = orders.reduce(
    (row, order) => row.slice(1).map((fine, i) => addJets(fine, addJets(fine, row[i], -1), 1 / (2 ** order - 1))),
    jets,
  );
  return lastOf(last);
}
