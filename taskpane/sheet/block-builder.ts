// Lays out labelled rows from the top down, and gives each one's address for later formulas to refer to.
import type { Field } from "../../functions/catalogue/spec";
import { asNumber, type Cell, isPercentText, type Table } from "../../src/text/values";
import { dateReadings } from "../../src/time/dates";
import { labelOf } from "../ui/format";
import type { Block, Entry, Place } from "../workbook";
import { addressOf, areaAt, offset } from "./address";

export const DATE_FORMAT = "yyyy-mm-dd";
export const PERCENT_FORMAT = "0.00%";

/** Arguments in which 3% can only mean 0.03. Elsewhere "90%" is a share of the spot, and must stay text. */
const RATES: ReadonlySet<string> = new Set(["vol", "rate", "dividendYield"]);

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
    const width = rows.reduce((widest, row) => Math.max(widest, row.length), firstColumn + 1);
    for (const row of rows) this.rows.push([...row]);
    return addressOf(areaAt(place, rows.length, width - firstColumn), this.origin.sheet);
  }

  heading(text: string, width: number = 2): void {
    this.add([Array.from({ length: width }, (_, i) => ({ value: i === 0 ? text : null, style: "heading" }))]);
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

  input(field: Field, table: Table): string {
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
      Array.from({ length: rows }, (_, row) =>
        Array.from({ length: columns }, (_, column) => ({
          ...look(row, column),
          ...(row + column === 0 && { formula }),
        })),
      ),
    );
  }

  build(): Block {
    const width = this.rows.reduce((widest, row) => Math.max(widest, row.length), 1);
    return this.rows.map((row) => Array.from({ length: width }, (_, column) => row[column] ?? {}));
  }
}

/** Two blocks that start on one row, as one. The left one must end before the right one's column. */
export function sideBySide(left: BlockBuilder, right: BlockBuilder): Block {
  const [first, second] = [left.build(), right.build()];
  const start = right.origin.column - left.origin.column;
  return Array.from({ length: Math.max(first.length, second.length) }, (_, row) =>
    Array.from(
      { length: start + second[0].length },
      (_, column) => (column < start ? first[row]?.[column] : second[row]?.[column - start]) ?? {},
    ),
  );
}
