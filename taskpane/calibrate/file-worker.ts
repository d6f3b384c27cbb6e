import { messageOf } from "../ui/format";
import type { FileReader } from "../workbook";
import { readQuoteFile } from "./quote-file";

self.onmessage = ({ data: [name, bytes, options] }: MessageEvent<Parameters<FileReader>>) =>
  readQuoteFile(name, bytes, options).then(
    (file) => postMessage({ file }),
    (error: unknown) => postMessage({ message: messageOf(error) }),
  );
