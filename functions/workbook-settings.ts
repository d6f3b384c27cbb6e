// The workbook's default settings as a host stores them: one JSON text with a version.
import * as v from "valibot";
import type { WorkbookDefaults } from "./catalogue/spec";

/** The name under which a host keeps the text. */
export const SETTINGS_KEY = "volcell.settings";
export const SETTINGS_VERSION = 1;

const VERSIONED = v.looseObject({ version: v.number() });
const SECTION = v.record(v.string(), v.union([v.string(), v.pipe(v.number(), v.finite()), v.boolean(), v.null()]));
const STORED = v.object({ version: v.literal(SETTINGS_VERSION), defaults: v.record(v.string(), SECTION) });

export interface WorkbookSettings {
  /** Empty where nothing is stored, or where it cannot be read. */
  readonly defaults: WorkbookDefaults;
  /** Why the stored text cannot be read. Leave that text in place until the user chooses to replace it. */
  readonly problem?: string;
}

export function encodeSettings(defaults: WorkbookDefaults): string {
  return JSON.stringify({ version: SETTINGS_VERSION, defaults });
}

function parseJson(stored: unknown): unknown {
  try {
    return typeof stored === "string" ? JSON.parse(stored) : undefined;
  } catch {
    return undefined;
  }
}

/** Never throws. Sections and labels that this release does not know are kept. */
export function decodeSettings(stored: unknown): WorkbookSettings {
  if (stored === undefined || stored === null || stored === "") return { defaults: {} };
  const data = parseJson(stored);
  if (v.is(STORED, data)) return { defaults: data.defaults };
  const cause =
    v.is(VERSIONED, data) && data.version > SETTINGS_VERSION
      ? `were saved by a newer Volcell (format ${data.version}; this one reads ${SETTINGS_VERSION})`
      : "are damaged";
  return {
    defaults: {},
    problem: `This workbook's settings ${cause}. They are kept, but the built-in defaults apply.`,
  };
}
