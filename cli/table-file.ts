import { readFile } from "node:fs/promises";
import Papa from "papaparse";
import { refuse } from "../src/text/errors";
import type { Table } from "../src/text/values";

/** A CSV file's cells. */
export async function readTableFile(path: string): Promise<Table> {
  const text = await readFile(path, "utf8").catch((error: Error) =>
    refuse("file", path, `it cannot be read (${error.message})`),
  );
  return Papa.parse<string[]>(text, { dynamicTyping: true, skipEmptyLines: true }).data;
}
