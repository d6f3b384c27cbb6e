// The docs' command lines and scripts, and the Sheets checklist, against the built files.
import fs from "node:fs";
import path from "node:path";
import { evaluateFormula } from "../../functions/formula";
import { callCell } from "../support/apps-script";
import { node, volcell } from "../support/command-line";
import { foundInDocs } from "../support/docs";
import { readText, ROOT, scratchFolder } from "../support/files";

const scratch = scratchFolder();

// A user's folder, with the examples and the package.
beforeAll(() => {
  fs.cpSync(path.join(ROOT, "examples"), scratch("examples"), { recursive: true });
  for (const part of ["package.json", "dist/lib"])
    fs.cpSync(path.join(ROOT, part), scratch(`node_modules/volcell/${part}`), { recursive: true });
});

test.each(foundInDocs(/^ {4}npx volcell (.*)$/gm))("%s: volcell %s succeeds", (_, line) => {
  const args = [...line.matchAll(/'([^']*)'|\S+/g)].map(([word, quoted]) => quoted ?? word);
  expect(volcell(args, { cwd: scratch() })).toMatchObject({ status: 0, stdout: expect.stringMatching(/\d/) });
});

test.each(foundInDocs(/^```js\n([^]*?)^```/gm))("the script in %s prints what its comments say", (_, script) => {
  fs.writeFileSync(scratch("example.mjs"), script);
  const printed = [...script.matchAll(/^console\.log.*\/\/ (.*)$/gm)].map(([, text]) => `${text}\n`);
  expect(node([scratch("example.mjs")])).toMatchObject({ status: 0, stdout: printed.join("") });
});

test("the Sheets checklist's formulas do what it says", () => {
  const sheet = { spreadsheet: { getSpreadsheetTimeZone: () => "Asia/Tokyo" } };
  const ranges: Record<string, any> = {};
  const outcomes = [...readText("docs/sheets.md").matchAll(/`(=[A-Z_]+\([^`]*\))`/g)].map(([, formula]) => {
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
