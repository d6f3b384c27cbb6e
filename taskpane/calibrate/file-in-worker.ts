import type { FileReader } from "../workbook";
import type { QuoteFile } from "./quote-file";

/** For pages that are served with their scripts. A large workbook takes seconds to parse, which Excel would not wait for. */
export const readFileInWorker: FileReader = (name, bytes, options, signal) => {
  const worker = new Worker(/* webpackChunkName: "file-worker" */ new URL("./file-worker.ts", import.meta.url));
  return new Promise<QuoteFile>((resolve, reject) => {
    signal.addEventListener("abort", () => reject(new Error("Cancelled")));
    worker.onerror = ({ message }) =>
      reject(new Error(`${name} could not be read: ${message || "its reader did not load"}.`));
    worker.onmessage = ({ data }: MessageEvent<{ file?: QuoteFile; message?: string }>) =>
      data.file ? resolve(data.file) : reject(new Error(data.message));
    worker.postMessage([name, bytes, options]);
  }).finally(() => worker.terminate());
};
