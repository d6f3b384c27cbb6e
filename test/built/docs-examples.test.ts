// The docs' command lines, and the Sheets checklist, against the built files.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { evaluateFormula } from "../../functions/formula";
import { callCell } from "../support/apps-script";

const ROOT = path.resolve(__dirname, "../..");
const read = (page: string) => fs.readFileSync(path.join(ROOT, "docs", page), "utf8");

test.each(["command-line.md", "quotes.md"])("the command lines of %s succeed", (page) => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "volcell-docs-"));
  fs.cpSync(path.join(ROOT, "examples"), path.join(folder, "examples"), { recursive: true });
  const lines = [...read(page).matchAll(/^ {4}npx volcell (.*)$/gm)].map(([, line]) => line);
  expect(lines.length).toBeGreaterThan(0);
  for (const line of lines) {
    const args = [...line.matchAll(/'([^']*)'|\S+/g)].map(([word, quoted]) => quoted ?? word);
    const run = spawnSync(process.execPath, [path.join(ROOT, "dist/cli/volcell.js"), ...args], {
      cwd: folder,
      encoding: "utf8",
    });
    expect(run).toMatchObject({ status: 0, stdout: expect.stringMatching(/\d/) });
  }
  fs.rmSync(folder, { recursive: true });
});

test("the Sheets checklist's formulas do what it says", () => {
  const sheet = { spreadsheet: { getSpreadsheetTimeZone: () => "Asia/Tokyo" } };
  const ranges: Record<string, any> = {};
  const outcomes = [...read("sheets.md").matchAll(/`(=[A-Z_]+\([^`]*\))`/g)].map(([, formula]) => {
    const call = ({ name, args }: any): any => callCell(sheet, name, ...args.map((value: any) => value ?? ""));
    const outcome: any = evaluateFormula(formula, { ranges, call });
    ranges.A1 ??= outcome.value;
    return outcome;
  });
  expect(outcomes).toMatchObject([
    { value: expect.stringContaining("2026-03-16") },
    { value: expect.closeTo(10.4506, 4) },
    { value: [[expect.closeTo(10.4506, 3), expect.stringMatching(/^fd/)]] },
    { message: expect.stringMatching(/^type/) },
    { value: Array(4).fill(expect.anything()) },
    { message: expect.stringMatching(/paths/) },
  ]);
});
