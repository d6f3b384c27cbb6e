import { refuse } from "./errors";

export const MAX_TABLE_ROWS = 200_000;
export const MAX_TABLE_COLUMNS = 1_000;
export const MAX_TABLE_CELLS = 3_000_000;

export function checkTableSize(argument: string, rows: number, columns: number, cells: number = rows * columns): void {
  if (rows > MAX_TABLE_ROWS) refuse(argument, rows, `use at most ${MAX_TABLE_ROWS} rows`);
  if (columns > MAX_TABLE_COLUMNS) refuse(argument, columns, `use at most ${MAX_TABLE_COLUMNS} columns`);
  if (cells > MAX_TABLE_CELLS) refuse(argument, cells, `use at most ${MAX_TABLE_CELLS} cells`);
}
