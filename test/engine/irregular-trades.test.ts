import { evaluate, expectWithin, row } from "../support/formulas";

const tolerance = (price: number) => 1e-4 * Math.max(Math.abs(price), 1);

test.each([
  'MARKET.CREATE(100, 0.44, {0.416,0.063;0.762,-0.005}), "call", 88, 0.7',
  'MARKET.CREATE(100, {0.1816,1.243;0.4844,1.1932}, {0.3633,0.0607;0.666,0}, {0.2422,-0.0185;0.5449,0.0419}), "put", 37.16, 0.6055',
  'MARKET.CREATE(100, 0.450812, 0.0893715, 0.00384042), "put", 55.8134, "591D"',
])("a lattice's American keeps the promise against the grid: %s", (trade) => {
  const exact = evaluate(`AMERICAN.FD(${trade}, , , "accuracy=precise")`);
  expectWithin(evaluate(`AMERICAN.PRICE(${trade}, , , "method=tree")`), exact, tolerance(exact));
});

test("a lattice's American that never pays to exercise is its European", () => {
  const price = (family: string) =>
    evaluate(`${family}.PRICE(MARKET.CREATE(100, 0.229), "call", 103, 0.82, , , "method=tree; timeSteps=100")`);
  expectWithin(price("AMERICAN"), price("VANILLA"), 1e-12);
});

test("the grid resolves a fixing tomorrow that is followed by long gaps", () => {
  const trade = 'MARKET.CREATE(100, 0.14, -0.01, 0.045), 92.2, 100, "313D", 1, 1, "fixings=1D,50D,136D,157D,217D,313D"';
  const [grid, quad] = ["fd", "quad"].map((method) =>
    row(`ACCUMULATOR.PRICE(${trade}, "price, delta, gamma", "method=${method}")`),
  );
  expectWithin(grid[0], quad[0], tolerance(quad[0]));
  for (const i of [1, 2]) expectWithin(grid[i], quad[i], 0.002 * Math.abs(quad[i]));
});

test("a lookback summed over levels finds closes that lie in a narrow range far from the spot", () => {
  const by = (vol: number) =>
    row(
      `LOOKBACK.PRICE(MARKET.CREATE(100, ${vol}, 0.066, 0, , {0.5,0.05;0.97,2.56}), "call", 78, 1.75, {0.5,0.76,0.97,1.29}, , "price, delta")`,
    );
  const [nearlyCertain, certain] = [by(1e-5), by(0)];
  for (const i of [0, 1]) expectWithin(nearlyCertain[i], certain[i], 1e-6);
});

test("rho is the price's slope where the boundary starts at strike x rate / yield, next to the spot", () => {
  const put = (rate: number, measure: string) =>
    evaluate(
      `AMERICAN.PRICE(MARKET.CREATE(100, 0.0421, ${rate}, 0.058026), "put", 358.52, 0.005228, , "${measure}", "accuracy=precise")`,
    );
  const slope = (0.01 * (put(0.0162112, "price") - put(0.0162108, "price"))) / 4e-7;
  expectWithin(put(0.016211, "rho"), slope, 0.002 * Math.abs(slope));
});

test("a grid's vanilla far out of the money is never below zero", () => {
  const puts = [50, 55, 60, 65, 70, 75, 80].map((strike) =>
    evaluate(
      `VANILLA.PRICE(MARKET.CREATE(100, 0.17, 0, 0.06), "put", ${strike}, 0.05, , , "method=fd; accuracy=fast")`,
    ),
  );
  expect(Math.min(...puts)).toBeGreaterThanOrEqual(0);
});
