import { type Job, prepareJob, runJob } from "../../functions/job";
import { performTask } from "../../functions/pool/perform";
import { evaluate, messageOf, row } from "../support/formulas";

const market = evaluate("MARKET.CREATE(100, 0.2, 0.05)");
const other = evaluate("MARKET.CREATE(50, 0.3)");
const column = (length: number, at: (row: number) => any) => Array.from({ length }, (_, i) => [at(i)]);
const accumulators = (strikes: any[][], measures = "price"): Job => ({
  name: "ACCUMULATOR.FD",
  args: [market, strikes, 105, "1M", 1, 2, null, measures, "accuracy=fast"],
});

test("columns of markets, strikes and expiries are one trade a row", () => {
  const ranges = { market, other, markets: [[market], [other]] };
  expect(evaluate('VANILLA.PRICE(markets, "put", {95;"110%"}, {1;0.5}, , "price, delta")', ranges)).toEqual([
    row('VANILLA.PRICE(market, "put", 95, 1, , "price, delta")', ranges),
    row('VANILLA.PRICE(other, "put", "110%", 0.5, , "price, delta")', ranges),
  ]);
});

test("all spills under a header, and a blank row stays blank", () => {
  const alone = evaluate('VANILLA.PRICE(market, "call", 90, 1, , "all")', { market });
  expect(evaluate('VANILLA.PRICE(market, "call", {0;90}, 1, , "all")', { market })).toEqual([
    alone.map(([label]: any) => label),
    alone.map(() => ""),
    alone.map(([, value]: any) => value),
  ]);
});

test("a bad row, columns of two lengths and too many rows are named", () => {
  const message = (rest: string) =>
    messageOf(`VANILLA.PRICE(market, "call", ${rest})`, { market, many: column(10_001, () => 100) });
  expect(message("{90;-1}, 1")).toMatch(/^Row 2: strike/);
  expect(message("{90;95;99}, {1;2}")).toMatch(/^expiry: .*3 rows as strike has/);
  expect(message("many, 1")).toMatch(/at most 10000 trades/);
});

describe("in parts", () => {
  test("only where that repays a worker", () => {
    const vanillas = (rows: number) => ({ name: "VANILLA.PRICE", args: [market, "call", column(rows, () => 100), 1] });
    const jobs = [vanillas(1), vanillas(200), vanillas(5000), accumulators(column(64, () => 90))];
    expect(jobs.map((job) => prepareJob(job).count() > 1)).toEqual([false, false, true, true]);
  });

  test.each([2, 7])("%i of them join to exactly the whole", (count) => {
    const strikes = column(20, (i) => (i % 9 ? 80 + i : null));
    const prepared = prepareJob(accumulators(strikes, "all"));
    const parts = Array.from({ length: count }, (_, index) => structuredClone(prepared.part(index, count)));
    expect(prepared.join(parts)).toEqual(prepared.whole());
  });

  test("a bad row keeps its number", () => {
    const job = accumulators(column(40, (i) => (i === 33 ? "ninety" : 90)));
    const outcome = runJob(job);
    expect(outcome).toMatchObject({ message: expect.stringMatching(/^Row 34: strike/) });
    expect(performTask({ job, step: { kind: "part", index: 3, count: 4 } })).toEqual({ kind: "done", outcome });
  });
});
