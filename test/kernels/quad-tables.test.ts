// The parameter sets of the QUAD tables (Andricopoulos, Widdicks, Duck and Newton). The prices are from a separate
// Gauss-Legendre recursion, converged to 1e-10.
import { evaluate, expectWithin, row } from "../support/formulas";

const market = (vol: number, rest = "0.06") => `MARKET.CREATE(100, ${vol}, ${rest})`;

/** Every choice of one value from each list. */
function grid(...lists: number[][]): number[][] {
  return lists.reduce<number[][]>((sets, list) => sets.flatMap((set) => list.map((value) => [...set, value])), [[]]);
}

const steps = (count: number, value: (i: number) => number | string) =>
  Array.from({ length: count }, (_, i) => value(i + 1));

// Each formula runs up to its terms.
const vanilla = ([strike, vol, rate, years]: number[]) =>
  `QUAD.VANILLA(${market(vol, `${rate}`)}, "call", ${strike}, ${years}, `;
const barrier = ([strike, vol, dates, level]: number[]) =>
  `QUAD.BARRIER(${market(vol)}, "call", ${strike}, 0.5, "down-out", ${level}, "monitoring=${dates}"`;
const moving = ([strike, vol, dates, years]: number[]) =>
  `QUAD.BARRIER(${market(vol)}, "call", ${strike}, ${years}, "down-out", {${steps(dates, (i) => `${(years * i) / dates},${90 + (i % 5)}`).join(";")}}, `;
const compound = ([strike, vol, depth, early]: number[]) =>
  `QUAD.COMPOUND(${market(vol)}, {${steps(depth, (i) => (i < depth ? early : strike))}}, {${steps(depth, (i) => i / depth)}}, `;
const bermudan = ([strike, vol, dates, years]: number[]) =>
  `QUAD.BERMUDAN(${market(vol)}, "put", ${strike}, ${years}, ${dates}, `;
const changingStrike = ([strike, vol, dates, years]: number[]) =>
  `QUAD.BERMUDAN(${market(vol)}, "call", {${steps(dates, (i) => strike - ((dates - i) * 6) / dates)}}, ${years}, ${dates}, `;
const withDividends = ([strike, vol, dates, cash]: number[]) =>
  `QUAD.AMERICAN(${market(vol, `0.06, 0, , {${steps(dates - 1, (i) => `${i / 2},${cash}`).join(";")}}`)}, "call", ${strike}, ${dates / 2}, `;
const lookback = ([extreme, vol, dates, years]: number[]) =>
  `QUAD.LOOKBACK(${market(vol)}, "put", , ${years}, ${dates}, "extreme=${extreme}"`;
const lookbackBarrier = ([extreme, vol, dates, level, strike = 95]: number[]) =>
  `QUAD.LOOKBACK(${market(vol)}, "call", ${strike}, 0.5, ${dates}, "extreme=${extreme}; kind=down-out; barrier=${level}"`;

test.each([
  [vanilla([95, 0.2, 0.06, 0.5]), 10.1900584379],
  [vanilla([105, 0.4, 0.06, 0.5]), 10.4294356511],
  [barrier([95, 0.2, 6, 90]), 9.84742695503],
  [barrier([95, 0.2, 125, 99]), 2.68701092228],
  [barrier([105, 0.4, 6, 90]), 9.29254391886],
  [barrier([105, 0.4, 125, 99]), 2.4588170917],
  [moving([95, 0.2, 5, 0.5]), 9.53555253474],
  [moving([105, 0.4, 5, 0.5]), 9.13377347056],
  [compound([95, 0.2, 4, 2]), 8.61896423476],
  [compound([105, 0.4, 4, 2]), 11.4263754642],
  [bermudan([95, 0.2, 6, 1]), 3.70124443839],
  [bermudan([95, 0.2, 125, 1]), 3.77246906882],
  [bermudan([105, 0.4, 6, 1]), 15.897673314],
  [bermudan([105, 0.4, 125, 1]), 16.0371435447],
  [changingStrike([95, 0.2, 6, 0.5]), 11.1419303883],
  [changingStrike([105, 0.4, 6, 0.5]), 10.5630583114],
  [withDividends([95, 0.2, 3, 3]), 13.320612565],
  [withDividends([105, 0.4, 3, 3]), 18.1268823942],
  [lookback([100, 0.2, 6, 0.5]), 7.0752361671],
  [lookback([105, 0.2, 125, 0.5]), 10.1868547448],
  [lookback([100, 0.4, 6, 0.5]), 15.891201023],
  [lookback([105, 0.4, 125, 0.5]), 21.6612685915],
  [lookbackBarrier([105, 0.2, 6, 90]), 13.3016781526],
  [lookbackBarrier([100, 0.2, 26, 100]), 3.7563630631],
  [lookbackBarrier([105, 0.4, 6, 90, 105]), 12.876861389],
  [lookbackBarrier([100, 0.4, 26, 100, 105]), 5.11654276211],
])("%s is within 1e-8, and says so", (formula, value) => {
  const [price, error] = row(`${formula}, "price, error")`);
  expectWithin(price, value, 1e-8);
  expect(error).toBeLessThan(1e-8);
});

