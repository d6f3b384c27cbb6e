import { strFromU8, Unzip, UnzipInflate, unzipSync, zipSync } from "fflate";
import readXlsxFile from "read-excel-file/universal";
import { VolcellError } from "../../src/text/errors";
import { checkTableSize, MAX_TABLE_COLUMNS } from "../../src/text/table-limits";
import type { Cell } from "../../src/text/values";
import { serialOf } from "../../src/time/dates";
import { MAX_UNPACKED_BYTES, type TableFile } from "./file";

/** Deflate expands about a thousand times at most, so a chunk stays under 17 MB. */
const CHUNK_BYTES = 16_384;
const MS_A_DAY = 86_400_000;
const EXCEL_ROWS = 1_048_576;
const CELL_PART = /^xl\/(worksheets\/[^/]+|sharedStrings[^/]*|styles|workbook)\.xml$|workbook\.xml\.rels$/i;
const FILLED_CELL = /<(?:\w+:)?c\s[^<>]{0,200}?\br=["']([A-Z]+)(\d+)["'][^<>/]*>/g;
const ROW = /<(?:\w+:)?row\s[^<>]{0,200}?\br=["']([^"'<>]*)/g;

/** The parts that hold cells. Sizes are checked as the archive states them and, since it may lie, as they unpack. */
function unpack(name: string, bytes: Uint8Array): Record<string, Uint8Array> {
  const meter = (): ((size: number) => true) => {
    let total = 0;
    return (size) => {
      if ((total += size) <= MAX_UNPACKED_BYTES) return true;
      throw new VolcellError(`${name}: it unpacks to over ${MAX_UNPACKED_BYTES} bytes; save only the sheets needed.`);
    };
  };
  const [stated, actual] = [meter(), meter()];
  const wanted = new Set<string>();
  unzipSync(bytes, {
    filter(part) {
      if (CELL_PART.test(part.name) && stated(part.originalSize)) wanted.add(part.name);
      return false;
    },
  });
  let unpacked = 0;
  const stream = new Unzip((part) => {
    part.ondata = (error, chunk) => (unpacked += error ? 0 : chunk.length);
    if (wanted.has(part.name)) part.start();
  });
  stream.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES, unpacked = 0) {
    stream.push(bytes.subarray(at, at + CHUNK_BYTES));
    actual(unpacked);
  }
  return unzipSync(bytes, { filter: (part) => wanted.has(part.name) });
}

/** One far cell makes a huge table from a tiny file, so the extent is checked before any is built. */
function checkExtents(name: string, parts: Record<string, Uint8Array>): void {
  let cells = 0;
  for (const part of Object.values(parts)) {
    const xml = strFromU8(part);
    let [rows, columns] = [0, 0];
    for (const [, letters, row] of xml.matchAll(FILLED_CELL)) {
      let column = 0;
      for (let i = 0; i < letters.length && column <= 26 * MAX_TABLE_COLUMNS; i++)
        column = 26 * column + letters.charCodeAt(i) - 64;
      [rows, columns] = [Math.max(rows, Number(row)), Math.max(columns, column)];
      checkTableSize(name, rows, columns, cells + rows * columns);
    }
    for (const [, row] of xml.matchAll(ROW)) if (Number(row) > EXCEL_ROWS) checkTableSize(name, Number(row), 1);
    cells += rows * columns;
  }
}

function toCell(value: unknown): Cell {
  const cell = value instanceof Date ? serialOf(1970, 1, 1) + value.getTime() / MS_A_DAY : (value as Cell);
  return typeof cell === "number" && !Number.isFinite(cell) ? null : cell;
}

/** Formulas give their saved values, and error values are blanks. */
export async function readXlsx(name: string, bytes: Uint8Array): Promise<TableFile> {
  try {
    const parts = unpack(name, bytes);
    checkExtents(name, parts);
    // Stored rather than deflated, so that the reader sees only checked parts and starts no worker.
    const sheets = await readXlsxFile(zipSync(parts, { level: 0 }).slice().buffer);
    return {
      sheets: sheets.map(({ sheet, data }) => ({ name: sheet, table: data.map((row) => row.map(toCell)) })),
      notes: [],
    };
  } catch (error) {
    if (error instanceof VolcellError) throw error;
    throw new VolcellError(`${name}: this is no xlsx workbook, or a damaged one; save it again.`);
  }
}
