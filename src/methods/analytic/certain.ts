// Trades with no randomness left: those that have ended, and those on a market with zero vol.
import { discount, forward } from "../../market/carry";
import type { Market } from "../../market/market";
import { lineAt } from "../../math/line";
import { isDiffusion } from "../../models/diffusion";
import { type Accumulator, asDelivery, takeFixings } from "../../products/accumulator";
import { type Barrier, payoffDue, rebateDue } from "../../products/barrier";
import { compoundDeliveries } from "../../products/compound";
import { extremeSide, type Lookback, lookbackDeliveries, takeLookbackFixings } from "../../products/lookback";
import type { ProductOf } from "../../products/product";
import type { Delivery, Statistic } from "../../products/rules";
import { deliveriesLine } from "../../products/settled";
import { isInTheMoney, payoffLine } from "../../products/vanilla";
import { defineEngine, type Reading } from "../engine";
import { closedForm } from "./closed-form";
import { bestExercise, forwardHit } from "./forward-path";

const PRODUCTS = [
  "settled",
  "vanilla",
  "accumulator",
  "barrier",
  "american",
  "bermudan",
  "compound",
  "lookback",
] as const;

interface Outcome {
  readonly deliveries: readonly Delivery[];
  readonly statistics?: Readonly<Partial<Record<Statistic, number>>>;
}

function valueDeliveries(market: Market, deliveries: readonly Delivery[]): Required<Reading> {
  const line = deliveriesLine(market, deliveries);
  return { price: lineAt(line, market.spot), delta: line.slope, gamma: 0 };
}

function accumulatorOutcome(market: Market, trade: Accumulator): Outcome {
  const closes = trade.fixings.map(({ time }) => forward(market, time));
  const { trade: ended, taken } = takeFixings(trade, closes);
  const deliveries = ended.pending.map((shares) => asDelivery(ended, shares));
  const statistics = {
    knockProbability: Number(ended.knocked),
    expectedLife: ended.knocked || taken < closes.length ? trade.fixings[taken - 1].time : trade.expiry,
    expectedShares: ended.pending.reduce((sum, { shares }) => sum + shares, 0),
  };
  return { deliveries, statistics };
}

function barrierOutcome(market: Market, trade: Barrier): Outcome {
  const hit = forwardHit(market, trade);
  const payoff = payoffDue(trade, hit);
  return {
    deliveries: payoff
      ? outcome(market, { kind: "vanilla", ...payoff, expiry: trade.expiry }).deliveries
      : rebateDue(trade, hit),
    statistics: { knockProbability: Number(hit !== undefined), expectedLife: hit ?? trade.expiry },
  };
}

/** An extreme that is still to come moves with the spot, so it is delivered as shares on its date. */
function lookbackOutcome(market: Market, trade: Lookback): Delivery[] {
  const closes = trade.fixings.map(({ time }) => forward(market, time));
  const ended = takeLookbackFixings(trade, closes);
  const deliveries = lookbackDeliveries(ended, forward(market, trade.expiry));
  if (deliveries.length === 0 || ended.extreme === trade.extreme) return deliveries;
  const { time } = trade.fixings[closes.indexOf(ended.extreme)];
  const shares = (extremeSide(trade) * discount(market, trade.expiry)) / discount(market, time);
  return [...deliveries, { time, shares, cash: -shares * ended.extreme }];
}

/** What happens when the spot follows its forward. */
function outcome(market: Market, product: ProductOf<(typeof PRODUCTS)[number]>): Outcome {
  switch (product.kind) {
    case "settled":
      return product;
    case "vanilla":
      return {
        deliveries: isInTheMoney(product, forward(market, product.expiry))
          ? [{ time: product.expiry, ...payoffLine(product) }]
          : [],
      };
    case "accumulator":
      return accumulatorOutcome(market, product);
    case "barrier":
      return barrierOutcome(market, product);
    case "american":
    case "bermudan":
      return { deliveries: bestExercise(market, product) };
    case "compound":
      return { deliveries: compoundDeliveries(product, (deliveries) => valueDeliveries(market, deliveries).price) };
    case "lookback":
      return { deliveries: lookbackOutcome(market, product) };
  }
}

function hasZeroVol(market: Market): boolean {
  const { model, vol } = market;
  if (model.kind === "heston") return model.v0 + model.kappa * model.theta === 0;
  return (isDiffusion(market) || model.kind === "slv") && vol.kind === "flat" && vol.vol === 0;
}

function readOutcome(market: Market, product: ProductOf<(typeof PRODUCTS)[number]>): Reading {
  const reading = valueDeliveries(market, outcome(market, product).deliveries);
  // The time of a continuous hit moves with the spot, so a rebate paid then has a delta that only a bump finds.
  const movesInTime = product.kind === "barrier" && product.continuous && product.rebateAtHit && product.rebate > 0;
  return movesInTime ? { price: reading.price } : reading;
}

export const certainEngine = defineEngine({
  method: "analytic",
  products: PRODUCTS,
  options: {},
  standsIn: true,
  declines(market, { kind }) {
    return kind === "settled" || hasZeroVol(market) ? undefined : "its outcome is not certain";
  },
  value: (market, product) => ({
    ...closedForm(product.kind === "settled" ? "the trade has ended" : "zero vol", market, product, readOutcome),
    statistic: (name) => outcome(market, product).statistics?.[name] ?? NaN,
  }),
});
