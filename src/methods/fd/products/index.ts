import type { Market } from "../../../market/market";
import type { ProductOf } from "../../../products/product";
import type { Statistic } from "../../../products/rules";
import type { GridProblem } from "../problem";
import { accumulatorProblem } from "./accumulator";
import { barrierProblem } from "./barrier";
import { compoundProblem } from "./compound";
import { americanProblem, bermudanProblem } from "./early-exercise";
import { vanillaProblem } from "./vanilla";

export const GRID_PRODUCTS = ["vanilla", "accumulator", "barrier", "american", "bermudan", "compound"] as const;
export type GridProduct = ProductOf<(typeof GRID_PRODUCTS)[number]>;

export function gridProblem(market: Market, product: GridProduct, statistic?: Statistic): GridProblem {
  switch (product.kind) {
    case "vanilla":
      return vanillaProblem(market, product);
    case "accumulator":
      return accumulatorProblem(market, product, statistic);
    case "barrier":
      return barrierProblem(market, product, statistic);
    case "american":
      return americanProblem(market, product);
    case "compound":
      return compoundProblem(market, product);
    case "bermudan":
      return bermudanProblem(market, product);
  }
}
