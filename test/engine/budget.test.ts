import { expectWork, withBudget } from "../../src/methods/budget";

const budget = { limit: "a minute", secondsLeft: () => 60 };

test("work is refused only past a host's limit, and only inside its call", () => {
  expect(() => withBudget(budget, () => expectWork(59, "paths"))).not.toThrow();
  expect(() => withBudget(budget, () => expectWork(61, "paths"))).toThrow(/more than a minute. Lower paths/);
  expect(() => expectWork(1e9, "paths")).not.toThrow();
});

test("a refusal fails the call even where it was caught", () => {
  const report = () => expect(() => expectWork(61, "paths")).toThrow();
  expect(() => withBudget(budget, report)).toThrow(/Lower paths/);
});
