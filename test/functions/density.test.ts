import { evaluate, expectWithin, row } from "../support/formulas";

describe("VOL.DENSITY", () => {
  test.each([60, 95, 102, 150])("is lognormal under a flat vol, at %d", (spot) => {
    const deviation = 0.25 * Math.sqrt(2);
    const z = (Math.log(spot / 100) - 0.02 * 2) / deviation + deviation / 2;
    const lognormal = Math.exp((-z * z) / 2) / (spot * deviation * Math.sqrt(2 * Math.PI));
    expectWithin(evaluate(`VOL.DENSITY(MARKET.CREATE(100, 25%, 3%, 1%), ${spot}, 2)`) / lognormal, 1, 2e-4);
  });

  test.each([
    "MODEL.SVI(MARKET.CREATE(100, , 3%), {1,0.02,0.05,-0.4,0.1,0.3})",
    "MODEL.HESTON(MARKET.CREATE(100, , 3%), 0.04, 2, 0.04, 0.3, -0.6)",
  ])("adds up to one, with the forward as its mean, under %s", (market) => {
    const spots = Array.from({ length: 400 }, (_, i) => i + 1);
    const densities = row(`VOL.DENSITY(${market}, spots, 1)`, { spots: [spots] }).map(Number);
    const moment = (power: number) => densities.reduce((sum, density, i) => sum + density * spots[i] ** power, 0);
    expectWithin(moment(0), 1, 5e-4);
    expectWithin(moment(1), 100 * Math.exp(0.03), 0.05);
  });
});

test("VOL.STATED gives what a table's title says, and leaves the rest blank", () => {
  const quotes = '"expiry","strike","vol";"6M",90,0.24;"6M",110,0.195';
  expect(evaluate(`VOL.STATED({"Spot: 101.5","As of 2026-03-16","";${quotes}})`)).toEqual([
    ["spot", 101.5],
    ["valuationDate", "2026-03-16"],
    ["name", ""],
  ]);
  expect(row(`VOL.STATED({${quotes}})`)).toEqual(["spot", "", "valuationDate", "", "name", ""]);
});