const [STRIKES, VOLS] = [
  [95, 105],
  [0.2, 0.4],
];

describe.each([
  ["10.1, calls", grid(STRIKES, VOLS, [0.06, 0.2], [0.5, 1]).map(vanilla), "simpson"],
  ["10.2, barriers", grid(STRIKES, VOLS, [6, 125], [90, 99]).map(barrier), "simpson"],
  ["10.2, moving barriers", grid(STRIKES, VOLS, [5, 125], [0.5, 1]).map(moving), "simpson"],
  ["10.2, compounds", grid(STRIKES, VOLS, [4, 6], [2, 3]).map(compound), "simpson"],
  ["10.3, Bermudan puts", grid(STRIKES, VOLS, [6, 125], [0.5, 1]).map(bermudan), "simpson"],
  ["10.3, changing strikes", grid(STRIKES, VOLS, [6, 12], [0.5, 1]).map(changingStrike), "simpson"],
  ["10.3, dividends", grid([95], VOLS, [3, 6], [2, 3]).map(withDividends), "simpson"],
  ["10.4, lookbacks", grid([100, 105], VOLS, [6, 125], [0.5, 1]).map(lookback), "simpson"],
  ["10.5, lookbacks with a barrier", grid([100, 105], VOLS, [6, 26], [90, 100]).map(lookbackBarrier), "trapezium"],
])("table %s", (_, formulas, rule) => {
  const order = rule === "simpson" ? 4 : 2;
  let exact: number[];
  beforeAll(() => (exact = formulas.map((formula) => evaluate(`${formula})`))));
  function rmsError(settings: string, count = formulas.length) {
    const errors = formulas
      .slice(0, count)
      .map((formula, i) => evaluate(`${formula}, , "rule=${rule}; ${settings}")`) - exact[i]);
    return Math.hypot(...errors) / Math.sqrt(count);
  }

  test(`${rule} has order ${order}`, () => expectWithin(Math.log2(rmsError("k=10") / rmsError("k=20")), order, 0.25));

  test("extrapolation has order 6, to the default rule's price", () => {
    const [coarse, fine] = [8, 16].map((k) => rmsError(`k=${k}; extrapolate=true`, rule === "simpson" ? 4 : 2));
    expect(Math.log2(coarse / fine)).toBeGreaterThan(5.5);
    expect(fine).toBeLessThan(1e-7);
  });
});

test("Simpson's rule has errors of the size that table 10.1 prints, and no larger", () => {
  const formulas = grid(STRIKES, VOLS, [0.06, 0.2], [0.5, 1]).map(vanilla);
  for (const [k, printed] of [
    [10, 0.000246595],
    [20, 0.000015034],
    [50, 0.000000382],
  ]) {
    const errors = formulas.map(
      (formula) =>
        evaluate(`${formula}, , "k=${k}")`) - evaluate(`${formula.replace("QUAD.VANILLA", "VANILLA.PRICE")})`),
    );
    const rms = Math.hypot(...errors) / Math.sqrt(errors.length);
    expect(rms).toBeLessThanOrEqual(printed);
    expect(rms).toBeGreaterThan(printed / 2);
  }
});

test("a classic rule's error is its distance from the true price", () => {
  const [price, error, method] = row(`${bermudan([95, 0.2, 6, 1])}, "price, error, method", "rule=trapezium; k=10")`);
  expectWithin(error / Math.abs(price - 3.70124443839), 1, 1e-6);
  expect(method).toBe("quad, trapezium, k = 10");
});

test("a classic rule with no k reaches 1e-8", () => {
  expectWithin(evaluate(`${withDividends([95, 0.2, 3, 3])}, , "rule=simpson")`), 13.320612565, 1e-8);
});
