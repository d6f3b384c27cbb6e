import fs from "node:fs";
import path from "node:path";
import { readText, ROOT } from "./files";

export const DOC_PAGES = [
  "README.md",
  "examples/README.md",
  ...fs
    .readdirSync(path.join(ROOT, "docs"), { recursive: true, encoding: "utf8" })
    .map((name) => path.join("docs", name)),
].filter((name) => name.endsWith(".md"));

/** Each match in each page: the page, then the pattern's groups. */
export function foundInDocs(pattern: RegExp, pages = DOC_PAGES): string[][] {
  return pages.flatMap((page) => [...readText(page).matchAll(pattern)].map(([, ...groups]) => [page, ...groups]));
}
