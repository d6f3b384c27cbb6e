// Makes each product's pricing functions: X.PRICE, and one for each method that the product names.
import type { Market } from "../../src/market/market";
import type { MethodName, Settings } from "../../src/methods/engine";
import type { Product } from "../../src/products/product";
import { allMeasuresOf, type Measure, MEASURES, priceTrade } from "../../src/risk/measures";
import { refuse, VolcellError } from "../../src/text/errors";
import { findChoice, refuseLabel } from "../../src/text/labels";
import type { Cell, Table } from "../../src/text/values";
import type { Inputs } from "../cells/inputs";
import { isBlankOrZero, type Value } from "../cells/table";
import { type ProductSpec, REFERENCE_FIELD } from "../products/spec";
import { TradeReader } from "../products/trade-reader";
import { readSettings, SETTINGS_FIELD } from "./settings";
import { type Field, type FunctionSpec, MARKET_FIELD } from "./spec";

export const MAX_TRADES_A_CALL = 10_000;

const METHOD_WORDS: Readonly<Record<MethodName, string>> = {
  analytic: "in closed form",
  fd: "on a finite-difference grid",
  quad: "by quadrature",
  mc: "by Monte Carlo",
  lsm: "by Longstaff-Schwartz regression",
  tree: "on a lattice",
};

const MEASURE_ALIASES = {
  pv: "price",
  value: "price",
  npv: "price",
  phi: "dividendRho",
  vomma: "volga",
  "ko probability": "knockProbability",
};

export const MEASURES_FIELD: Field = {
  name: "measures",
  kind: "text",
  optional: true,
  default: "price",
  help: 'What to give, as in "price, error, delta", or "all".',
};

export function termsField(terms: readonly Field[]): Field {
  return {
    name: "terms",
    kind: "list",
    optional: true,
    labels: [...terms, REFERENCE_FIELD],
    help: 'Further terms: a range of labels and values, or "label=value; label=value".',
  };
}

export function readMeasures(inputs: Inputs): Measure[] | "all" {
  const words = inputs
    .cells("measures")
    .flatMap((cell) => String(cell).split(";"))
    .filter((word) => word.trim() !== "");
  if (words.length === 0) return ["price"];
  if (words.some((word) => findChoice(word, ["all"])))
    return words.length === 1 ? "all" : refuse("measures", words, 'use "all" alone, or name each measure');
  return words.map((word) => findChoice(word, MEASURES, MEASURE_ALIASES) ?? refuseLabel("measures", word, MEASURES));
}

/** The market and the trade in a call's arguments and terms. */
export function readTrade(spec: ProductSpec, inputs: Inputs): { market: Market; product: Product } {
  const market = inputs.market();
  return { market, product: spec.read(new TradeReader(inputs.merged(inputs.list("terms")), market)) };
}

/** One set of inputs for each row, where columns of markets, strikes or expiries were given. A blank row is undefined. */
function splitTrades(inputs: Inputs): (Inputs | undefined)[] | undefined {
  const columns = inputs.fields
    .filter(({ name, perTrade }) => perTrade && inputs.has(name) && inputs.table(name).length > 1)
    .map(({ name }): [string, Table] => [name, inputs.table(name)]);
  if (columns.length === 0) return undefined;
  const [[firstName, { length }]] = columns;
  if (length > MAX_TRADES_A_CALL)
    refuse(firstName, `${length} rows`, `one call prices at most ${MAX_TRADES_A_CALL} trades`);
  for (const [name, table] of columns) {
    if (table.length !== length)
      refuse(name, `${table.length} rows`, `use one value, or ${length} rows as ${firstName} has`);
  }
  return Array.from({ length }, (_, row) => {
    if (columns.every(([, table]) => table[row].every(isBlankOrZero))) return undefined;
    return inputs.replacing(new Map(columns.map(([name, table]) => [name, [table[row]]])));
  });
}

function priceRow(
  spec: ProductSpec,
  inputs: Inputs,
  asked: Measure[] | "all",
  settings: Settings,
): { names: Measure[]; cells: Cell[] } {
  const { market, product } = readTrade(spec, inputs);
  const names = asked === "all" ? allMeasuresOf(product) : asked;
  const priced = priceTrade(market, product, settings);
  return { names, cells: names.map((name) => priced.measure(name)) };
}

function priceCall(spec: ProductSpec, inputs: Inputs, settings: Settings): Value {
  const asked = readMeasures(inputs);
  const trades = splitTrades(inputs);
  if (!trades) {
    const { names, cells } = priceRow(spec, inputs, asked, settings);
    return asked === "all" ? names.map((name, i) => [name, cells[i]]) : [cells];
  }
  const rows = trades.map((trade, i) => {
    try {
      return trade && priceRow(spec, trade, asked, settings);
    } catch (error) {
      throw error instanceof VolcellError ? new VolcellError(`Row ${i + 1}: ${error.message}`) : error;
    }
  });
  const header = asked === "all" ? [rows.find((row) => row)?.names ?? []] : [];
  return [...header, ...rows.map((row) => row?.cells ?? [""])];
}

export function pricerName(family: string, method?: MethodName): string {
  return method === "quad" ? `QUAD.${family}` : `${family}.${method?.toUpperCase() ?? "PRICE"}`;
}

export interface PricerSpec extends FunctionSpec {
  readonly product: ProductSpec;
  readonly method?: MethodName;
}

export function pricersOf(product: ProductSpec): PricerSpec[] {
  const parameters = [
    { ...MARKET_FIELD, perTrade: true },
    ...product.parameters,
    termsField(product.terms),
    MEASURES_FIELD,
    SETTINGS_FIELD,
  ];
  return [undefined, ...product.methods].map((method) => {
    const name = pricerName(product.family, method);
    return {
      name,
      product,
      method,
      group: "Products",
      help: `Prices ${product.help}${method ? `, ${METHOD_WORDS[method]}` : ""}.`,
      parameters,
      example: `=${name}(${(method && product.examples?.[method]) ?? product.example})`,
      run: (inputs, context) => priceCall(product, inputs, readSettings(inputs, context, method)),
    };
  });
}
