import { CATALOGUE } from "../../functions/catalogue/index";
import { runJob } from "../../functions/job";
import { evaluate, messageOf } from "../support/formulas";

test.each(CATALOGUE.map(({ name, example }) => [name, example]))(
  "the example of %s calls it and gives a value",
  (name, example) => {
    expect(example).toContain(`${name}(`);
    expect([evaluate(example)].flat(2).some((cell) => cell !== "")).toBe(true);
  },
);

test("the workbook's defaults apply under a call's own settings and method", () => {
  const market = evaluate("MARKET.CREATE(100, 0.2)");
  const defaults = { common: { method: "fd" }, fd: { spaceSteps: 50, timeSteps: 30 } };
  const method = (settings: string | null) =>
    runJob({ name: "VANILLA.PRICE", args: [market, "call", 100, 1, null, "method", settings], defaults });
  expect(method(null)).toEqual({ value: expect.stringMatching(/^fd.* 50 x 30$/) });
  expect(method("timeSteps=40")).toEqual({ value: expect.stringMatching(/ 50 x 40$/) });
  expect(method("method=analytic")).toEqual({ value: expect.stringMatching(/^analytic/) });
  expect(messageOf('ACCUMULATOR.FD(market, 90, 105, 1, 1, 2, , , "method=mc")', { market })).toMatch(/always uses fd/);
});

describe("formulas", () => {
  test.each([
    ["=-2^2 + 50% * 3", 5.5],
    ['"a" & 1 & "b""c"', 'a1b"c'],
    [
      "{1,-2;3,5%} * 2",
      [
        [2, -4],
        [6, 0.1],
      ],
    ],
    ["INDEX(TRANSPOSE({1,2;3,4}), 1, 2)", 3],
    ["date(2010, 3, 1)", 40238],
  ])("%s", (formula, value) => expect(evaluate(formula)).toEqual(value));

  test.each([
    ["VANILA.PRICE(1)", /Did you mean VANILLA.PRICE/],
    ["MARKET.CREATE(100", /cannot be read/],
    ["MARKET.CREATE(spot)", /--range/],
    ["MARKET.DESCRIBE(1, 2)", /at most 1/],
    ["1/0", /finite/],
  ])("refuses %s", (formula, message) => expect(messageOf(formula)).toMatch(message));
});
