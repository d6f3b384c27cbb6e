import fs from "node:fs";
import path from "node:path";
import { referenceMarkdown } from "../../scripts/reference";
import { evaluate } from "../support/formulas";

const ROOT = path.resolve(__dirname, "../..");
const PAGES = [
  "README.md",
  ...fs
    .readdirSync(path.join(ROOT, "docs"), { recursive: true, encoding: "utf8" })
    .map((name) => path.join("docs", name)),
].filter((name) => name.endsWith(".md"));
const read = (name: string) => fs.readFileSync(path.join(ROOT, name), "utf8");

test("the reference page is the catalogue's: npm run docs writes it", () => {
  expect(read("docs/functions.md")).toBe(referenceMarkdown());
});

// The reference page's formulas are the catalogue's examples, which have their own test.
describe.each(PAGES.filter((name) => !name.endsWith("functions.md")))("%s", (name) => {
  test("has formulas that give values", () => {
    const quotes = read("examples/sx5e-2010-03-01.csv")
      .trim()
      .split("\n")
      .map((line) => line.split(","));
    const cells: Record<string, any> = { "Quotes!A1:C156": quotes };
    for (const [, cell = "", formula] of read(name).matchAll(/^ *(?:([A-Z]\d) +)?(=[A-Z_.]+\(.*)$/gm)) {
      cells[cell] = evaluate(formula, cells);
      expect([cells[cell]].flat(2).some((value) => value !== "")).toBe(true);
    }
  });

  test("links to files and headings that exist", () => {
    for (const [, file, heading] of read(name).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = read(file ? path.join(path.dirname(name), file) : name);
      const anchors = [...target.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replace(/ /g, "-"),
      );
      if (heading) expect(anchors).toContain(heading);
    }
  });
});
