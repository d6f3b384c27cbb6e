// Between the text in a form's box and the cells of an argument. Commas part a row's cells, and semicolons the rows.
import type { Field } from "../../functions/catalogue/spec";
import { Inputs } from "../../functions/cells/inputs";
import { filledRows } from "../../functions/cells/table";
import { BARRIER_FIELD } from "../../functions/products/corridors";
import { VolcellError } from "../../src/text/errors";
import { findChoice } from "../../src/text/labels";
import { squared } from "../../src/text/tables";
import { asNumber, type Cell, isBlank, isPercentText, parseBoolean, type Table } from "../../src/text/values";
import { parseDate } from "../../src/time/clock";
import { FIRST_SERIAL, isoDate, LAST_SERIAL } from "../../src/time/dates";

/** What has been typed for each field, by its name. */
export type Texts = Readonly<Record<string, string>>;

const LISTS: ReadonlySet<Field["kind"]> = new Set(["dates", "table"]);
const TIMES: ReadonlySet<Field["kind"]> = new Set(["time", "date", "dates"]);

const DECIMAL_COMMA = /^\s*-?\d+,\d+\s*%?\s*$/;

/** Arguments in which 3% can only mean 0.03. Elsewhere "90%" is a share of the spot, and must stay text. */
export const RATES: ReadonlySet<string> = new Set(["vol", "rate", "dividendYield"]);

export function isGiven(texts: Texts, name: string): boolean {
  return (texts[name] ?? "").trim() !== "";
}

/** "90%" stays text: as a level it is a share of the spot, and 0.9 is not. */
function cellOf(text: string): Cell {
  return text.trim() === "" ? null : isPercentText(text) ? text.trim() : (asNumber(text) ?? text.trim());
}

export function textToTable({ name, kind, perTrade }: Field, text: string): Table {
  // As a row, 22,5% would be a vol of 5% for 22 years. As text it is refused.
  if (kind === "text" || (RATES.has(name) && DECIMAL_COMMA.test(text))) return [[text.trim()]];
  // "100,105" is one level, but two where there may be one for each date.
  const isList = LISTS.has(kind) || (kind === "level" && (perTrade === false || asNumber(text) === undefined));
  if (!isList) return [[cellOf(text)]];
  const lines = text.split(/[;\n]/).filter((line) => line.trim() !== "");
  return squared(
    lines.map((line) => line.split(",").map(cellOf)),
    null,
  );
}

/** Undefined where the field was not filled in. */
function tableOf(field: Field, texts: Texts): Table | undefined {
  if (!isGiven(texts, field.name)) return undefined;
  // A single barrier's 2,800 is one level, not 800 in two years.
  const isOneLevel =
    field === BARRIER_FIELD && !texts.kind?.startsWith("double") && asNumber(texts.barrier) !== undefined;
  return isOneLevel ? [[cellOf(texts.barrier)]] : textToTable(field, texts[field.name]);
}

export function tablesOf(fields: readonly Field[], texts: Texts): (Table | undefined)[] {
  return fields.map((field) => tableOf(field, texts));
}

function cellToText(field: Field, cell: Cell): string {
  if (field.kind === "boolean") return attempt(() => String(parseBoolean(field.name, cell))) ?? String(cell);
  if (field.choices) return findChoice(String(cell), field.choices, field.aliases) ?? String(cell);
  const isDate = TIMES.has(field.kind) && Number.isInteger(cell) && +cell! >= FIRST_SERIAL && +cell! <= LAST_SERIAL;
  return isDate ? isoDate(cell as number) : String(cell ?? "");
}

export function tableToText(field: Field, table: Table): string {
  const rows = table.length === 1 ? table : filledRows(table);
  return rows
    .map((row) =>
      row
        .map((cell) => (isBlank(cell) ? "" : cellToText(field, cell)))
        .join(", ")
        .replace(/(, )+$/, ""),
    )
    .join("; ");
}

function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** The value of a number, a date, a choice or a boolean. Throws what the cell's own message would be. */
export function readSingle(field: Field, text: string): Cell {
  const inputs = new Inputs([field], new Map([[field.name, [[text.trim()]]]]));
  if (field.kind === "number") return inputs.number(field.name);
  if (field.kind === "boolean") return inputs.boolean(field.name);
  if (field.kind === "date") return parseDate(field.name, cellOf(text));
  return field.choices ? inputs.choice(field.name, field.choices) : text.trim();
}

/** What is wrong with the text, as far as the field's declaration alone can tell. */
export function problemWith(field: Field, text: string = ""): string | undefined {
  try {
    if (text.trim() !== "") readSingle(field, text);
    return undefined;
  } catch (error) {
    if (!(error instanceof VolcellError)) throw error;
    const wanted = error.message.slice(error.message.lastIndexOf("; ") + 1).trim();
    return wanted[0].toUpperCase() + wanted.slice(1).replace(/\b10{9,}\b/, (huge) => Number(huge).toExponential());
  }
}

/** The fields that were filled in, as the rows of a `terms` or `settings` range. Undefined where there are none. */
export function listOf(fields: readonly Field[], texts: Texts): Table | undefined {
  const rows = tablesOf(fields, texts).flatMap((table, i) => (table ? [[fields[i].name, ...table.flat()]] : []));
  return rows.length ? rows : undefined;
}

/** The texts of the fields that these inputs give. */
export function textsOf(inputs: Inputs, fields: readonly Field[] = inputs.fields): Texts {
  const given = fields.filter(({ name }) => inputs.has(name));
  return Object.fromEntries(given.map((field) => [field.name, tableToText(field, inputs.table(field.name))]));
}
