import { type Accumulator, accumulatorRules } from "./accumulator";
import { type Compound, compoundRules } from "./compound";
import { type Lookback, lookbackRules } from "./lookback";
import type { ProductRules } from "./rules";
import { type Settled, settledRules } from "./settled";
import { type Vanilla, vanillaRules } from "./vanilla";

/** A trade that has been checked and resolved to times in years. Plain data. */
export type Product = Settled | Vanilla | Accumulator | Compound | Lookback;

export type ProductKind = Product["kind"];
export type ProductOf<Kind extends ProductKind> = Extract<Product, { kind: Kind }>;

const RULES: { readonly [Kind in ProductKind]: ProductRules<ProductOf<Kind>> } = {
  settled: settledRules,
  vanilla: vanillaRules,
  accumulator: accumulatorRules,
  compound: compoundRules,
  lookback: lookbackRules,
};

export function rulesOf(product: Product): ProductRules<Product> {
  return RULES[product.kind] as ProductRules<Product>;
}
