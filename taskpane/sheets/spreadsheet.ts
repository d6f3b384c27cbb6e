// The workbook interface over SpreadsheetApp. This runs on Google's servers.
import { partSettingsRange, settingsRows } from "../../functions/settings-range";
import { valueReader } from "../../functions/sheets/values";
import { decodeSettings } from "../../functions/workbook-settings";
import type { Cell, Table } from "../../src/text/values";
import { type Area, type Block, CELL_LOOKS, type Contents, type Entry, type Place } from "../workbook";
import { fromCommaLocale, hasDecimalComma, toCommaLocale } from "./formula-locale";
import { type RemoteWorkbook, SETTINGS_NAME } from "./protocol";

type Range = GoogleAppsScript.Spreadsheet.Range;
type Sheet = GoogleAppsScript.Spreadsheet.Sheet;

const SETTINGS_SHEET = "Volcell settings";
/** Room for every setting, so that the range need never move under the formulas that use it. */
const SETTINGS_ROWS = 100;

const book = (): GoogleAppsScript.Spreadsheet.Spreadsheet => SpreadsheetApp.getActiveSpreadsheet();
const sheetNames = (): string[] =>
  book()
    .getSheets()
    .map((sheet) => sheet.getName());

function sheetCalled(name: string): Sheet {
  const sheet = book().getSheetByName(name);
  if (!sheet) throw new Error(`There is no sheet called ${name}.`);
  return sheet;
}

function areaOf(range: Range): Area {
  return {
    sheet: range.getSheet().getName(),
    row: range.getRow() - 1,
    column: range.getColumn() - 1,
    rows: range.getNumRows(),
    columns: range.getNumColumns(),
  };
}

/** How much of an area lies within the rows and columns that its sheet uses. Either count may be 0 or less. */
function usedPart(area: Area, sheet: Sheet): [rows: number, columns: number] {
  return [
    Math.min(area.rows, sheet.getLastRow() - area.row),
    Math.min(area.columns, sheet.getLastColumn() - area.column),
  ];
}

function selection(): Area {
  const range = book().getActiveRange() ?? book().getActiveSheet().getRange(1, 1);
  const area = areaOf(range);
  const [rows, columns] = usedPart(area, range.getSheet());
  return { ...area, rows: Math.max(1, rows), columns: Math.max(1, columns) };
}

/** A sheet's grid ends, unlike Excel's. Cells past it read as blank. */
function read(area: Area): Contents {
  const sheet = sheetCalled(area.sheet);
  const [rows, columns] = usedPart(area, sheet);
  const range = rows > 0 && columns > 0 ? sheet.getRange(area.row + 1, area.column + 1, rows, columns) : undefined;
  const values = valueReader()(range?.getValues() ?? []) as Table;
  const formulas = range?.getFormulas() ?? [];
  const toEnglish = hasDecimalComma(book().getSpreadsheetLocale()) ? fromCommaLocale : String;
  const grid = <Item>(at: (row: number, column: number) => Item): Item[][] =>
    Array.from({ length: area.rows }, (_, row) => Array.from({ length: area.columns }, (_, column) => at(row, column)));
  return {
    values: grid((row, column) => values[row]?.[column] ?? null),
    formulas: grid((row, column) => toEnglish(formulas[row]?.[column] ?? "")),
  };
}

/** Adds rows and columns where the grid ends too soon. */
function rangeToWrite({ sheet: name, row, column }: Place, rows: number, columns: number): Range {
  const sheet = sheetCalled(name);
  const [height, width] = [sheet.getMaxRows(), sheet.getMaxColumns()];
  if (row + rows > height) sheet.insertRowsAfter(height, row + rows - height);
  if (column + columns > width) sheet.insertColumnsAfter(width, column + columns - width);
  return sheet.getRange(row + 1, column + 1, rows, columns);
}

function write(place: Place, block: Block): void {
  if (!block[0]?.length) return;
  const range = rangeToWrite(place, block.length, block[0].length);
  const toLocal = hasDecimalComma(book().getSpreadsheetLocale()) ? toCommaLocale : String;
  // Sheets parses text as if it were typed. The apostrophe keeps it text, and is not stored with it.
  const typed = ({ formula, value }: Entry): Cell =>
    formula ? toLocal(formula) : typeof value === "string" && value !== "" ? `'${value}` : (value ?? "");
  /** One call for the whole block, as each call is slow. What an entry does not set stays. */
  const overlay = <Item>(existing: Item[][], pick: (entry: Entry) => Item | undefined): Item[][] =>
    block.map((entries, row) => entries.map((entry, column) => pick(entry) ?? existing[row][column]));
  const look = ({ style }: Entry): (typeof CELL_LOOKS)["input"] => (style ? CELL_LOOKS[style] : {});
  range.setNumberFormats(overlay(range.getNumberFormats(), ({ format }) => format));
  range.setValues(block.map((entries) => entries.map(typed)));
  range.setFontWeights(overlay(range.getFontWeights(), (entry) => (look(entry).bold ? "bold" : undefined)));
  range.setFontSizes(overlay(range.getFontSizes(), (entry) => look(entry).size));
  block.forEach((entries, row) =>
    entries.forEach((entry, column) => {
      // One by one, since colours cannot be read and put back without losing the theme's.
      const { color, fill } = look(entry);
      if (color) range.getCell(row + 1, column + 1).setFontColor(color);
      if (fill) range.getCell(row + 1, column + 1).setBackground(fill);
    }),
  );
}

function addSheet(name: string, widths: readonly number[]): void {
  const sheet = book().insertSheet(name);
  rangeToWrite({ sheet: name, row: 0, column: 0 }, 1, Math.max(1, widths.length));
  widths.forEach((width, i) => sheet.setColumnWidth(i + 1, width));
}

function findName(name: string): Area | undefined {
  const range = book().getRangeByName(name);
  return range ? areaOf(range) : undefined;
}

function loadSettings(): string | undefined {
  const area = findName(SETTINGS_NAME);
  return area && partSettingsRange(read(area).values).stored;
}

/** On a sheet of its own, so that no cell of the user's is touched. The user stays where they were. */
function addSettingsRange(): Area {
  const shown = book().getActiveSheet();
  const taken = sheetNames().map((name) => name.toLowerCase());
  let sheet = SETTINGS_SHEET;
  for (let copy = 2; taken.includes(sheet.toLowerCase()); copy++) sheet = `${SETTINGS_SHEET} ${copy}`;
  addSheet(sheet, [200, 120]);
  book().setActiveSheet(shown, true);
  const range = rangeToWrite({ sheet, row: 0, column: 0 }, SETTINGS_ROWS, 2);
  book().setNamedRange(SETTINGS_NAME, range);
  return areaOf(range);
}

function saveSettings(text: string): void {
  const { defaults, problem } = decodeSettings(text);
  if (problem) throw new Error(problem);
  const area = findName(SETTINGS_NAME) ?? addSettingsRange();
  const rows = [...settingsRows(defaults), ...partSettingsRange(read(area).values).others];
  if (area.columns < 2 || area.rows < rows.length)
    throw new Error(`The range ${SETTINGS_NAME} is too small: give it 2 columns and ${rows.length} rows.`);
  const entries = (row: number): Entry[] =>
    [0, 1].map((column) => ({ value: rows[row]?.[column], style: row === 0 ? "heading" : undefined }));
  write(
    area,
    Array.from({ length: area.rows }, (_, row) => entries(row)),
  );
}

export const SPREADSHEET: RemoteWorkbook = {
  selection,
  read,
  findName,
  write,
  sheetNames,
  addSheet,
  loadSettings,
  saveSettings,
};
