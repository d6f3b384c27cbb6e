import { evaluate, expectWithin, messageOf, row } from "../support/formulas";
import { SKEWED, SKEWED_WITH_DIVIDENDS } from "../support/markets";

test("Black-Scholes and its Greeks, as in Hull's Options, Futures and Other Derivatives", () => {
  const all = Object.fromEntries(evaluate('VANILLA.PRICE(MARKET.CREATE(49, 0.2, 0.05), "call", 50, 0.3846, , "all")'));
  const published = { price: 2.4, delta: 0.522, gamma: 0.066, vega: 0.121, rho: 0.089, theta: -0.012 };
  for (const [name, value] of Object.entries(published)) expectWithin(all[name], value, 0.00051);
});

test.each([
  [50, 34.19664044],
  [110, 17.47762235],
  [150, 11.49435473],
])(
  "seven cash dividends, strike %d, as in Healy's Applied Quantitative Finance for Equity Derivatives",
  (strike, value) => {
    const market = "MARKET.CREATE(100, 0.25, 0.06, 0, , {0.9,6;1.9,6.5;2.9,7;3.9,7.5;4.9,8;5.9,8;6.9,8})";
    expectWithin(evaluate(`VANILLA.PRICE(${market}, "call", ${strike}, 7, , , "method=fd")`), value, 1e-4 * value);
  },
);

describe.each([
  ["curves", "MARKET.CREATE(100, {0.2,0.4;1,0.3}, {0.3,-0.01;1,0.04}, 0.02, , {0.4,0,0.03})"],
  ["the normal model", "MODEL.DISPLACED(MARKET.CREATE(100, 0.7, 0.04), 0)"],
  ["displaced diffusion", "MODEL.DISPLACED(MARKET.CREATE(100, 0.3, 0.04, 0.01), 0.25)"],
  ["local vol", SKEWED],
  ["local vol with cash dividends", SKEWED_WITH_DIVIDENDS],
  ["shifted local vol", `MARKET.SHIFT(${SKEWED}, "spot=-8%; vol=3%; rate=1%; days=20")`],
  ["shifted local vol with cash dividends", `MARKET.SHIFT(${SKEWED_WITH_DIVIDENDS}, "spot=5%; vol=-2%; days=80")`],
])("the grid meets the formula under %s", (_, formula) => {
  test.each([
    ["put", 75, 0.8],
    ["call", 110, 1.5],
    ["digital-call", 104, 0.3],
  ])("%s %d", (type, strike, expiry) => {
    const by = (method: string) =>
      row(
        `VANILLA.PRICE(${formula}, "${type}", ${strike}, ${expiry}, , "price, delta, gamma, vega, theta", "method=${method}")`,
      );
    const [exact, grid] = [by("analytic"), by("fd")];
    expectWithin(grid[0], exact[0], Math.max(1e-4 * exact[0], type === "digital-call" ? 1e-6 : 1e-4));
    for (let i = 1; i < exact.length; i++) expectWithin(grid[i], exact[i], 0.005 * Math.abs(exact[i]) + 2e-6);
  });
});

test("sticky local vol takes delta from the grid, and it lies beyond sticky strike's from sticky moneyness's", () => {
  const [held, strike, moneyness] = ["local-vol", "strike", "moneyness"].map((rule) =>
    evaluate(`VANILLA.PRICE(${SKEWED}, "call", 100, 0.1, , "delta", "sticky=${rule}")`),
  );
  // Derman's rule: near the money the three are about evenly spaced.
  expectWithin(strike - held, moneyness - strike, 0.05 * (moneyness - strike));
});

describe("an illegal local vol", () => {
  // Axel Vogt's slice, whose density is negative from 1.9 to 3.5 times the forward.
  const vogt = "MODEL.SVI(MARKET.CREATE(100), {1,-0.041,0.1331,0.306,0.3586,0.4153})";

  test("is an error where a trade can reach it", () => {
    expect(messageOf(`VANILLA.PRICE(${vogt}, "call", 150, 1, , , "method=fd")`)).toMatch(/butterfly arbitrage|explode/);
    const falling = "MODEL.SVI(MARKET.CREATE(100), {0.5,0.04,0,0,0,1;1,0.03,0,0,0,1})";
    expect(messageOf(`ACCUMULATOR.PRICE(${falling}, 90, 105, 1, 1, 2)`)).toMatch(/calendar arbitrage/);
  });

  test("is capped with a note where it is out of reach", () => {
    const crossingFarOut = "MODEL.SVI(MARKET.CREATE(100), {0.5,0.01,0.05,0,0,0.2;1,0.066,0.001,0,0,0.2})";
    expect(evaluate(`VANILLA.PRICE(${crossingFarOut}, "call", 100, 1, , "method", "method=fd")`)).toMatch(
      /capped beyond 4/,
    );
  });
});
