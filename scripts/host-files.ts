// What the hosts' builds take from the catalogue.
import { CATALOGUE } from "../functions/catalogue/index";
import { excelMetadata } from "../functions/excel/metadata";
import { sheetsStubs } from "../functions/sheets/stubs";
import { anchorOf, referenceHtml } from "./reference";

export const FUNCTION_NAMES: readonly string[] = CATALOGUE.map(({ name }) => name);

/** By file name. `address` is where the site is served, with no final slash. */
export function excelFiles(address: string): Record<string, string> {
  return {
    "functions.json": JSON.stringify(excelMetadata(CATALOGUE, (name) => `${address}/help.html#${anchorOf(name)}`)),
    "help.html": referenceHtml(),
  };
}

export function sheetsFunctions(engine: string): string {
  return sheetsStubs(CATALOGUE, engine);
}
