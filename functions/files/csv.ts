import Papa from "papaparse";
import { isMarketText } from "../../src/market/text";
import { VolcellError } from "../../src/text/errors";
import { checkTableSize, MAX_TABLE_ROWS } from "../../src/text/table-limits";
import { decodeText } from "./encoding";
import { typeFields } from "./fields";
import type { FileOptions, TableFile } from "./file";

const SEPARATORS = [",", ";", "\t", "|"];
/** Columns lined up with spaces, as in an email. */
const SPACES = " ";
const SAMPLE_CHARACTERS = 40_000;
const NUMERIC = /^[-+]?[\d.,]*\d%?$/;

/** `onRow` may throw to stop early. */
function split(text: string, separator: string, onRow: (fields: string[], isBroken: boolean) => void): void {
  const tidy =
    separator === SPACES
      ? text.replace(/ +/g, " ").replace(/^ | $/gm, "")
      : text.replace(new RegExp(`([${separator}]) {1,9}"`, "g"), '$1"');
  Papa.parse<string[]>(tidy, {
    delimiter: separator,
    newline: "\n",
    step: ({ data, errors }) => onRow(data, errors.length > 0),
  });
}

/** The separator that leaves the most whole fields. A count of columns is misled by decimal commas. */
function findSeparator(text: string): string {
  const sample = text.slice(0, SAMPLE_CHARACTERS);
  const score = (separator: string): number => {
    let total = 0;
    split(sample, separator, (fields) => {
      const trimmed = fields.map((field) => field.trim());
      const numbers = trimmed.filter((field) => field.length < 40 && NUMERIC.test(field)).length;
      const words = trimmed.filter((field) => /\p{L}/u.test(field) && !/[,;\t|]/.test(field)).length;
      if (separator === SPACES)
        total += numbers > 2 || (numbers === 2 && /\d[.,]\d/.test(fields.join(" "))) ? numbers : 0;
      else if (fields.length > 1) total += 2 * numbers + words;
    });
    return total;
  };
  const candidates = [...SEPARATORS, SPACES];
  const scores = candidates.map(score);
  return candidates[scores.indexOf(Math.max(...scores))];
}

function splitRows(name: string, text: string, separator: string): string[][] {
  const rows: string[][] = [];
  let width = 0;
  split(text, separator, (fields, isBroken) => {
    if (isBroken)
      throw new VolcellError(`${name}: row ${rows.length + 1} has a quotation mark that is never closed; remove it.`);
    rows.push(fields);
    width = Math.max(width, fields.length);
    checkTableSize(name, rows.length, width);
  });
  return rows;
}

/** Market texts one a line, as `volcell calibrate` writes them: their commas separate nothing. */
function isListOfMarkets(text: string): boolean {
  if (text.includes('"') || !isMarketText(text)) return false;
  const isWhole = (line: string): boolean => isMarketText(line) && /\|[0-9a-f]{8}$/.test(line.trim());
  return text.split("\n", MAX_TABLE_ROWS).every((line) => isWhole(line) || !/[,;\t]/.test(line));
}

export function readCsv(name: string, bytes: Uint8Array, options: FileOptions): TableFile {
  const decoded = decodeText(name, bytes, options.encoding);
  const lines = decoded.text.replace(/\r\n?/g, "\n").replaceAll("\0", "").trimEnd();
  const declared = /^"?sep=(.)"?(?=\n)/i.exec(lines);
  const text = lines.slice(declared?.[0].length);
  const separator = isListOfMarkets(text)
    ? "\t"
    : (SEPARATORS.find((known) => known === declared?.[1]) ?? findSeparator(text));
  const table = typeFields(name, splitRows(name, text, separator), separator === ",", options.decimal);
  return { sheets: [{ name: "", table }], notes: decoded.notes };
}
