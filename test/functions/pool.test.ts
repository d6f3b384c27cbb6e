import type { Job } from "../../functions/job";
import type { Reply, Task, WorkerEvents } from "../../functions/pool/messages";
import { CANCELLED, createPool, type PoolOptions } from "../../functions/pool/pool";

/** A worker that answers only when the test says so. */
class ScriptedWorker {
  task?: Task;
  isEnded = false;
  constructor(readonly events: WorkerEvents) {}
  post = (task: Task) => void (this.task = task);
  end = () => void (this.isEnded = true);
  async reply(reply: Reply) {
    this.task = undefined;
    this.events.onReply(reply);
    await jest.advanceTimersByTimeAsync(0);
  }
  give = (value: any) => this.reply({ kind: "done", outcome: { value } });
}

function scripted(options: Partial<PoolOptions> = {}) {
  const workers: ScriptedWorker[] = [];
  const spawn = (events: WorkerEvents) => workers[workers.push(new ScriptedWorker(events)) - 1];
  const tasks = () => workers.filter((worker) => !worker.isEnded && worker.task).map(({ task }) => task!);
  return { pool: createPool({ spawn, size: 1, ...options }), workers, tasks };
}

const job = (...args: any[]): Job => ({ name: "F", args });
const failure = (message: string) => ({ error: "#VALUE!" as const, message });
const aSecond = () => jest.advanceTimersByTimeAsync(1000);

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

test("workers start when needed, up to the pool's size, and take calls in order", async () => {
  const { pool, workers, tasks } = scripted({ size: 2 });
  expect(workers).toEqual([]);
  const outcomes = [1, 2, 3].map((n) => pool.run(job(n)));
  expect(tasks().map((task) => task.job?.args)).toEqual([[1], [2]]);
  await workers[1].give("b");
  await workers[1].give("c");
  await workers[0].give("a");
  expect(await Promise.all(outcomes)).toEqual([{ value: "a" }, { value: "b" }, { value: "c" }]);
});

describe("the cache", () => {
  test("answers equal arguments, and tells apart those that only look alike, and other defaults", async () => {
    const { pool, workers } = scripted();
    const jobs = () => [job([[1]]), job([["1"]]), job(null), job(NaN), { ...job(null), defaults: { fd: { a: 1 } } }];
    const first = jobs().map((each) => pool.run(each));
    for (let i = 0; i < first.length; i++) await workers[0].give(i);
    expect(await Promise.all(jobs().map((each) => pool.run(each)))).toEqual(
      [0, 1, 2, 3, 4].map((value) => ({ value })),
    );
  });

  test("forgets the least recently used past its bound", async () => {
    const { pool, workers, tasks } = scripted({ cacheCharacters: 2500 });
    for (const n of [1, 2, 3]) {
      void pool.run(job(n));
      await workers[0].give("x".repeat(1000));
    }
    for (const n of [3, 2, 1]) void pool.run(job(n));
    expect(tasks().map((task) => task.job?.args)).toEqual([[1]]);
  });
});

describe("a cancel", () => {
  test("leaves a shared job to its other users", async () => {
    const { pool, workers } = scripted();
    const leaver = new AbortController();
    const [left, stayed] = [pool.run(job(1), leaver), pool.run(job(1))];
    leaver.abort();
    expect(await left).toBe(CANCELLED);
    await aSecond();
    await workers[0].give(5);
    expect(await stayed).toEqual({ value: 5 });
    expect(workers).toHaveLength(1);
  });

  test("that comes just before the same call again loses no work", async () => {
    const { pool, workers } = scripted();
    const first = new AbortController();
    void pool.run(job(1), first);
    first.abort();
    await jest.advanceTimersByTimeAsync(1);
    const again = pool.run(job(1));
    await aSecond();
    await workers[0].give(5);
    expect(await again).toEqual({ value: 5 });
  });

  test("of many calls ends the one busy worker, and starts none of the waiting ones", async () => {
    const { pool, workers } = scripted();
    const controllers = Array.from({ length: 100 }, () => new AbortController());
    controllers.forEach((controller, i) => void pool.run(job(i), controller));
    for (const controller of controllers) controller.abort();
    await aSecond();
    expect(workers.map(({ isEnded }) => isEnded)).toEqual([true]);
    const repeated = pool.run(job(0));
    await workers[1].give(5);
    expect(await repeated).toEqual({ value: 5 });
  });

  test("before the call starts no worker", async () => {
    const { pool, workers } = scripted();
    expect(await pool.run(job(1), { signal: AbortSignal.abort() })).toBe(CANCELLED);
    expect(workers).toEqual([]);
  });
});

