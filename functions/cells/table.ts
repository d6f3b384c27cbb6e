import { VolcellError } from "../../src/text/errors";
import { isBlankOrZero } from "../../src/text/header";
import { tabulate, widthOf } from "../../src/text/tables";
import { type Cell, isBlank, type Table } from "../../src/text/values";

export { isBlankOrZero };

/** What a host passes for one argument, and what a function gives back. */
export type Value = Cell | Table;

export function isTable(value: Value | undefined): value is Table {
  return typeof value === "object" && value !== null;
}

/** Every argument as a table; undefined where it was omitted or is all blank. */
export function toTable(value: Value | undefined): Table | undefined {
  if (!isTable(value)) return isBlank(value) ? undefined : [[value as Cell]];
  return value.some((row) => row.some((cell) => !isBlank(cell))) ? value : undefined;
}

/** The cells that hold something other than 0, row by row. */
export function filledCells(table: Table): Cell[] {
  return table.flatMap((row) => row.filter((cell) => !isBlankOrZero(cell)));
}

export function filledRows(table: Table): Table {
  return table.filter((row) => !row.every(isBlankOrZero));
}

export function isSingle(table: Table): boolean {
  return table.length === 1 && table[0].length === 1;
}

export function transpose(table: Table): Cell[][] {
  return tabulate(widthOf(table), table.length, (column, row) => table[row][column] ?? null);
}

/** A result that is safe to hand to a host: rectangular, with no blanks that would show as 0, and no NaN. */
export function checkResult(value: Value): Value {
  const check = (cell: Cell | undefined): Cell => {
    if (typeof cell !== "number") return cell ?? "";
    if (!Number.isFinite(cell))
      throw new VolcellError(
        "The result is not a finite number: these inputs are outside the range that the method can handle.",
      );
    return cell + 0;
  };
  if (!isTable(value)) return check(value);
  if (isSingle(value)) return check(value[0][0]);
  return tabulate(value.length, widthOf(value), (row, column) => check(value[row][column]));
}
