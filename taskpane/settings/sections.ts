// The workbook's defaults as a form: one section for what all methods share, and one for each method.
import { COMMON_SETTINGS, methodSettings } from "../../functions/catalogue/settings";
import type { Field, WorkbookDefaults } from "../../functions/catalogue/spec";
import { METHODS } from "../../src/methods/engine";
import { VolcellError } from "../../src/text/errors";
import { isGiven, problemWith, readSingle, tableToText, type Texts } from "../ui/field-text";
import { labelOf, METHOD_TITLES } from "../ui/format";

export interface SettingsSection {
  readonly key: string;
  readonly title: string;
  readonly fields: readonly Field[];
}

/** What has been typed, by section. */
export type Draft = Readonly<Record<string, Texts>>;

export const SECTIONS: readonly SettingsSection[] = [
  { key: "common", title: "All methods", fields: COMMON_SETTINGS },
  ...METHODS.map((key) => ({ key, title: METHOD_TITLES[key], fields: methodSettings(key) })),
].filter(({ fields }) => fields.length > 0);

export function draftOf(defaults: WorkbookDefaults): Draft {
  const textsIn = ({ key, fields }: SettingsSection): Texts =>
    Object.fromEntries(
      fields.map((field) => [field.name, tableToText(field, [[defaults[key]?.[field.name] ?? null]])]),
    );
  return Object.fromEntries(SECTIONS.map((section) => [section.key, textsIn(section)]));
}

/** The stored defaults with the draft's changes. What this release does not know stays as it was. Throws on a bad value. */
export function applyDraft(stored: WorkbookDefaults, draft: Draft): WorkbookDefaults {
  const defaults = { ...stored };
  for (const { key, title, fields } of SECTIONS) {
    const section = { ...stored[key] };
    for (const field of fields) {
      const text = draft[key]?.[field.name];
      const problem = problemWith(field, text);
      if (problem)
        throw new VolcellError(`Nothing was saved. ${title}, ${labelOf(field.name).toLowerCase()}: ${problem}`);
      if (isGiven(draft[key] ?? {}, field.name)) section[field.name] = readSingle(field, text);
      else delete section[field.name];
    }
    if (Object.keys(section).length > 0) defaults[key] = section;
    else delete defaults[key];
  }
  return defaults;
}
