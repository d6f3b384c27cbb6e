import { type Accumulator, accumulatorRules } from "./accumulator";
import { type Barrier, barrierRules } from "./barrier";
import { type Basket, basketRules } from "./basket";
import { type Compound, compoundRules } from "./compound";
import { type American, americanRules, type Bermudan, bermudanRules } from "./early-exercise";
import { type Lookback, lookbackRules } from "./lookback";
import { type Returns, returnsRules } from "./returns";
import type { ProductRules } from "./rules";
import { type Settled, settledRules } from "./settled";
import { type Vanilla, vanillaRules } from "./vanilla";

/** A trade that has been checked and resolved to times in years. Plain data. */
export type Product =
  Settled | Vanilla | Accumulator | Barrier | American | Bermudan | Compound | Lookback | Returns | Basket;

export type ProductKind = Product["kind"];
export type ProductOf<Kind extends ProductKind> = Extract<Product, { kind: Kind }>;

const RULES: { readonly [Kind in ProductKind]: ProductRules<ProductOf<Kind>> } = {
  settled: settledRules,
  vanilla: vanillaRules,
  accumulator: accumulatorRules,
  barrier: barrierRules,
  american: americanRules,
  bermudan: bermudanRules,
  compound: compoundRules,
  lookback: lookbackRules,
  returns: returnsRules,
  basket: basketRules,
};

export const PRODUCT_KINDS = Object.keys(RULES) as ProductKind[];

export function rulesOf(product: Product): ProductRules<Product> {
  return RULES[product.kind] as ProductRules<Product>;
}
