// The file that --out names.
import { access, constants } from "node:fs/promises";
import path from "node:path";
import { refuse } from "../src/text/errors";
import { splitSheet } from "./table-file";

export function refuseUnwritable(out: string, error: Error): never {
  return refuse("--out", out, `it cannot be written (${error.message})`);
}

/** Before the work, so that a slip costs neither the wait nor an input. */
export async function checkOutFile(out: string, inputs: readonly (string | undefined)[]): Promise<void> {
  if (inputs.some((input) => input && path.resolve(splitSheet(input).file) === path.resolve(out)))
    refuse("--out", out, "that is one of the inputs: use another name");
  await access(out, constants.W_OK)
    .catch(() => access(path.dirname(out), constants.W_OK))
    .catch((error: Error) => refuseUnwritable(out, error));
}
