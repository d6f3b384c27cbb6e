import { blackPrice } from "../../src/math/black";
import { evaluate, expectWithin, messageOf, row } from "../support/formulas";

const heston = (parameters: string, carry = "0.03, 0.01") =>
  `MODEL.HESTON(MARKET.CREATE(100, , ${carry}), ${parameters})`;
const price = (market: string, type: string, strike: number, expiry: number, measure = "price") =>
  row(`=VANILLA.PRICE(${market}, "${type}", ${strike}, ${expiry}, , "${measure}")`)[0];

describe("Heston by Fourier inversion", () => {
  test.each([
    ["put", 80, 7.95887811326],
    ["call", 90, 20.9333490006],
    ["call", 110, 12.1322115167],
  ])("gives Lewis's %s at %d", (type, strike, value) => {
    expectWithin(price(heston("0.04, 4, 0.25, 1, -0.5", "0.01, 0.02"), type, strike, 1), value, 1e-9);
  });

  test.each([
    ["0.04, 0.5, 0.04, 1, -0.9", 130, 3650, 8.23585897247029],
    ["0.04, 1.5, 0.06, 0.6, -0.7", 97, 2, 3.0270303876714735],
    ["0.09, 0.2, 0.02, 2, 0.8", 250, 730, 5.17584407182427],
  ])("agrees with QuantLib's adaptive integral at %s", (parameters, strike, days, value) => {
    expectWithin(price(heston(parameters), "call", strike, days / 365), value, 1e-8);
  });

  test.each([0, 1e-9])("with a vol of variance of %d is Black-Scholes at the mean variance", (xi) => {
    for (const [strike, expiry] of [
      [100, 1e-4],
      [101, 1 / 365],
      [20, 1],
      [900, 30],
    ]) {
      const total = 0.09 * expiry + ((0.01 - 0.09) * -Math.expm1(-2 * expiry)) / 2;
      const value = blackPrice(1, 100, strike, Math.sqrt(total));
      expectWithin(price(heston(`0.01, 2, 0.09, ${xi}, 0`, "0"), "call", strike, expiry), value, 1e-10);
    }
  });

  test.each(["0.04, 1.5, 0.06, 0.6, -0.7", "0.0001, 0, 0, 3, 0", "0.04, 1, 0.04, 1, -1", "0, 2, 0.04, 0.5, 0.9"])(
    "has digitals that are the slope in the strike at %s",
    (parameters) => {
      const market = heston(parameters);
      const slope = (price(market, "put", 95.001, 1) - price(market, "put", 94.999, 1)) / 0.002;
      expectWithin(price(market, "digital-put", 95, 1), slope, 1e-8);
      expect(price(market, "digital-put", 95, 1, "error")).toBeLessThan(1e-8);
    },
  );

  test("has a vega that moves the roots of v0 and theta", () => {
    const at = (shift: number) =>
      price(heston(`${(0.2 + shift) ** 2}, 2, ${(0.3 + shift) ** 2}, 0.5, -0.5`), "call", 100, 1);
    expectWithin(price(heston("0.04, 2, 0.09, 0.5, -0.5"), "call", 100, 1, "vega"), (at(1e-3) - at(-1e-3)) / 0.2, 1e-6);
    expectWithin(
      price(`MARKET.SHIFT(${heston("0.04, 2, 0.09, 0.5, -0.5")}, "vol=5%")`, "call", 100, 1),
      at(0.05),
      1e-10,
    );
  });

  test("says when there is no vol, and refuses parameters out of range", () => {
    expect(evaluate(`=${heston("0, 1, 0, 0.5, 0")}`)).toMatch(/^Heston, ZERO vol/);
    expectWithin(price(heston("0, 1, 0, 0.5, 0", "0"), "call", 90, 1), 10, 1e-12);
    expect(messageOf(`=${heston("0.04, 1, 0.04, 0.5, -1.2")}`)).toMatch(/^rho: got -1.2/);
    expect(messageOf(`=MARKET.SHIFT(${heston("0.04, 1, 0.01, 0.5, 0")}, "vol=-15%")`)).toMatch(/^vol: /);
  });
});

describe("Merton's series", () => {
  const merton = (vol: number, jumps: string) => `MODEL.MERTON(MARKET.CREATE(100, ${vol}, 0.05), ${jumps})`;

  test("gives the call of d'Halluin, Forsyth and Vetzal (2005)", () => {
    expectWithin(price(merton(0.15, "0.1, -0.9, 0.45"), "call", 100, 0.25), 4.391246, 5e-7);
  });

  test("keeps the forward, and its digitals are the slope in the strike, with thousands of jumps", () => {
    const market = merton(0, "900, -0.002, 0.01");
    expectWithin(price(market, "call", 110, 5) - price(market, "put", 110, 5), 100 - 110 * Math.exp(-0.25), 1e-9);
    const slope = (price(market, "put", 110.01, 5) - price(market, "put", 109.99, 5)) / 0.02;
    expectWithin(price(market, "digital-put", 110, 5), slope, 1e-8);
  });

  test("is Black-Scholes with no jumps, and needs a flat vol", () => {
    expectWithin(
      price(merton(0.2, "0, -0.1, 0.1"), "put", 95, 1),
      price("MARKET.CREATE(100, 0.2, 0.05)", "put", 95, 1),
      1e-12,
    );
    expect(messageOf("=MODEL.MERTON(MARKET.CREATE(100), 1, 0, 0.1)")).toMatch(/needs one with a flat vol/);
  });
});
