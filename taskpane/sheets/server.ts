// The engine's file in Apps Script. The stubs and menu.js reach these exports through one global.
import type { RemoteMethod } from "./protocol";
import { SPREADSHEET } from "./spreadsheet";

export { callFunction } from "../../functions/sheets/call";

/** Both ways in JSON, since google.script.run refuses some values and changes others. */
export function answerSidebar(method: RemoteMethod, args: string): string {
  const run = SPREADSHEET[method] as (...args: unknown[]) => unknown;
  return JSON.stringify({ result: run(...(JSON.parse(args) as unknown[])) });
}
