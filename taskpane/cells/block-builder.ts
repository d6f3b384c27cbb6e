// Lays out labelled rows from the top down, and gives each one's address for later formulas to refer to.
import type { Field } from "../../functions/catalogue/spec";
import { squared, tabulate, widthOf } from "../../src/text/tables";
import { asNumber, type Cell, isPercentText, type Table } from "../../src/text/values";
import { dateReadings } from "../../src/time/dates";
import { RATES, tablesOf, type Texts } from "../ui/field-text";
import { labelOf } from "../ui/format";
import type { Block, Entry, Place } from "../workbook";
import { addressOf } from "./address";
import { areaAt, offset } from "./areas";

export const DATE_FORMAT = "yyyy-mm-dd";
export const PERCENT_FORMAT = "0.00%";

function inputEntry(field: Field, value: Cell): Entry {
  if (RATES.has(field.name) && isPercentText(value) && asNumber(value) !== undefined)
    return { value: asNumber(value), format: PERCENT_FORMAT, style: "input" };
  const dates = typeof value === "string" && field.kind !== "text" ? dateReadings(value) : [];
  return dates.length === 1 ? { value: dates[0], format: DATE_FORMAT, style: "input" } : { value, style: "input" };
}

export class BlockBuilder {
  private readonly rows: Entry[][] = [];

  constructor(readonly origin: Place) {}

  /** Where the next row's values will start, right of its label. */
  get next(): Place {
    return offset(this.origin, this.rows.length, 1);
  }

  /** Adds rows as they are, and gives their address from `firstColumn` on. */
  add(rows: readonly (readonly Entry[])[], firstColumn: number = 0): string {
    const place = offset(this.origin, this.rows.length, firstColumn);
    const width = Math.max(widthOf(rows), firstColumn + 1);
    for (const row of rows) this.rows.push([...row]);
    return addressOf(areaAt(place, rows.length, width - firstColumn), this.origin.sheet);
  }

  heading(text: string): void {
    this.add([[text, null].map((value) => ({ value, style: "heading" }))]);
  }

  skip(rows: number = 1): void {
    for (let i = 0; i < rows; i++) this.rows.push([]);
  }

  /** One labelled cell. A note beside it also stops a long text from running across the sheet. */
  line(label: string, entry: Entry, note?: string): string {
    const address = addressOf(this.next, this.origin.sheet);
    this.rows.push([{ value: label }, entry, ...(note ? [{ value: note, style: "note" } as const] : [])]);
    return address;
  }

  /** A market's text, or the formula that gives it. */
  market(entry: Entry): string {
    return this.line("Market", entry, "All in one text");
  }

  /** A row for each field that was filled in. Gives their addresses by name. */
  inputs(fields: readonly Field[], texts: Texts): Record<string, string> {
    return Object.fromEntries(
      tablesOf(fields, texts).flatMap((table, i) => (table ? [[fields[i].name, this.input(fields[i], table)]] : [])),
    );
  }

  private input(field: Field, table: Table): string {
    const rowOf = (row: readonly Cell[], i: number): Entry[] => [
      { value: i === 0 ? labelOf(field.name) : null },
      ...row.map((cell) => inputEntry(field, cell)),
    ];
    return this.add(table.map(rowOf), 1);
  }

  /** Rows of a label and its values, as a `terms` range. */
  list(fields: readonly Field[], list: Table | undefined): string | undefined {
    const rowOf = ([name, ...values]: readonly Cell[]): Entry[] => {
      const field = fields.find((known) => known.name === name) as Field;
      return [{ value: labelOf(field.name) }, ...values.map((cell) => inputEntry(field, cell))];
    };
    return list && this.add(list.map(rowOf));
  }

  /** A formula from the first column, with the cells that it will spill over. */
  spill(
    formula: string,
    rows: number,
    columns: number,
    look: (row: number, column: number) => Entry = () => ({}),
  ): void {
    this.add(
      tabulate(rows, columns, (row, column) => ({ ...look(row, column), ...(row + column === 0 && { formula }) })),
    );
  }

  build(): Block {
    return squared(this.rows, {});
  }
}

/** Two blocks that start on one row, as one. The left one must end before the right one's column. */
export function sideBySide(left: BlockBuilder, right: BlockBuilder): Block {
  const [first, second] = [left.build(), right.build()];
  const start = right.origin.column - left.origin.column;
  return tabulate(
    Math.max(first.length, second.length),
    start + second[0].length,
    (row, column) => (column < start ? first[row]?.[column] : second[row]?.[column - start]) ?? {},
  );
}
