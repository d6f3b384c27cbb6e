// The only way in which the pane changes cells.
import { VolcellError } from "../../src/text/errors";
import { isBlank } from "../../src/text/values";
import type { Pane } from "../pane-context";
import { formatCount } from "../ui/format";
import type { Area, Block, Place, Workbook } from "../workbook";
import { addressOf } from "./address";
import { areaAt, overlaps } from "./areas";
import { inDialect } from "./formula-text";
import { freeSheetName } from "./writing";

function write(workbook: Workbook, place: Place, block: Block): Promise<void> {
  const translated = block.map((row) =>
    row.map((entry) => (entry.formula ? { ...entry, formula: inDialect(entry.formula, workbook.dialect) } : entry)),
  );
  return workbook.write(place, translated);
}

/** The name that new formulas take as their `settings`, where the host needs one. Makes its range if it is missing. */
export async function settingsReference(pane: Pane): Promise<string | undefined> {
  const { settingsName } = pane.workbook.dialect;
  if (settingsName && !(await pane.workbook.findName(settingsName))) await pane.saveDefaults(pane.settings.defaults);
  return settingsName;
}

/**
 * Writes a block, asking first if any of its cells holds something. Gives its address, or undefined if the user said no.
 * `sources` are the cells that its formulas read.
 */
export async function insertBlock(
  pane: Pane,
  place: Place,
  block: Block,
  sources: readonly Area[] = [],
): Promise<string | undefined> {
  const area = areaAt(place, block.length, block[0].length);
  const address = addressOf(area);
  const covered = sources.find((source) => overlaps(source, area));
  if (covered)
    throw new VolcellError(
      `This needs ${address}, but its formula reads ${addressOf(covered)}. Select an empty cell clear of that, and insert again.`,
    );
  const { values, formulas } = await pane.workbook.read(area);
  const filled = values.flatMap((row, i) => row.filter((cell, j) => !isBlank(cell) || formulas[i][j] !== "")).length;
  const text = `This needs ${address}, where ${formatCount(filled, "cell holds", "cells hold")} something.`;
  if (filled > 0 && !(await pane.confirm({ title: "Overwrite cells?", text, action: "Overwrite" }))) return undefined;
  await write(pane.workbook, place, block);
  return address;
}

/** Fills a new sheet called `wanted`, or "wanted 2" if that is taken, and gives its name. */
export async function insertSheet(
  { workbook }: Pane,
  wanted: string,
  widths: readonly number[],
  blockAt: (origin: Place) => Block,
): Promise<string> {
  const sheet = freeSheetName(wanted, await workbook.sheetNames());
  const origin = { sheet, row: 0, column: 0 };
  const block = blockAt(origin);
  await workbook.addSheet(sheet, widths);
  await write(workbook, origin, block);
  return sheet;
}
