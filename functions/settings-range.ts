// The workbook's defaults as cells, for hosts where only a changed argument recalculates a formula:
//   Volcell settings | 1
//   common.accuracy  | precise
//   fd.spaceSteps    | 400
import { METHODS } from "../src/methods/engine";
import { type OptionSpec, parseOption } from "../src/methods/options";
import { refuse } from "../src/text/errors";
import { refuseLabel } from "../src/text/labels";
import { type Cell, isBlank, type Table } from "../src/text/values";
import { COMMON_SETTINGS, methodSettings } from "./catalogue/settings";
import type { Field, WorkbookDefaults } from "./catalogue/spec";
import { filledRows } from "./cells/table";
import { decodeSettings, SETTINGS_VERSION } from "./workbook-settings";

const TITLE = "Volcell settings";
const DEFAULT_LABEL = /^\s*(\w+)\.(\w+)\s*$/;

export function isSettingsRange(table: Table): boolean {
  return table[0]?.[0] === TITLE;
}

export function settingsRows(defaults: WorkbookDefaults): Cell[][] {
  const rows = Object.entries(defaults).flatMap(([section, values]) =>
    Object.entries(values).map(([label, cell]) => [`${section}.${label}`, cell]),
  );
  return [[TITLE, SETTINGS_VERSION], ...rows];
}

/** The defaults in their stored form, readable or not, and the rows that are ordinary settings. */
export function partSettingsRange(table: Table): { stored: string; others: Table } {
  const sections = new Map<string, [string, Cell][]>();
  const others = filledRows(table.slice(1)).filter(([label, cell]) => {
    const [, section, name] = DEFAULT_LABEL.exec(String(label)) ?? [];
    if (section && !isBlank(cell)) sections.set(section, [...(sections.get(section) ?? []), [name, cell]]);
    return !section;
  });
  const defaults = Object.fromEntries([...sections].map(([section, values]) => [section, Object.fromEntries(values)]));
  return { stored: JSON.stringify({ version: isSettingsRange(table) ? table[0][1] : null, defaults }), others };
}

/** Anyone can type in these cells, and a mistyped default would otherwise be passed over in silence. */
function checkDefaults(defaults: WorkbookDefaults): void {
  const named = (section: string, fields: readonly Field[]): Field[] =>
    fields.map((field) => ({ ...field, name: `${section}.${field.name}` }));
  const fields = [
    ...named("common", COMMON_SETTINGS),
    ...METHODS.flatMap((method) => named(method, methodSettings(method))),
  ];
  const names = fields.map(({ name }) => name);
  for (const [label, cell] of settingsRows(defaults).slice(1) as [string, Cell][]) {
    const field = fields[names.indexOf(label)] ?? refuseLabel("settings", label, names);
    parseOption(label, cell, field as OptionSpec);
  }
}

/** What a `settings` argument that starts with this range means: defaults, then the formula's own settings. */
export function readSettingsRange(table: Table): { defaults: WorkbookDefaults; own: Table } {
  const { stored, others } = partSettingsRange(table);
  const { defaults, problem } = decodeSettings(stored);
  if (problem) refuse("settings", table[0], `this Volcell reads only format ${SETTINGS_VERSION} of that range`);
  checkDefaults(defaults);
  return { defaults, own: others };
}
