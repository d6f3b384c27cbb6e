// The playground: a spreadsheet with Volcell's functions, and the pane beside it.
import { CommandType, IUndoRedoService } from "@univerjs/core";
import { createWebPool } from "../functions/pool/web-pool";
import { decodeSettings } from "../functions/workbook-settings";
import { readFileInWorker } from "../taskpane/calibrate/file-in-worker";
import { mountPane } from "../taskpane/mount";
import { SAMPLES } from "../taskpane/samples/bundled";
import { messageOf } from "../taskpane/ui/format";
import { type Caller, registerFunctions } from "./functions";
import { startUniver } from "./spreadsheet";
import { forgetWorkbook, loadWorkbook, saveWorkbook } from "./storage";
import { storedSettings, univerWorkbook } from "./univer-workbook";

const SAVE_DELAY_MS = 500;
const WELCOME = "Edits stay in this browser. Nothing is sent anywhere.";

const element = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
const keyOf = ({ sheetId, row, column }: Caller): string => `${sheetId} ${row} ${column}`;

const pool = createWebPool();
const { univer, api } = startUniver(element("sheet"));
const stored = loadWorkbook();
const book = api.createWorkbook(stored.data ?? { name: "Volcell" });
const workbook = univerWorkbook(api, book, () => saveWorkbook(book.save()));

/** Univer's errors carry no text, so the selected cell's is shown in the header. */
const cellMessages = new Map<string, string>();
let storageProblem = stored.problem;
let calculating = false;

function showStatus(): void {
  const cell = book.getActiveCell();
  const caller = cell && { sheetId: cell.getSheetId(), row: cell.getRow(), column: cell.getColumn() };
  const message = caller && cell.getValue() === "#VALUE!" ? cellMessages.get(keyOf(caller)) : undefined;
  const problem = message ? `${cell?.getA1Notation()}: ${message}` : storageProblem;
  element("status").textContent = problem ?? (calculating ? "Calculating…" : WELCOME);
  element("status").classList.toggle("problem", problem !== undefined);
}

registerFunctions(univer, async (name, args, caller) => {
  const outcome = await pool.run({ name, args, defaults: decodeSettings(storedSettings(book)).defaults });
  if ("error" in outcome) cellMessages.set(keyOf(caller), outcome.message);
  else cellMessages.delete(keyOf(caller));
  return outcome;
});

workbook.watchSelection(showStatus);
api.getFormula().calculationStart(() => {
  calculating = true;
  showStatus();
});
api.getFormula().calculationEnd(() => {
  calculating = false;
  setTimeout(showStatus);
});

let pendingSave: ReturnType<typeof setTimeout> | undefined;

function saveNow(): void {
  if (pendingSave === undefined) return;
  clearTimeout(pendingSave);
  pendingSave = undefined;
  try {
    saveWorkbook(book.save());
    storageProblem = stored.problem;
  } catch (error) {
    storageProblem = messageOf(error);
  }
  showStatus();
}

const saving = book.onCommandExecuted(({ type }) => {
  if (type === CommandType.MUTATION) pendingSave ??= setTimeout(saveNow, SAVE_DELAY_MS);
});
addEventListener("pagehide", saveNow);

element("reset").addEventListener("click", () => {
  if (!confirm("Discard this workbook and its settings, and start again from the sample sheets?")) return;
  saving.dispose();
  pendingSave = undefined;
  forgetWorkbook();
  location.reload();
});

// In the sheet, Tab moves between cells. As in Excel, F6 moves to the pane and back.
let focusInSheet: HTMLElement | undefined;
addEventListener(
  "keydown",
  (event) => {
    if (event.key !== "F6") return;
    event.preventDefault();
    if (element("pane").contains(document.activeElement)) return focusInSheet?.focus();
    focusInSheet = document.activeElement as HTMLElement;
    element("pane").querySelector<HTMLElement>("[role=tab][aria-selected=true]")?.focus();
  },
  { capture: true },
);

async function addSamples(): Promise<void> {
  const blank = book.getActiveSheet();
  for (const { name, widths, build } of SAMPLES) {
    const origin = { sheet: name, row: 0, column: 0 };
    await workbook.addSheet(name, widths);
    await workbook.write(origin, build(origin));
  }
  book.moveSheet(blank, SAMPLES.length);
  book.getSheets()[0].activate();
  univer.__getInjector().get(IUndoRedoService).clearUndoRedo(book.getId());
}

if (!stored.data) void addSamples();
mountPane(element("pane"), { workbook, run: pool.run, readFile: readFileInWorker });
showStatus();

// For the browser's console, and the tests.
Object.assign(window, { univerAPI: api });
