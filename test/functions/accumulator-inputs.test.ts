import { evaluate, expectWithin, messageOf, row } from "../support/formulas";

const dated = (date: string, spot = 100) => `MARKET.CREATE(${spot}, 0.3, 0.04, , DATE(${date}))`;

describe("the schedule", () => {
  test("ends each period on the first fixing on or after its tenor, and settles in business days", () => {
    expect(
      evaluate(`ACCUMULATOR.SCHEDULE(${dated("2026,3,3")}, DATE(2026,5,20), "lag=2; holidays=2026-04-03,2026-04-06")`),
    ).toEqual([
      ["period", "first fixing", "last fixing", "fixings", "settlement"],
      [1, "2026-03-04", "2026-04-07", 23, "2026-04-09"],
      [2, "2026-04-08", "2026-05-04", 19, "2026-05-06"],
      [3, "2026-05-05", "2026-05-20", 12, "2026-05-22"],
    ]);
  });

  test("has 252 fixings a year with no valuation date", () => {
    const periods = evaluate('ACCUMULATOR.SCHEDULE(MARKET.CREATE(100), "1Y")').slice(1);
    expect(periods.map((period) => period[3])).toEqual(Array(12).fill(21));
  });

  test("takes listed fixings and period ends", () => {
    const terms = '"fixings=2026-03-10,2026-03-17,24-Mar-2026,2026-03-31; period=2026-03-15"';
    expect(evaluate(`DECUMULATOR.SCHEDULE(${dated("2026,3,3")}, DATE(2026,3,31), ${terms})`).slice(1)).toEqual([
      [1, "2026-03-10", "2026-03-17", 2, "2026-03-17"],
      [2, "2026-03-24", "2026-03-31", 2, "2026-03-31"],
    ]);
  });
});

describe("a running trade", () => {
  const price = (terms: string, measures = "price", date = "2026,3,10") =>
    evaluate(
      `ACCUMULATOR.PRICE(${dated(date)}, 95, 105, DATE(2026,3,31), 10, 2, "start=2026-03-02; period=4; ${terms}", "${measures}")`,
    );

  test("works out its shares from past closes", () => {
    // Four fixings deliver 60 shares; the next two accrue 30.
    expect(price("closes=100,95,94,101,90,99; maxShares=200")).toBe(price("accrued=30; delivered=60; maxShares=200"));
  });

  test("that has knocked out is worth the shares that await delivery", () => {
    const [[value, delta, knocks, shares]] = price(
      "closes=100,95,94,101,90,105; knockOutLag=3",
      "price, delta, knockProbability, expectedShares",
    );
    expectWithin(value, 20 * (100 - 95 * Math.exp((-0.04 * 3) / 365)), 1e-9);
    expectWithin(delta, 20, 1e-9);
    expect([knocks, shares]).toEqual([1, 20]);
    expect(price("closes=100,106")).toBe(0);
  });

  test("on its expiry date is worth its last delivery", () => {
    expect(price("accrued=10", "price", "2026,3,31")).toBe(50);
    expect(evaluate(`ACCUMULATOR.PRICE(${dated("2026,3,31")}, 95, 105, DATE(2026,3,31), 10, 2, "accrued=10")`)).toBe(
      50,
    );
  });

  test("counts its guarantee from the start", () => {
    expect(price("accrued=0; guaranteed=6")).toBe(price("accrued=0"));
    expect(price("accrued=0; guaranteed=9")).toBe(price("accrued=0; guaranteed=2026-03-13"));
    expect(price("accrued=0; guaranteed=9")).toBeGreaterThan(price("accrued=0"));
  });
});

describe("cells", () => {
  const market = "MARKET.CREATE(200, 0.3)";
  const plain = evaluate(
    `ACCUMULATOR.PRICE(${market}, 180, 210, 0.25, 10, 2, "fixings=20; period=5; settleAt=period-end")`,
  );

  test("percentages, tenors, any letter case and a range of terms with blanks as 0 read alike", () => {
    const terms = [
      ["Fixings", 20, 0],
      [0, 0, 0],
      ["PERIOD", 5, null],
      ["Settle at", " Period End", 0],
      ["maxShares", 0, 0],
      ["start", 0, 0],
      ["guaranteed", 0, 0],
    ];
    expect(evaluate(`ACCUMULATOR.PRICE(${market}, "90%", "105%", "3M", 10, 2, terms, 0, 0)`, { terms })).toBe(plain);
    expect(
      evaluate(
        `ACCUMULATOR.PRICE(${market}, "60%", "70%", "3M", 10, 2, "reference=300; fixings=20; period=5; settle-at=period-end")`,
      ),
    ).toBe(plain);
  });

  test("all spills the contract's measures in its order", () => {
    expect(
      evaluate(`ACCUMULATOR.PRICE(${market}, 180, 210, 0.1, 10, 2, , "all")`)
        .map(([label]) => label)
        .join(" "),
    ).toBe(
      "price error delta gamma vega rho dividendRho theta vanna volga knockProbability expectedLife expectedShares method",
    );
    expect(
      row(`ACCUMULATOR.PRICE(${market}, 180, 210, 0.1, 10, 2, , "method, price")`).map((cell) => typeof cell),
    ).toEqual(["string", "number"]);
  });

  test.each([
    ["0.9, 210, 1, 10, 2", /^strike: got 0.9;.*"90%"/],
    ["180, 0, 1, 10, 2", /^knockOut: got 0/],
    ["180, 170, 1, 10, 2", /^knockOut:.*above the strike/],
    ["180, 210, 0, 10, 2", /^expiry: got 0/],
    ["180, 210, -1, 10, 2", /^expiry:.*past/],
    ["180, 210, 1, 0, 2", /^shares: got 0/],
    ["180, 210, 1, 10", /^gearing: got nothing/],
    ['180, 210, 1, 10, 2, "garanteed=20"', /Did you mean "guaranteed"/],
    ['180, 210, 1, 10, 2, "guaranteed=300"', /^guaranteed: got "300"/],
    ['180, 210, 1, 10, 2, "lag=1; lag=2"', /lag only once/],
    ['180, 210, 1, 10, 2, "lag=1.5"', /^lag:.*whole/],
    ['180, 210, 1, 10, 2, "settleAt=later"', /^settleAt:.*knock-out or period-end/],
    ['180, 210, 1, 10, 2, "fixings=15000"', /^fixings:.*10000/],
    ['180, 210, 1, 10, 2, "fixings=0.5,1.5"', /^fixings:.*up to the expiry/],
    ['180, 210, 1, 10, 2, "start=-0.1"', /accrued.*closes/],
    ['180, 210, 1, 10, 2, "start=-0.1; closes=200"', /^closes: got 1;.*25 past fixings/],
    ['180, 210, 1, 10, 2, "accrued=50; maxShares=40"', /maxShares/],
    ['180, 210, 1, 10, 2, , "detla"', /Did you mean "delta"/],
    ['180, 210, 1, 10, 2, , , "spaceSteps=100; timeSteps=100"', /^timeSteps:.*252/],
    ['180, 210, 1, 10, 2, , , "spaceSteps=1000000"', /^spaceSteps:.*20000/],
    ['180, 210, 1, 10, 2, , , "spaceSteps=20000; timeSteps=200000"', /^spaceSteps, timeSteps/],
    ['180, 210, 1, 10, 2, , , "method=analytic"', /^method: analytic cannot.*fd/],
  ])("refuses %s", (rest, message) => {
    expect(messageOf(`ACCUMULATOR.PRICE(${market}, ${rest})`)).toMatch(message);
  });
});
