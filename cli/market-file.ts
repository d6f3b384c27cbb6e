import { readFile } from "node:fs/promises";
import { refuse } from "../src/text/errors";
import type { Table } from "../src/text/values";
import { readTableFile } from "./table-file";

/** Market texts from a workbook or CSV file, or from a text file with one on each line. */
export async function readMarketFile(path: string): Promise<Table> {
  if (/\.xls[xm]([#!].+)?$/i.test(path)) return readTableFile(path);
  const bytes = await readFile(path).catch((error: Error) =>
    refuse("--markets", path, `it cannot be read (${error.message})`),
  );
  const encoding =
    bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : bytes[0] === 0xfe && bytes[1] === 0xff ? "utf-16be" : "utf-8";
  const lines = new TextDecoder(encoding)
    .decode(bytes)
    .split(/\r\n?|\n/)
    .map((line) => line.trim());
  // A market text has commas but no double quotes, so these can only be a CSV file's.
  return lines.map((line) => (line.includes('"') ? line.split('"') : [line]));
}
