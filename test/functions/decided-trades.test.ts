import { prepareJob } from "../../functions/job";
import { evaluate, expectWithin } from "../support/formulas";

const FRIDAY = "MARKET.CREATE(100, 0.2, 5%, 0, DATE(2026,3,13))";
const YEARS_TO_SUNDAY = 2 / 365;

describe("a pool can size a trade with no dates left", () => {
  const vanilla = evaluate(`VANILLA.PRICE(${FRIDAY}, "call", 90, "2026-03-15")`);

  test.each([
    ["BARRIER.PRICE", ["down-out", 99, "monitoring=daily"], vanilla],
    ["LOOKBACK.PRICE", ["daily"], 10 * Math.exp(-0.05 * YEARS_TO_SUNDAY)],
  ])("%s", (name, rest, price) => {
    const job = (strikes: any) =>
      prepareJob({ name, args: [evaluate(FRIDAY), "call", strikes, "2026-03-15", ...rest] });
    expect(job(90).count()).toBe(1);
    expect(job(Array.from({ length: 40 }, () => [90])).count()).toBe(1);
    expectWithin(job(90).whole() as number, price, 1e-12);
  });
});
