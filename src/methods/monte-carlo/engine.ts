import { defineEngine } from "../engine";
import { declinesMarket } from "./models/index";
import { MONTE_CARLO_OPTIONS } from "./options";
import { PATH_PRODUCTS, pathProblem } from "./products/index";
import { valueOnPaths } from "./valuation";

export const monteCarloEngine = defineEngine({
  method: "mc",
  products: PATH_PRODUCTS,
  options: MONTE_CARLO_OPTIONS,
  declines: (market, product) =>
    product.kind === "basket" && product.exercise ? "it may be exercised early" : declinesMarket(market, product),
  value: (market, product, request) =>
    valueOnPaths(
      "Monte Carlo",
      market,
      product,
      (moved, trade, statistic) => pathProblem(moved, trade, request.options, statistic),
      request,
    ),
});
