// What was released keeps working. The files in test/released only ever grow: `npm run surface` adds new facts.
import path from "node:path";
import { readTableFile } from "../../cli/table-file";
import { runJob } from "../../functions/job";
import { decodeSettings } from "../../functions/workbook-settings";
import { currentSurface, releasedSurface } from "../../scripts/surface";
import { readText } from "../support/files";
import { evaluate, expectWithin } from "../support/formulas";

const released = (name: string) => path.join(__dirname, "../released", name);
const MARKETS = JSON.parse(readText(released("markets.json")));
/** What the blotter's four underlyings were worth when it was stored. */
const TOTALS = [246442, -299899, 245361, -325749];

test("no function, argument, label, default, export or flag has gone, moved or changed", () => {
  const current = new Set(currentSurface());
  expect(releasedSurface().length).toBeGreaterThan(500);
  expect(releasedSurface().filter((fact) => !current.has(fact))).toEqual([]);
});

test.each(MARKETS.map((stored) => [stored.text.split(" |")[0], stored]))(
  "the stored market %s opens and prices as it did",
  (_, { text, formula, value, tolerance }: any) => {
    expectWithin(evaluate(formula, { market: text }), value, tolerance);
  },
);

test("stored workbook settings still apply", () => {
  const { defaults, problem } = decodeSettings(readText(released("settings.json")));
  const outcome = runJob({ name: "VANILLA.PRICE", args: [MARKETS[0].text, "call", 100, 1, null, "method"], defaults });
  expect([problem, outcome]).toEqual([undefined, { value: expect.stringMatching(/^fd, .*sinh grid 120 x 60/) }]);
});

test("a stored blotter opens whole", async () => {
  const trades = await readTableFile(released("blotter.csv"));
  const markets = readText(released("blotter-markets.txt"))
    .trim()
    .split("\n")
    .map((text) => [text]);
  const [header, ...rows] = evaluate('RISK.REPORT(trades, markets, "price")', { trades, markets });
  const [status, price] = ["status", "price"].map((name) => header.indexOf(name));
  expect(rows.filter((cells) => cells[status] === "error")).toEqual([]);
  TOTALS.forEach((total, i) => expectWithin(rows[40 + i][price], total, 1e-3 * Math.abs(total)));
});
