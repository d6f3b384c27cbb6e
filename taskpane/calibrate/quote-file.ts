import type { FileOptions, TableFile } from "../../functions/files/file";
import { readSheets } from "../../functions/files/index";
import { mergeSheets } from "../../src/quotes/sheets";
import type { Table } from "../../src/text/values";

export interface QuoteFile extends TableFile {
  /** The sheets as one table, where there are several and they continue one chain. */
  readonly merged?: Table;
}

export async function readQuoteFile(name: string, bytes: Uint8Array, options: FileOptions): Promise<QuoteFile> {
  const file = await readSheets(name, bytes, options);
  return { ...file, merged: file.sheets.length > 1 ? mergeSheets(file.sheets) : undefined };
}
