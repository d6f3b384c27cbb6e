// What each of a blotter's columns is: one of the blotter's own, a field of some product, or a passenger.
import { refuse } from "../../src/text/errors";
import { labelKey, nearestLabel } from "../../src/text/labels";
import { type Cell, isBlank } from "../../src/text/values";
import { SETTINGS_FIELD } from "../catalogue/settings";
import type { Field } from "../catalogue/spec";
import { findLabel, type Labelled } from "../cells/lists";
import { PRODUCTS } from "../products/index";
import { type ProductSpec, REFERENCE_FIELD } from "../products/spec";

const OWN_COLUMNS = [
  { name: "id", alsoCalled: ["trade id", "deal id", "trade ref", "ticket"] },
  { name: "book", alsoCalled: ["portfolio"] },
  { name: "underlying", alsoCalled: ["underlier", "ticker"] },
  { name: "product", alsoCalled: ["function"] },
  { name: "quantity", alsoCalled: ["qty"] },
  { name: "currency", alsoCalled: ["ccy"] },
  { name: "terms" },
  { name: "settings" },
] as const;

export type OwnColumn = (typeof OWN_COLUMNS)[number]["name"];

export interface Column {
  readonly index: number;
  readonly title: string;
}

export interface Columns {
  readonly own: Readonly<Partial<Record<OwnColumn, number>>>;
  readonly fields: readonly Column[];
  readonly settings: readonly Column[];
  readonly passengers: readonly Column[];
}

export function fieldsOf({ parameters, terms }: ProductSpec): Field[] {
  return [...parameters, ...terms, REFERENCE_FIELD];
}

const PRODUCT_FIELDS = PRODUCTS.flatMap(fieldsOf);
// A lone letter over a column is more likely a strike than a setting.
const SETTING_FIELDS = (SETTINGS_FIELD.labels ?? []).filter(({ name }) => name.length > 1);
const ALL_LABELS: readonly Labelled[] = [...OWN_COLUMNS, ...PRODUCT_FIELDS, ...SETTING_FIELDS];
const ALL_KEYS = new Set(ALL_LABELS.flatMap(({ name, alsoCalled = [] }) => [name, ...alsoCalled].map(labelKey)));

export function isColumnName(title: string): boolean {
  return ALL_KEYS.has(labelKey(title));
}

/** The name that is one wrong, missing, extra or swapped letter from this title. */
function misspeltName(title: string): string | undefined {
  const names = [...OWN_COLUMNS, ...PRODUCT_FIELDS].map(({ name }) => name).filter((name) => name.length > 2);
  const { label, edits } = nearestLabel(title, names);
  if (edits === 1) return label;
  const key = labelKey(title);
  const swaps = [...key].map((_, i) => key.slice(0, i) + key.slice(i + 1, i + 2) + key[i] + key.slice(i + 2));
  return names.find((name) => swaps.includes(labelKey(name)));
}

export function readColumns(argument: string, header: readonly Cell[]): Columns {
  const own: Partial<Record<OwnColumn, number>> = {};
  const [fields, settings, passengers]: Column[][] = [[], [], []];
  header.forEach((cell, index) => {
    if (isBlank(cell) || cell === 0) return;
    const title = String(cell).trim();
    const name = findLabel(title, OWN_COLUMNS)?.name;
    if (name && own[name] !== undefined) refuse(argument, title, `two columns give ${name}: keep one`);
    if (name) own[name] = index;
    else if (findLabel(title, PRODUCT_FIELDS)) fields.push({ index, title });
    else if (findLabel(title, SETTING_FIELDS)) settings.push({ index, title });
    else {
      const meant = misspeltName(title);
      if (meant)
        refuse(argument, title, `that column is one letter from "${meant}": mend it, or rename it if it is no term`);
      passengers.push({ index, title });
    }
  });
  if (own.product === undefined) refuse(argument, header, "the header needs a `product` column");
  return { own, fields, settings, passengers };
}
