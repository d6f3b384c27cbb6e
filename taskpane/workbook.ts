// All that the pane asks of its host. Excel, the playground and Sheets each implement it.
import type { Job, Outcome } from "../functions/job";
import type { Cell, Table } from "../src/text/values";

/** Rows and columns count from 0. */
export interface Place {
  readonly sheet: string;
  readonly row: number;
  readonly column: number;
}

export interface Area extends Place {
  readonly rows: number;
  readonly columns: number;
}

export interface Contents {
  /** Blanks are null or "", dates are Excel's serials, and errors are their text, such as "#VALUE!". */
  readonly values: Table;
  /** In English A1 notation with the leading =, and "" where a cell has no formula. */
  readonly formulas: readonly (readonly string[])[];
}

export type CellStyle = "title" | "heading" | "input" | "result" | "note";

/** One cell to write. One with neither value nor formula is cleared. */
export interface Entry {
  /** Text stays text, even where it looks like a formula, a number or a date. */
  readonly value?: Cell;
  readonly formula?: string;
  /** A number format, such as "yyyy-mm-dd". */
  readonly format?: string;
  readonly style?: CellStyle;
}

/** A rectangle of cells: every row has the same length. */
export type Block = readonly (readonly Entry[])[];

/** How a host's formulas differ from Excel's. */
export interface Dialect {
  /** Whether function names have _ for the dot. */
  readonly underscores?: boolean;
  /** Where only arguments trigger recalculation: the named range that inserted formulas take as `settings`. */
  readonly settingsName?: string;
}

export interface Workbook {
  readonly dialect: Dialect;
  /** The selected cells, less the rows and columns past the last that the sheet uses. At least one cell. */
  selection(): Promise<Area>;
  /** Calls back when the selection may have changed. Gives the function that stops it. */
  watchSelection(listener: () => void): () => void;
  read(area: Area): Promise<Contents>;
  /** The cells of a named range. */
  findName(name: string): Promise<Area | undefined>;
  /** Overwrites without asking: the pane asks first. */
  write(place: Place, block: Block): Promise<void>;
  sheetNames(): Promise<string[]>;
  /** Adds an empty sheet under a name that is free, and shows it. Its first columns get these widths, in pixels. */
  addSheet(name: string, widths: readonly number[]): Promise<void>;
  /** The settings as they are stored, readable or not. Undefined where there are none. */
  loadSettings(): Promise<unknown>;
  /** Stores the settings' text in the workbook, and recalculates every formula with them. */
  saveSettings(text: string): Promise<void>;
}

export interface RunOptions {
  /** Aborting it rejects the promise, and stops the job where the host can. */
  readonly signal?: AbortSignal;
}

/** Runs a job off the pane's thread. */
export type JobRunner = (job: Job, options?: RunOptions) => Promise<Outcome>;

export interface PaneHost {
  readonly workbook: Workbook;
  readonly run: JobRunner;
  /** Whether the host's own theme is dark. The system's setting decides where this is left out. */
  readonly dark?: boolean;
}

export interface CellLook {
  readonly bold?: boolean;
  readonly size?: number;
  readonly color?: string;
  readonly fill?: string;
}

/** What each style looks like, in every host. Inputs are blue, as on any desk. */
export const CELL_LOOKS: Readonly<Record<CellStyle, CellLook>> = {
  title: { bold: true, size: 14 },
  heading: { bold: true, color: "#1B1B1B", fill: "#E3EFE8" },
  input: { color: "#0B3FB5", fill: "#FFFBEB" },
  result: { bold: true },
  note: { color: "#616161" },
};