test.each([
  ["crashed worker", (worker: ScriptedWorker) => worker.events.onCrash("out of memory"), /out of memory/],
  ["trapped kernel", (worker: ScriptedWorker) => worker.reply({ kind: "broken", outcome: failure("trap") }), /trap/],
])("a %s fails that call only, is replaced, and is not remembered", async (_, fail, message) => {
  const { pool, workers } = scripted();
  const [failed, next] = [pool.run(job(1)), pool.run(job(2))];
  await fail(workers[0]);
  expect(await failed).toEqual({ error: "#VALUE!", message: expect.stringMatching(message) });
  expect(workers[0].isEnded).toBe(true);
  workers[0].events.onCrash("the exit that follows");
  const retried = pool.run(job(1));
  await workers[1].give("next");
  await workers[1].give("retried");
  expect([await next, await retried]).toEqual([{ value: "next" }, { value: "retried" }]);
});

test("where no worker can start, every call says so", async () => {
  const spawn = () => {
    throw new Error("blocked");
  };
  const pool = createPool({ spawn, size: 2 });
  const outcomes = await Promise.all(Array.from({ length: 5000 }, (_, i) => pool.run(job(i))));
  expect(outcomes.every((outcome) => "error" in outcome && outcome.message.includes("blocked"))).toBe(true);
});

describe("a large call", () => {
  test("is joined in order, with progress, while single calls go ahead of its parts", async () => {
    const { pool, workers } = scripted({ size: 2 });
    const onProgress = jest.fn();
    const large = pool.run(job("large"), { onProgress });
    await workers[0].reply({ kind: "split", count: 3 });
    expect(workers.map(({ task }) => task?.job?.args)).toEqual([undefined, ["large"]]);
    const singles = [pool.run(job(1)), pool.run(job(2))];
    expect(workers[2].task?.job?.args).toEqual([1]);
    await workers[2].give(1);
    await workers[2].give(2);
    expect(await Promise.all(singles)).toEqual([{ value: 1 }, { value: 2 }]);
    expect(workers[2].task).toBeUndefined();
    await workers[1].reply({ kind: "part", part: "b" });
    await workers[1].reply({ kind: "part", part: "c" });
    await workers[0].reply({ kind: "part", part: "a" });
    expect(workers[0].task?.step).toEqual({ kind: "join", parts: ["a", "b", "c"] });
    await workers[0].give("abc");
    expect(await large).toEqual({ value: "abc" });
    expect(onProgress.mock.calls).toEqual([1, 2, 3].map((done) => [done, 3]));
  });

  test("shows its earliest part's error, whichever came first, and stops the rest", async () => {
    const { pool, workers, tasks } = scripted({ size: 2 });
    const large = pool.run(job("large"));
    await workers[0].reply({ kind: "split", count: 9 });
    await workers[1].reply({ kind: "done", outcome: failure("second") });
    await workers[0].reply({ kind: "done", outcome: failure("first") });
    expect(await large).toEqual(failure("first"));
    await aSecond();
    expect(tasks()).toEqual([]);
  });
});

test("closing ends the workers and cancels what is unfinished", async () => {
  const { pool, workers } = scripted();
  const outcomes = [pool.run(job(1)), pool.run(job(2))];
  pool.close();
  expect(await Promise.all(outcomes)).toEqual([CANCELLED, CANCELLED]);
  expect(workers.map(({ isEnded }) => isEnded)).toEqual([true]);
});
