// Keeps the workbook in the browser's local storage, deflated so that an option chain fits in its few megabytes.
import type { IWorkbookData } from "@univerjs/core";
import { deflateSync, inflateSync, strFromU8, strToU8 } from "fflate";

const KEY = "volcell.playground.1";
const UNREADABLE_KEY = `${KEY}.unreadable`;

/** A stored workbook that cannot be read is set aside, not overwritten. */
export function loadWorkbook(): { data?: IWorkbookData; problem?: string } {
  let stored: string | null = null;
  try {
    stored = localStorage.getItem(KEY);
    if (stored === null) return {};
    const data = JSON.parse(strFromU8(inflateSync(strToU8(stored, true)))) as IWorkbookData;
    if (data.sheetOrder.length > 0 && data.sheetOrder.every((id) => data.sheets[id])) return { data };
  } catch {
    if (stored === null) return { problem: "This browser allows no storage here, so edits will not survive a reload." };
  }
  localStorage.removeItem(KEY);
  localStorage.setItem(UNREADABLE_KEY, stored);
  return {
    problem: `The saved workbook cannot be read. It is kept in this browser's local storage as ${UNREADABLE_KEY}.`,
  };
}

export function saveWorkbook(data: IWorkbookData): void {
  try {
    localStorage.setItem(KEY, strFromU8(deflateSync(strToU8(JSON.stringify(data)), { level: 1 }), true));
  } catch {
    throw new Error("This browser's storage is full or blocked, so the latest edits will not survive a reload.");
  }
}

export function forgetWorkbook(): void {
  localStorage.removeItem(KEY);
}
