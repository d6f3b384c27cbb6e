// The workbook interface as the sidebar has it: each method is one call through google.script.run.
import type { Workbook } from "../workbook";
import { type RemoteMethod, type RemoteWorkbook, SETTINGS_NAME } from "./protocol";

interface ScriptRunner {
  withSuccessHandler(handler: (reply: string) => void): ScriptRunner;
  withFailureHandler(handler: (error: Error) => void): ScriptRunner;
  volcellWorkbook(method: RemoteMethod, args: string): void;
}

declare const google: { readonly script: { readonly run: ScriptRunner } };

const POLL_MS = 1500;

function remote<Method extends RemoteMethod>(
  method: Method,
): (...args: Parameters<RemoteWorkbook[Method]>) => Promise<ReturnType<RemoteWorkbook[Method]>> {
  return async (...args) => {
    const reply = await new Promise<string>((resolve, reject) =>
      google.script.run
        .withSuccessHandler(resolve)
        .withFailureHandler(({ message }) => reject(new Error(message)))
        .volcellWorkbook(method, JSON.stringify(args)),
    );
    return (JSON.parse(reply) as { result: ReturnType<RemoteWorkbook[Method]> }).result;
  };
}

const selection = remote("selection");

/** Sheets tells a sidebar nothing, so this asks: one question at a time, and none while the tab is hidden. */
function watchSelection(listener: () => void): () => void {
  let isWatching = true;
  void (async () => {
    let last: string | undefined;
    while (isWatching) {
      const now = document.hidden ? last : await selection().then(JSON.stringify, () => last);
      if (isWatching && now !== last) listener();
      last = now;
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }
  })();
  return () => void (isWatching = false);
}

export const SHEETS_WORKBOOK: Workbook = {
  dialect: { underscores: true, settingsName: SETTINGS_NAME },
  selection,
  watchSelection,
  read: remote("read"),
  findName: remote("findName"),
  write: remote("write"),
  sheetNames: remote("sheetNames"),
  addSheet: remote("addSheet"),
  loadSettings: remote("loadSettings"),
  saveSettings: remote("saveSettings"),
};
