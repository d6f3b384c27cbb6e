import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export const ROOT = path.resolve(__dirname, "../..");

/** `file` is from the checkout's root, or absolute. */
export const readText = (file: string) => fs.readFileSync(path.resolve(ROOT, file), "utf8");

/** Gives paths in a folder that goes when the tests round this call have run. */
export function scratchFolder() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "volcell-"));
  afterAll(() => fs.rmSync(folder, { recursive: true }));
  return (name = "") => path.join(folder, name);
}
