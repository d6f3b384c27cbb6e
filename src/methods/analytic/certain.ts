// Trades with no randomness left: those that have ended, and those on a market with zero vol.
import type { Market } from "../../market/market";
import { lineAt } from "../../math/line";
import { isDiffusion } from "../../models/diffusion";
import { type Product, PRODUCT_KINDS, rulesOf } from "../../products/product";
import type { Outcome } from "../../products/rules";
import { deliveriesLine } from "../../products/settled";
import { defineEngine, type Reading } from "../engine";
import { closedForm } from "./closed-form";

function hasZeroVol(market: Market): boolean {
  const { model, vol } = market;
  if (model.kind === "heston") return model.v0 + model.kappa * model.theta === 0;
  return (isDiffusion(market) || model.kind === "slv") && vol.kind === "flat" && vol.vol === 0;
}

function outcomeOf(market: Market, product: Product): Outcome {
  return rulesOf(product).alongForward?.(product, market) as Outcome;
}

function readOutcome(market: Market, product: Product): Reading {
  const { deliveries, movesInTime } = outcomeOf(market, product);
  const line = deliveriesLine(market, deliveries);
  const price = lineAt(line, market.spot);
  return movesInTime ? { price } : { price, delta: line.slope, gamma: 0 };
}

export const certainEngine = defineEngine({
  method: "analytic",
  products: PRODUCT_KINDS,
  options: {},
  standsIn: true,
  declines(market, product) {
    const isCertain = product.kind === "settled" || (hasZeroVol(market) && rulesOf(product).alongForward);
    return isCertain ? undefined : "its outcome is not certain";
  },
  value: (market, product) => ({
    ...closedForm(product.kind === "settled" ? "the trade has ended" : "zero vol", market, product, readOutcome),
    statistic: (name) => outcomeOf(market, product).statistics?.[name] ?? NaN,
  }),
});
