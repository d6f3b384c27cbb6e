import { expectWithin, row } from "../support/formulas";
import { TWO_DATE_KINDS, twoDateTrade } from "../support/two-date-trades";

describe.each(TWO_DATE_KINDS)("a %s by quadrature, against nested integrals", (kind) => {
  function missesOf(count: number, withJumps: boolean) {
    return Array.from({ length: count }, (_, seed) => {
      const trade = twoDateTrade(kind, seed, withJumps);
      const [price, error] = row(`${trade.formula}, "price, error", "method=quad")`);
      return { miss: Math.abs(price - trade.price()), error };
    });
  }

  test("is within 1e-8 on seeded trades, and 95% of the time within twice its error", () => {
    const misses = missesOf(40, false);
    expect(Math.max(...misses.map(({ miss }) => miss))).toBeLessThan(1e-8);
    expect(misses.filter(({ miss, error }) => miss > 2 * error).length).toBeLessThanOrEqual(2);
  });

  test("is within 1e-8 under Merton's jumps", () => expectWithin(missesOf(1, true)[0].miss, 0, 1e-8));
});
