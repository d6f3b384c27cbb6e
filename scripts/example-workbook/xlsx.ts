// The sample sheets as an Excel workbook, with their results, so that it reads well before the add-in is loaded.
import fs from "node:fs";
import path from "node:path";
import ExcelJS from "exceljs";
import { evaluateJob } from "../../functions/job";
import { samples } from "../../taskpane/samples/index";
import { addressOf } from "../../taskpane/cells/address";
import { areaAt, offset } from "../../taskpane/cells/areas";
import { renameFunctions } from "../../taskpane/cells/formula-text";
import { CELL_LOOKS, type Entry, type Place } from "../../taskpane/workbook";
import { SmallWorkbook } from "./small-workbook";

const EXAMPLES = path.resolve(__dirname, "../../examples");
export const EXAMPLE_WORKBOOK = path.join(EXAMPLES, "volcell-samples.xlsx");

/** How Excel stores an add-in's function in a file. Under its plain name it shows #NAME? until it is typed again. */
export const STORED_PREFIX = "_xldudf_";
const PIXELS_A_CHARACTER = 7;

function dress(cell: ExcelJS.Cell, { style, format }: Entry): void {
  if (format) cell.numFmt = format;
  if (!style) return;
  const { bold, size = 11, color = "#000000", fill, align } = CELL_LOOKS[style];
  const argb = (hex: string): { argb: string } => ({ argb: `FF${hex.slice(1)}` });
  cell.font = { name: "Calibri", bold, size, color: argb(color) };
  if (align) cell.alignment = { horizontal: align };
  if (fill) cell.fill = { type: "pattern", pattern: "solid", fgColor: argb(fill) };
}

export async function makeExampleWorkbook(): Promise<ExcelJS.Workbook> {
  const [model, file] = [new SmallWorkbook(), new ExcelJS.Workbook()];
  file.creator = file.lastModifiedBy = "Volcell";
  for (const { name, widths, build } of samples(fs.readFileSync(path.join(EXAMPLES, "sx5e-2010-03-01.csv"), "utf8"))) {
    const origin = { sheet: name, row: 0, column: 0 };
    model.write(origin, build(origin));
    file.addWorksheet(name).columns = widths.map((width) => ({ width: width / PIXELS_A_CHARACTER }));
  }
  await model.calculate(async (name, args) => evaluateJob({ name, args }));
  for (const [address, message] of model.errors) throw new Error(`${address}: ${message}`);

  const cellAt = ({ sheet, row, column }: Place): ExcelJS.Cell =>
    (file.getWorksheet(sheet) as ExcelJS.Worksheet).getCell(row + 1, column + 1);
  for (const { place, entry } of model.filled()) {
    dress(cellAt(place), entry);
    if (entry.value !== undefined) cellAt(place).value = entry.value;
  }
  for (const { place, entry } of model.filled()) {
    const result = model.results.get(addressOf(place));
    if (!entry.formula || !result) continue;
    result.forEach((cells, row) =>
      cells.forEach((value, column) => (cellAt(offset(place, row, column)).value = value)),
    );
    const formula = renameFunctions(entry.formula, (name) => STORED_PREFIX + name.replace(/\./g, "_")).slice(1);
    // An array formula over the whole result: Excel would cut a plain one down to its first cell.
    const ref = addressOf(areaAt(place, result.length, result[0].length), place.sheet);
    cellAt(place).value = { formula, result: result[0][0] ?? "", shareType: "array", ref } as ExcelJS.CellFormulaValue;
  }
  return file;
}
