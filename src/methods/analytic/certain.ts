// Trades with no randomness left: those that have ended, and those on a market with zero vol.
import type { Market } from "../../market/market";
import { isDiffusion } from "../../models/diffusion";
import { type Product, PRODUCT_KINDS, rulesOf } from "../../products/product";
import type { PathResult } from "../../products/rules";
import { deliveriesLine } from "../../products/settled";
import { defineEngine, type Reading, readLine } from "../engine";
import { closedForm } from "./closed-form";

function hasZeroVol(market: Market): boolean {
  const { model, vol } = market;
  if (model.kind === "heston") return model.v0 + model.kappa * model.theta === 0;
  return (isDiffusion(market) || model.kind === "slv") && vol.kind === "flat" && vol.vol === 0;
}

function resultOf(market: Market, product: Product): PathResult {
  return rulesOf(product).alongForward?.(product, market) as PathResult;
}

function readResult(market: Market, product: Product): Reading {
  const { deliveries, movesInTime } = resultOf(market, product);
  const reading = readLine(deliveriesLine(market, deliveries), market.spot);
  return movesInTime ? { price: reading.price } : reading;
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
    ...closedForm(product.kind === "settled" ? "the trade has ended" : "zero vol", market, product, readResult),
    statistic: (name) => resultOf(market, product).statistics?.[name] ?? NaN,
  }),
});
