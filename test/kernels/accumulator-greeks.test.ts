import { evaluate, expectWithin, row } from "../support/formulas";
import { SKEWED, SKEWED_WITH_DIVIDENDS } from "../support/markets";

const STICKY_RULES = ["strike", "moneyness", "local-vol"];

describe.each([
  ["flat vol", "MARKET.CREATE(100, 0.3, 0.04, 0.01)", ["strike"]],
  ["a term structure", "MARKET.CREATE(100, {0.1,0.35;1,0.28}, {0.1,0.02;1,0.05})", ["strike", "local-vol"]],
  ["displaced diffusion", "MODEL.DISPLACED(MARKET.CREATE(100, 0.3, 0.04), 0.3)", ["strike", "local-vol"]],
  ["local vol", SKEWED, STICKY_RULES],
  ["local vol with cash dividends", SKEWED_WITH_DIVIDENDS, STICKY_RULES],
])("Greeks equal full revaluations of shifted markets under %s", (_, formula, rules) => {
  test.each(rules)("sticky %s", (sticky) => {
    const market = evaluate(formula);
    const trade = '"90%", "106%", 0.3, 100, 2, "fixings=50; period=10"';
    const at = (shifts: string) =>
      evaluate(
        `ACCUMULATOR.PRICE(MARKET.SHIFT(market, "${shifts}; sticky=${sticky}"), ${trade}, , "accuracy=precise")`,
        { market },
      );
    const all = Object.fromEntries(
      evaluate(`ACCUMULATOR.PRICE(market, ${trade}, "all", "sticky=${sticky}")`, { market }),
    );
    const [base, up, down, volUp, volDown] = ["spot=0", "spot=0.4", "spot=-0.4", "vol=1%", "vol=-1%"].map(at);
    const cross = at("spot=0.4; vol=1%") - at("spot=0.4; vol=-1%") - at("spot=-0.4; vol=1%") + at("spot=-0.4; vol=-1%");
    const expected = {
      delta: (up - down) / 0.8,
      gamma: (up - 2 * base + down) / 0.16,
      vega: (volUp - volDown) / 2,
      volga: volUp - 2 * base + volDown,
      vanna: cross / 1.6,
      rho: at("rate=0.5%") - at("rate=-0.5%"),
      dividendRho: at("dividendYield=0.5%") - at("dividendYield=-0.5%"),
      theta: at("days=1") - base,
    };
    for (const [name, value] of Object.entries(expected)) {
      expectWithin(
        all[name],
        value,
        name === "volga" || name === "vanna" ? 0.02 * Math.abs(value) + 0.1 : 0.005 * Math.abs(value),
      );
    }
  });
});

test.each(STICKY_RULES)("gamma is smooth along a ladder through the strike and the knock-out, sticky %s", (sticky) => {
  const market = evaluate(SKEWED);
  const ladder = Array.from({ length: 61 }, (_, i) =>
    row(
      `ACCUMULATOR.PRICE(MARKET.SHIFT(market, "spot=${-8 + i / 4}%; sticky=${sticky}"), "95%", "103%", 0.2, 100, 2, , "delta, gamma", "sticky=${sticky}")`,
      { market },
    ),
  );
  const gammas = ladder.map(([, gamma]) => gamma);
  const largest = Math.max(...gammas.map(Math.abs));
  for (let i = 2; i < ladder.length - 2; i++) {
    const fourthDifference = gammas[i - 2] - 4 * gammas[i - 1] + 6 * gammas[i] - 4 * gammas[i + 1] + gammas[i + 2];
    expectWithin(fourthDifference, 0, 0.01 * largest);
    // Simpson's rule: gamma adds up to the change in delta.
    expectWithin(
      (ladder[i + 1][0] - ladder[i - 1][0]) / 0.5,
      (gammas[i - 1] + 4 * gammas[i] + gammas[i + 1]) / 6,
      0.003 * largest,
    );
  }
});

test.each([
  ["an ordinary day", "2026,3,17", "2026,3,18", 500, 600, 0],
  ["a weekend day", "2026,3,20", "2026,3,21", 500, 500, 0],
  ["a period's end, whose delivery counts", "2026,4,1", "2026,4,2", 500, 0, 600 * (100 - 90)],
])("theta takes the fixing of %s", (_, today, tomorrow, accrued, accruedTomorrow, delivered) => {
  const measure = (date: string, shares: number, name: string) =>
    evaluate(
      `ACCUMULATOR.PRICE(MARKET.CREATE(100, 0.3, 0.04, , DATE(${date})), 90, 106, DATE(2026,6,2), 100, 2, "start=2026-03-02; accrued=${shares}", "${name}", "accuracy=precise")`,
    );
  const expected = measure(tomorrow, accruedTomorrow, "price") + delivered - measure(today, accrued, "price");
  expectWithin(measure(today, accrued, "theta"), expected, 0.3);
});
