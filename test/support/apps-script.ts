// Plays Apps Script: each call loads the built files afresh, into a context with only the language and three services.
import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";
import { ROOT } from "./files";

export const SHEETS_BUILD = path.join(ROOT, "dist/sheets");

export const scriptFiles = () => fs.readdirSync(SHEETS_BUILD).filter((file) => file.endsWith(".js"));
export const readBuilt = (file: string) => fs.readFileSync(path.join(SHEETS_BUILD, file), "utf8");

const MS_A_DAY = 86_400_000;
const SERIAL_OF_1970 = 25_569;

/** Year, month, day, hour, minute and second on a zone's clocks. */
function clockIn(timeZone: string, moment: number): number[] {
  const text = new Date(moment).toLocaleString("sv-SE", { timeZone });
  return text.split(/\D/).map(Number);
}

/** The Date that Sheets passes for a cell holding this serial: the moment when the zone's clocks show it. */
export function dateIn(zone: string, serial: number): Date {
  const shown = Math.round((serial - SERIAL_OF_1970) * MS_A_DAY);
  const offsetAt = (moment: number) => {
    const [year, month, ...rest] = clockIn(zone, moment);
    return Date.UTC(year, month - 1, ...rest) - moment;
  };
  return new Date(shown - offsetAt(shown - offsetAt(shown)));
}

const Utilities = {
  formatDate(date: Date, zone: string, pattern: string) {
    const parts = clockIn(zone, date.getTime());
    return pattern.replace(/(\w)\1*/g, (letters, letter) => {
      if (!"yMdHms".includes(letter)) throw new Error(`formatDate: ${letters} is not simulated`);
      return String(parts["yMdHms".indexOf(letter)]).padStart(letters.length, "0");
    });
  },
};

export interface ScriptOptions {
  spreadsheet: { getSpreadsheetTimeZone(): string };
  /** In the order that they load. */
  files?: string[];
  ui?: unknown;
  /** Changes the global object before any file loads. */
  prepare?: (global: any) => void;
}

const compiled = new Map<string, vm.Script>();

/** One execution's global object. */
export function startScript({ spreadsheet, files = scriptFiles(), ui, prepare }: ScriptOptions): any {
  // An ordinary global object: a contextified one makes each use of Math many times slower.
  const global = vm.createContext(vm.constants.DONT_CONTEXTIFY);
  Object.assign(global, {
    Utilities,
    SpreadsheetApp: { getActiveSpreadsheet: () => spreadsheet, getUi: () => ui },
    HtmlService: {
      createHtmlOutputFromFile: (name: string) => ({
        setTitle: (title: string) => ({ title, html: readBuilt(`${name}.html`) }),
      }),
    },
  });
  prepare?.(global);
  for (const filename of files) {
    if (!compiled.has(filename)) compiled.set(filename, new vm.Script(readBuilt(filename), { filename }));
    compiled.get(filename)?.runInContext(global);
  }
  return global;
}

/** A custom function's result as plain data, or its error's message. */
export function callCell(options: ScriptOptions, name: string, ...args: any[]): { value: any } | { message: string } {
  try {
    return { value: structuredClone(startScript(options)[name](...args)) };
  } catch (error: any) {
    return { message: error.message };
  }
}
