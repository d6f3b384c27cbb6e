import { sum } from "../../src/math/lists";
import { Basis, FAMILIES, termsOf } from "../../src/methods/monte-carlo/lsm/basis";
import { estimateHolding, fitPolicy } from "../../src/methods/monte-carlo/lsm/policy";
import { PathMemory } from "../../src/methods/monte-carlo/memory";
import { expectWithin, row } from "../support/formulas";
import { expectSampled } from "../support/sampling";

const PUT = 'BERMUDAN.PRICE(MARKET.CREATE(36, 0.2, 6%), "put", 40, 1, 10, ';

test("far out of the money, it trains on enough paths that the rule's loss stays within the error", () => {
  const trade = 'BERMUDAN.PRICE(MARKET.CREATE(100, 28%, 0, 3.3%), "call", 240, 6, 12, , "price, error"';
  const [exact] = row(`${trade}, "method=quad")`);
  const misses = [1, 2, 3, 4].map((seed) => {
    const [price, error] = row(`${trade}, "method=lsm; seed=${seed}")`);
    return (exact - price) / error;
  });
  expect(misses.reduce((sum, miss) => sum + miss) / misses.length).toBeLessThan(1.5);
});

test("Longstaff and Schwartz's eight paths give 0.1144", () => {
  const spots = [
    [1.09, 1.16, 1.22, 0.93, 1.11, 0.76, 0.92, 0.88],
    [1.08, 1.26, 1.07, 0.97, 1.56, 0.77, 0.84, 1.22],
    [1.34, 1.54, 1.03, 0.92, 1.52, 0.9, 1.01, 1.34],
  ];
  const snapshots = spots.slice(0, 2).map((date, i) => ({
    variables: [Float32Array.from(date, (spot) => (spot < 1.1 ? spot : NaN))],
    payoff: { slope: -Math.exp(-0.06 * (i + 1)), cash: 1.1 * Math.exp(-0.06 * (i + 1)) },
  }));
  const cash = Float64Array.from(spots[2], (spot) => Math.exp(-0.18) * Math.max(1.1 - spot, 0));
  const memory = new PathMemory();
  const basis = new Basis(memory, termsOf(1, { degree: 2 }), "monomial");
  const rules = fitPolicy(memory, basis, snapshots, cash, false);
  expectWithin(sum([...cash]) / 8, 0.1144, 5e-5);

  const [at, holding] = [memory.table([1.08, 1.07, 0.97, 0.77]), memory.row()];
  memory.kernel.setWidth(4);
  estimateHolding(memory, basis, rules[1]!, false, [at], holding);
  [0.0369, 0.0461, 0.1176, 0.152].forEach((value, i) =>
    expectWithin(memory.view(holding)[i] * Math.exp(0.12), value, 3e-4),
  );
});

test("terms have cross products up to the total degree, unless those are turned off", () => {
  expect(
    termsOf(2, { degree: 2 })
      .map((term) => term.join(""))
      .sort(),
  ).toEqual(["00", "01", "02", "10", "11", "20"]);
  expect(termsOf(3, { degree: 3, crossTerms: false })).toHaveLength(10);
});

test.each(FAMILIES.flatMap((basis) => [3, 12].map((degree) => [basis, degree])))(
  "%s polynomials of degree %i price a Bermudan put",
  (basis, degree) =>
    expectSampled(PUT, `method=lsm; paths=16384; basis=${basis}; degree=${degree}`, row(`${PUT})`)[0], 0.005),
);

test.each([
  'AMERICAN.PRICE(MARKET.CREATE(36, 0.2, 6%), "put", 40, 1, ',
  'AMERICAN.PRICE(MARKET.CREATE(100, 0.26, 6%, 0, , {0.3,3;0.8,6}), "call", 95, 1, ',
  'BERMUDAN.PRICE(MARKET.CREATE(100, 0.4, 1%, 3%), "call", {100,105,110}, 2, {0.5,1,2}, ',
])("agrees with the other methods: %s", (call) =>
  expectSampled(call, "method=lsm; accuracy=fast", row(`${call})`)[0], 0.01),
);

test("an American put under Heston has Ikonen and Toivanen's price", () =>
  expectSampled(
    'AMERICAN.LSM(MODEL.HESTON(MARKET.CREATE(10, , 0.1), 0.0625, 5, 0.16, 0.9, 0.1), "put", 10, 0.25, ',
    "paths=16384; accuracy=fast",
    0.52003,
    0.01,
  ));

test("a call on the best of two has Andersen and Broadie's price", () => {
  const asset = "MARKET.CREATE(100, 0.2, 5%, 10%)";
  expectSampled(
    `BASKET.PRICE(MODEL.BASKET(${asset}, 0, ${asset}), "call", 100, 3, "on=best; exercise=9"`,
    "paths=65536",
    13.902,
    0.003,
  );
});

test("a put so deep that it is exercised today is worth its intrinsic value", () =>
  expect(row('AMERICAN.LSM(MARKET.CREATE(20, 0.2, 6%), "put", 40, 1, , "price, error", "timeSteps=10")')).toEqual([
    20, 0,
  ]));

test("the upper bound brackets the price: tightly for a good policy, and still for a poor one", () => {
  const call = 'BERMUDAN.PRICE(MARKET.CREATE(100, 0.4, 8%), "put", 100, 3, 6, ';
  const exact = row(`${call})`)[0];
  const bracket = (settings: string) =>
    row(`${call}, "price, error, upperBound", "method=lsm; paths=65536; accuracy=fast; ${settings}")`);
  const [, , tight] = bracket("");
  expect(tight).toBeGreaterThan(exact);
  expect(tight).toBeLessThan(1.01 * exact);
  const [poor, error, loose] = bracket("degree=2; trainingPaths=16");
  expect(poor + 6 * error).toBeLessThan(exact);
  expect(loose).toBeGreaterThan(exact);
});
