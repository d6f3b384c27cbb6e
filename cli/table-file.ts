import { readFile, stat } from "node:fs/promises";
import { type Command, Option } from "commander";
import { DECIMAL_MARKS, type FileOptions, type Sheet } from "../functions/files/file";
import { checkFileSize, findSheet, readSheets, showSheetNames } from "../functions/files/index";
import { mergeSheets } from "../src/quotes/sheets";
import { refuse, VolcellError } from "../src/text/errors";
import type { Table } from "../src/text/values";

export interface TableFileOptions extends FileOptions {
  readonly sheet?: string;
}

export function addFileOptions(command: Command): Command {
  return command
    .addOption(
      new Option("--decimal <mark>", "a CSV file's decimal mark, if it leaves that open").choices(DECIMAL_MARKS),
    )
    .option("--encoding <name>", "a CSV file's code page, such as windows-1251");
}

/** What had to be assumed goes to standard error. */
async function readFileSheets(path: string, options: FileOptions): Promise<readonly Sheet[]> {
  const unreadable = (error: Error): never => refuse("file", path, `it cannot be read (${error.message})`);
  checkFileSize(path, (await stat(path).catch(unreadable)).size);
  const { sheets, notes } = await readSheets(path, await readFile(path).catch(unreadable), options);
  for (const note of notes) console.error(`${path}: ${note}`);
  return sheets;
}

/** A CSV or xlsx file's cells: the sheet named, here or as FILE#SHEET, or the only one, or those of one chain. */
export async function readTableFile(path: string, options: TableFileOptions = {}): Promise<Table> {
  const [, file = path, sheet = options.sheet] = /^(.+\.xls[xm])[#!](.+)$/i.exec(path) ?? [];
  const sheets = await readFileSheets(file, options);
  if (sheet !== undefined) return findSheet(sheets, sheet).table;
  const merged = mergeSheets(sheets);
  if (merged) return merged;
  throw new VolcellError(
    `${file}: its sheets do not continue one table; name one of ${showSheetNames(sheets)}, with --sheet or as FILE#SHEET.`,
  );
}
