import type { Market } from "../../../market/market";
import type { ProductOf } from "../../../products/product";
import type { Statistic } from "../../../products/rules";
import type { PathOptions } from "../options";
import type { PathProblem } from "../problem";
import { accumulatorProblem } from "./accumulator";
import { barrierProblem } from "./barrier";
import { basketProblem } from "./basket";
import { lookbackProblem } from "./lookback";
import { returnsProblem } from "./returns";
import { vanillaProblem } from "./vanilla";

export const PATH_PRODUCTS = ["vanilla", "accumulator", "barrier", "lookback", "returns", "basket"] as const;

/** The price's problem, or a statistic's. */
export function pathProblem(
  market: Market,
  product: ProductOf<(typeof PATH_PRODUCTS)[number]>,
  options: PathOptions,
  statistic?: Statistic,
): PathProblem {
  switch (product.kind) {
    case "vanilla":
      return vanillaProblem(market, product);
    case "accumulator":
      return accumulatorProblem(market, product, options, statistic);
    case "barrier":
      return barrierProblem(market, product, options, statistic);
    case "lookback":
      return lookbackProblem(market, product);
    case "returns":
      return returnsProblem(market, product);
    case "basket":
      return basketProblem(market, product, options);
  }
}
