import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import ExcelJS from "exceljs";
import { isoDate } from "../../src/time/dates";
import { expectWithin } from "../support/formulas";
import { toCsv, trueForward, VOL_LAYOUTS } from "../support/quote-tables";

const ROOT = path.resolve(__dirname, "../..");
const folder = mkdtempSync(path.join(tmpdir(), "volcell-"));
const volcell = (...args: string[]) =>
  spawnSync(process.execPath, ["dist/cli/volcell.js", ...args], { cwd: ROOT, encoding: "utf8" });
const fitOf = (...args: string[]) => JSON.parse(volcell("calibrate", "--json", ...args).stdout);

afterAll(() => rmSync(folder, { recursive: true }));

test("a chain that states its spot and date needs no options", () => {
  const fit = fitOf("examples/chain.csv");
  expect(fit).toMatchObject({ spot: 2000, valuationDate: "2026-03-16", read: 66, used: 33, expiries: 3 });
  expect(fit.rmsVolError).toBeLessThan(5e-4);
  expect(fit.insideSpread).toBeGreaterThan(0.9);
});

test("prints the fit, and writes a market that eval reads", () => {
  const out = path.join(folder, "market.txt");
  const { status, stdout } = volcell("calibrate", "examples/chain.csv", "--fit", "andreasen-huge", "--out", out);
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/66 quotes read, 33 used[^]*2027-03-19 +2051\.\d+ +parity/),
  ]);
  expectWithin(Number(volcell("eval", "--range", `M=${out}`, "MARKET.FORWARD(M, 1)").stdout), trueForward(1), 0.2);
});

test("asks by option for what a file lacks", () => {
  const file = path.join(folder, "list.csv");
  writeFileSync(
    file,
    toCsv([
      ["strike", "vol"],
      [95, 21],
      [105, 19],
    ]),
  );
  expect(volcell("calibrate", file)).toMatchObject({ status: 1, stderr: expect.stringMatching(/^--spot:/) });
  expect(fitOf(file, "--spot", "100").message).toMatch(/^--expiry:/);
  expect(fitOf(file, "--spot", "100", "--expiry", "2026-06-19").message).toMatch(/^--date:/);
  expect(fitOf(file, "--spot", "100", "--expiry", "30").message).toMatch(/set --time-unit/);
  const fit = fitOf(file, "--spot", "100", "--expiry", "73", "--settings", "timeUnit=days", "--rate", "5%");
  expect(fit).toMatchObject({
    valuationDate: null,
    used: 2,
    byExpiry: [{ time: 0.2, forward: expect.closeTo(100 * Math.exp(0.01), 9) }],
  });
  expect(fit).not.toHaveProperty("insideSpread");
});

test("lists unrelated sheets, and reads the one named", async () => {
  const [file, book] = [path.join(folder, "book.xlsx"), new ExcelJS.Workbook()];
  book.addWorksheet("List").addRows(VOL_LAYOUTS.list(isoDate));
  book.addWorksheet("Matrix").addRows(VOL_LAYOUTS.matrix(isoDate).slice(0, 3));
  await book.xlsx.writeFile(file);
  const options = ["--spot", "2000", "--date", "2026-03-16"];
  expect(fitOf(file, ...options).message).toMatch(/"List", "Matrix", with --sheet/);
  expect(fitOf(file, ...options, "--sheet", "matrix").used).toBe(14);
  expect(volcell("eval", "--range", `Q=${file}#List`, "INDEX(Q, 2, 2)").stdout).toBe("1700\n");
});
