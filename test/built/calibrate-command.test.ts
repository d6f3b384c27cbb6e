import { copyFileSync, writeFileSync } from "node:fs";
import ExcelJS from "exceljs";
import { decodeMarket } from "../../src/market/text";
import { isoDate } from "../../src/time/dates";
import { volcell } from "../support/command-line";
import { readText, scratchFolder } from "../support/files";
import { expectWithin } from "../support/formulas";
import { toCsv, trueForward, VOL_LAYOUTS } from "../support/quote-tables";

const scratch = scratchFolder();
const fitOf = (...args: string[]) => JSON.parse(volcell(["calibrate", "--json", ...args]).stdout);

test("a chain that states its spot and date needs no options", () => {
  const fit = fitOf("examples/chain.csv");
  expect(fit).toMatchObject({ spot: 2000, valuationDate: "2026-03-16", read: 66, used: 33, expiries: 3 });
  expect(fit.rmsVolError).toBeLessThan(5e-4);
  expect(fit.insideSpread).toBeGreaterThan(0.9);
});

test("prints the fit, and writes a market that eval reads", () => {
  const out = scratch("market.txt");
  const { status, stdout } = volcell(["calibrate", "examples/chain.csv", "--fit", "andreasen-huge", "--out", out]);
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/66 quotes read, 33 used[^]*2027-03-19 +2051\.\d+ +parity/),
  ]);
  expectWithin(Number(volcell(["eval", "--range", `M=${out}`, "MARKET.FORWARD(M, 1)"]).stdout), trueForward(1), 0.2);
});

test("asks by option for what a file lacks", () => {
  const file = scratch("list.csv");
  writeFileSync(
    file,
    toCsv([
      ["strike", "vol"],
      [95, 21],
      [105, 19],
    ]),
  );
  expect(volcell(["calibrate", file])).toMatchObject({ status: 1, stderr: expect.stringMatching(/^--spot:/) });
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
  const [file, book] = [scratch("book.xlsx"), new ExcelJS.Workbook()];
  book.addWorksheet("List").addRows(VOL_LAYOUTS.list(isoDate));
  book.addWorksheet("Matrix").addRows(VOL_LAYOUTS.matrix(isoDate).slice(0, 3));
  await book.xlsx.writeFile(file);
  const options = ["--spot", "2000", "--date", "2026-03-16"];
  expect(fitOf(file, ...options).message).toMatch(/"List", "Matrix", with --sheet/);
  expect(fitOf(file, ...options, "--sheet", "matrix").used).toBe(14);
  expect(volcell(["eval", "--range", `Q=${file}#List`, "INDEX(Q, 2, 2)"]).stdout).toBe("1700\n");
});

test("never writes over its quotes", () => {
  const file = scratch("chain.csv");
  copyFileSync("examples/chain.csv", file);
  expect(fitOf(file, "--out", file).message).toMatch(/^--out:.*one of the inputs/);
  expect(readText(file)).toBe(readText("examples/chain.csv"));
});

test("--decimal holds for the dividends' file too", () => {
  writeFileSync(scratch("dividends.csv"), "date;cash\n2026-05-15;1,250");
  writeFileSync(scratch("vols.csv"), "expiry;strike;vol\n1Y;95;0,21\n1Y;105;0,19");
  const options = [
    scratch("vols.csv"),
    "--spot",
    "100",
    "--date",
    "2026-03-16",
    "--dividends",
    scratch("dividends.csv"),
  ];
  expect(fitOf(...options).message).toMatch(/--decimal/);
  expect(decodeMarket(fitOf(...options, "--decimal", "comma").market).dividends[0][1]).toBe(1.25);
});
