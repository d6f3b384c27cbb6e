import { spawnSync, type SpawnSyncOptions } from "node:child_process";
import path from "node:path";
import { ROOT } from "./files";

export const CLI = path.join(ROOT, "dist/cli/volcell.js");

export const node = (args: string[], options: SpawnSyncOptions = {}) =>
  spawnSync(process.execPath, args, { cwd: ROOT, ...options, encoding: "utf8" });

/** The built command line. */
export const volcell = (args: string[], options: SpawnSyncOptions = {}) => node([CLI, ...args], options);
