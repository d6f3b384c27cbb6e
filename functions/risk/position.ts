// One row of a blotter as a position, through the same readers as a cell's formula.
import type { Position } from "../../src/risk/desk-measures";
import { refuse, VolcellError } from "../../src/text/errors";
import { labelKey, nearestLabel } from "../../src/text/labels";
import { asNumber, type Cell, isBlank, parseNumber, type Table } from "../../src/text/values";
import { asDate } from "../../src/time/clock";
import { pricerName, termsField } from "../catalogue/pricers";
import { readSettings, SETTINGS_FIELD } from "../catalogue/settings";
import type { CallContext, Field } from "../catalogue/spec";
import { Inputs } from "../cells/inputs";
import { findLabel, readList } from "../cells/lists";
import { isBlankOrZero } from "../cells/table";
import { PRODUCTS } from "../products/index";
import type { ProductSpec } from "../products/spec";
import { ExpiredError, TradeReader } from "../products/trade-reader";
import { type Entry, ownCell, ownText } from "./blotter";
import { type Columns, fieldsOf } from "./columns";
import type { MarketSet } from "./markets";

const PRICERS = PRODUCTS.flatMap((spec) => [
  { name: spec.family, spec, method: undefined },
  ...[undefined, ...spec.methods].map((method) => ({ name: pricerName(spec.family, method), spec, method })),
]);
const productKey = (name: string): string => labelKey(name).replace(/\./g, "");
const PRICERS_BY_KEY = new Map(PRICERS.map((pricer) => [productKey(pricer.name), pricer]));

function findPricer(name: string): (typeof PRICERS)[number] {
  const names = PRICERS.map((pricer) => pricer.name);
  return (
    PRICERS_BY_KEY.get(productKey(name)) ??
    refuse("product", name, `use a function's name, such as ${nearestLabel(name, names).label}`)
  );
}

/** A blank may arrive as 0. It is one wherever the field could not be 0 and may be left out. */
function isOmitted(cell: Cell | undefined, field: Field, spec: ProductSpec): boolean {
  if (cell !== 0) return isBlank(cell);
  const takesZero = field.kind === "number" && (field.min ?? 0) <= 0 && field.above === undefined;
  return !takesZero && (field.optional === true || !spec.parameters.includes(field));
}

/** Desks fill these for every trade, and a past one means nothing to a product without a schedule. */
function isHarmless(title: string, cell: Cell, { market }: Entry): boolean {
  const name = labelKey(title);
  return (
    name === "holidays" ||
    (name.startsWith("start") && (asDate(title, cell) ?? Infinity) <= (market?.valuationDate ?? 0))
  );
}

function readFields(spec: ProductSpec, columns: Columns, entry: Entry): Inputs {
  const fields = fieldsOf(spec);
  const terms = ownCell(columns, entry.cells, "terms");
  const tables = readList("terms", isBlankOrZero(terms) ? undefined : [[terms]], termsField(spec.terms).labels ?? []);
  for (const { index, title } of columns.fields) {
    const cell = entry.cells[index];
    if (isBlank(cell)) continue;
    const field = findLabel(title, fields);
    if (!field && cell !== 0 && cell !== false && !isHarmless(title, cell, entry))
      refuse(title, cell, `${spec.family} has no such term: leave it blank`);
    if (!field || isOmitted(cell, field, spec) || (cell === 0 && tables.has(field.name))) continue;
    if (tables.has(field.name) && tables.get(field.name)?.[0][0] !== 0)
      refuse(title, cell, `give ${field.name} only once`);
    tables.set(field.name, [[cell]]);
  }
  return new Inputs(fields, tables);
}

/** The report's settings, under the row's own. */
function settingsOf(report: Inputs, columns: Columns, cells: readonly Cell[]): Inputs {
  const labels = SETTINGS_FIELD.labels ?? [];
  const own: Table = [
    [ownCell(columns, cells, "settings")],
    ...columns.settings
      .filter(({ index }) => !isBlankOrZero(cells[index]))
      .map(({ index, title }) => [title, cells[index]]),
  ];
  const merged = new Map([
    ...readList("settings", report.has("settings") ? report.table("settings") : undefined, labels),
    ...readList("settings", own, labels),
  ]);
  return new Inputs(
    [SETTINGS_FIELD],
    new Map([["settings", [...merged].map(([label, [values]]) => [label, ...values])]]),
  );
}

export interface Book {
  readonly columns: Columns;
  readonly markets: MarketSet;
  /** The call's arguments, for its settings. */
  readonly inputs: Inputs;
  readonly context: CallContext;
}

export function readQuantity(columns: Columns, { cells }: Entry): number {
  return columns.own.quantity === undefined ? 1 : parseNumber("quantity", ownCell(columns, cells, "quantity"));
}

/** Undefined where the trade has expired. */
export function readPosition({ columns, markets, inputs, context }: Book, entry: Entry): Position | undefined {
  const { spec, method } = findPricer(ownText(columns, entry.cells, "product"));
  const market = entry.market ?? markets.get(entry.underlying);
  if (market.model.kind === "basket" && !spec.takesBasket)
    refuse("underlying", entry.underlying, `it is a basket, and ${spec.family} is for one asset`);
  const currency = ownText(columns, entry.cells, "currency");
  if (currency !== "" && currency.toUpperCase() !== entry.currency)
    refuse("currency", currency, `its market prices in ${entry.currency}`);
  const quantity = readQuantity(columns, entry);
  const given = settingsOf(inputs, columns, entry.cells);
  // The report's method is for the trades that leave it open.
  const settings = { ...readSettings(given, context), ...(method && { method }) };
  const fields = readFields(spec, columns, entry);
  try {
    return { market, product: spec.read(new TradeReader(fields, market, true)), quantity, settings };
  } catch (error) {
    if (!(error instanceof ExpiredError) || !error.message.startsWith("expiry")) throw error;
    const accrued = findLabel("accrued", fields.fields) && fields.has("accrued") ? asNumber(fields.cell("accrued")) : 0;
    if (accrued)
      throw new VolcellError(`accrued: got ${accrued}, but the trade has expired; book those shares as delivered.`);
    return undefined;
  }
}
