import { execFileSync } from "node:child_process";
import path from "node:path";
import { Worker } from "node:worker_threads";
import { isCancelled, isRefused, runMixedCalls } from "../../bench/mixed-calls";
import { createNodePool } from "../../cli/node-pool";
import { runJob } from "../../functions/job";
import { CANCELLED } from "../../functions/pool/pool";
import { evaluate } from "../support/formulas";

const CLI = path.resolve(__dirname, "../../dist/cli");
const market = evaluate("MARKET.CREATE(100, 0.2, 0.05)");
const accumulator = (strike: any) => ({ name: "ACCUMULATOR.FD", args: [market, strike, 105, "1M", 1, 2] });

const CRASH = 81;
const TRAP = 82;
/** The built worker, where one strike ends the thread and another makes the kernel read past its memory. */
const FAULTY_WORKER = `
  let strike;
  require("node:worker_threads").parentPort.on("message", ({ job }) => {
    strike = job?.args[1];
    if (strike === ${CRASH}) process.exit(3);
  });
  const { Instance } = WebAssembly;
  const faulty = (run) => (...args) => run(...(strike === ${TRAP} ? args.map(() => 2 ** 30) : args));
  WebAssembly.Instance = function (module) {
    const entries = Object.entries(new Instance(module).exports);
    return { exports: Object.fromEntries(entries.map(([name, it]) => [name, it.call ? faulty(it) : it])) };
  };
  require(${JSON.stringify(path.join(CLI, "worker.js"))});`;

function poolOf(size: number) {
  const threads: Worker[] = [];
  const pool = createNodePool({ size }, () => threads[threads.push(new Worker(FAULTY_WORKER, { eval: true })) - 1]);
  return { pool, threads };
}

test.each([
  ["crashed worker", CRASH, /stopped \(exit code 3\)/],
  ["trapped kernel", TRAP, /RuntimeError: memory access out of bounds/],
])("a %s fails that one call, and the next succeeds", async (_, strike, message) => {
  const { pool } = poolOf(1);
  const outcomes = await Promise.all([90, strike, 91].map((each) => pool.run(accumulator(each))));
  pool.close();
  expect(outcomes).toEqual([
    runJob(accumulator(90)),
    { error: "#VALUE!", message: expect.stringMatching(message) },
    runJob(accumulator(91)),
  ]);
});

test("10,000 calls with refusals and cancels each get their own outcome, and leave no thread behind", async () => {
  const { pool, threads } = poolOf(2);
  const wrong: number[] = [];
  let answered = 0;
  await runMixedCalls(pool, 0, 10_000, (outcome, call) => {
    answered++;
    const refusal = `strike: got ${-call};`;
    const isRight = isCancelled(call)
      ? outcome === CANCELLED
      : isRefused(call)
        ? "message" in outcome && outcome.message.startsWith(refusal)
        : "value" in outcome;
    if (!isRight) wrong.push(call);
  });
  expect([answered, wrong]).toEqual([10_000, []]);
  expect(threads.length).toBeGreaterThan(2);
  pool.close();
  // An ended thread's id is -1.
  await Promise.all(threads.map((thread) => thread.threadId < 0 || new Promise((done) => thread.once("exit", done))));
});

test("a large call gives the same on one worker, on three, and in volcell eval", async () => {
  const strikes = Array.from({ length: 64 }, (_, i) => [85 + i / 8]);
  const whole: any = runJob(accumulator(strikes));
  for (const size of [1, 3]) {
    const { pool, threads } = poolOf(size);
    expect(await pool.run(accumulator(strikes))).toEqual(whole);
    expect(threads).toHaveLength(size);
    pool.close();
  }
  const large = (column: any[]) =>
    `ACCUMULATOR.FD(MARKET.CREATE(100, 0.2, 0.05), {${column.join(";")}}, 105, "1M", 1, 2)`;
  const input = [`TRANSPOSE(${large(strikes)}) + 0 * INDEX(${large(strikes)}, 1)`, large([...strikes, -1])].join("\n");
  const lines = execFileSync(process.execPath, [path.join(CLI, "volcell.js"), "eval", "--json"], { input });
  expect(JSON.parse(`[${String(lines).trim().replace("\n", ",")}]`)).toEqual([
    { value: [whole.value.flat()], ms: expect.any(Number) },
    { error: "#VALUE!", message: expect.stringMatching(/^Row 65: strike/) },
  ]);
});
