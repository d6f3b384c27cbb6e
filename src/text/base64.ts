import { toByteArray } from "base64-js";

/** Apps Script has no `atob`. */
export function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  return toByteArray(text) as Uint8Array<ArrayBuffer>;
}
