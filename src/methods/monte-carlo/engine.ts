import { defineEngine } from "../engine";
import { MONTE_CARLO_OPTIONS } from "./options";
import { PATH_PRODUCTS, pathProblem } from "./products/index";
import { valueOnPaths } from "./valuation";

export const monteCarloEngine = defineEngine({
  method: "mc",
  products: PATH_PRODUCTS,
  options: MONTE_CARLO_OPTIONS,
  declines: ({ model }) => (model.kind === "slv" ? "paths do not follow this model" : undefined),
  value: (market, product, request) =>
    valueOnPaths(
      "Monte Carlo",
      market,
      product,
      (moved, trade, statistic) => pathProblem(moved, trade, request.options, statistic),
      request,
    ),
});
