import { evaluate, expectWithin, messageOf, row } from "../support/formulas";
import { SKEWED } from "../support/markets";
import { calibrated, SX5E_QUOTES, sx5eCarry } from "../support/quotes";

const DIVIDENDS = "{0.2,60;0.7,30;1.2,60;1.7,30;2.2,90;3.2,90;4.2,90;5.2,90}";

/** In basis points, at strikes from the 5-delta put to the 5-delta call. */
function worstRepricing(market: string, times: number[], settings: string) {
  const errors = times.flatMap((time) => {
    const forward = evaluate(`MARKET.FORWARD(market, ${time})`, { market });
    return [-1.64, 0, 1.64].map((d1) => {
      let strike = forward;
      for (let pass = 0; pass < 6; pass++) {
        const deviation = evaluate(`VOL.IMPLIED(market, ${strike}, ${time})`, { market }) * Math.sqrt(time);
        strike = forward * Math.exp(deviation * (deviation / 2 - d1));
      }
      const vol = evaluate(`VOL.IMPLIED(market, ${strike}, ${time})`, { market });
      const option = `"${d1 < 0 ? "call" : "put"}", ${strike}, ${time}`;
      const price = `VANILLA.PRICE(market, ${option}, , , "${settings}")`;
      return 1e4 * Math.abs(evaluate(`VOL.SOLVE(MARKET.CREATE(${forward}), ${option}, ${price})`, { market }) - vol);
    });
  });
  return Math.max(...errors);
}

test.each([
  ["svi", "", 2],
  ["svi", DIVIDENDS, 5],
  ["andreasen-huge", "", 3],
  ["andreasen-huge", DIVIDENDS, 5],
])("the grid reprices SX5E's %s vols, with dividends [%s], within %i bp", (fit, dividends, bound) => {
  const market = calibrated(sx5eCarry(dividends), SX5E_QUOTES, fit);
  expect(worstRepricing(market, [0.025, 0.274, 1, 4.778], "method=fd")).toBeLessThan(bound);
});

describe("an accumulator on SX5E", () => {
  const measures = (market: string, shifts: string, names: string) =>
    row(`ACCUMULATOR.PRICE(MARKET.SHIFT(market, "${shifts}"), "90%", "125%", "1Y", 1, 2, , "${names}")`, { market });

  test.each(["spot=-20%", "spot=20%", "vol=-5%"])("keeps legal SVI local vols after %s", (shifts) => {
    const [price, error, method] = measures(calibrated(sx5eCarry(), SX5E_QUOTES), shifts, "price, error, method");
    expect(error).toBeLessThan(1e-4 * Math.abs(price));
    expect(method).not.toMatch(/capped/);
  });

  test.each(["spot=0", "spot=-10%", "spot=-10%; sticky=moneyness"])(
    "has much the same risk on both fits at %s",
    (shifts) => {
      const [smooth, exact] = ["svi", "andreasen-huge"].map((fit) =>
        measures(calibrated(sx5eCarry(), SX5E_QUOTES, fit), shifts, "price, delta, vega"),
      );
      expectWithin(exact[0], smooth[0], 0.1 * Math.abs(smooth[2]));
      for (const i of [1, 2]) expectWithin(exact[i] / smooth[i], 1, 0.01);
    },
  );
});

describe("with cash dividends", () => {
  const market = "MARKET.CREATE(100, 25%, 3%, 0, , {0.3,4;0.8,4})";

  test.each(["call", "put"])("VOL.SOLVE gives the spot's own vol from a %s", (type) => {
    const option = `"${type}", 95, 1`;
    const price = `VANILLA.PRICE(${market}, ${option}, , , "accuracy=precise")`;
    expectWithin(evaluate(`VOL.SOLVE(${market}, ${option}, ${price})`), 0.25, 1e-5);
  });

  test("VOL.SOLVE shows the bound", () => {
    expect(messageOf('VOL.SOLVE(MARKET.CREATE(100, , 0, 0, , {0.3,4}), "call", 80, 1, 15)')).toMatch(/above 16,/);
  });

  test("VOL.IMPLIED gives Black's vol on the net forward", () => {
    const black = `MARKET.CREATE(MARKET.FORWARD(${market}, 1), VOL.IMPLIED(${market}, 95, 1), 3%, 3%)`;
    const [plain, paying] = [black, market].map((on) => evaluate(`VANILLA.PRICE(${on}, "call", 95, 1)`));
    expectWithin(plain / paying, 1, 1e-4);
  });
});

test("VOL.IMPLIED follows held local vols", () => {
  const held = (move: number) => `MARKET.SHIFT(${SKEWED}, "spot=${move}; sticky=local-vol")`;
  const vol = (market: string) => evaluate(`VOL.IMPLIED(${market}, 100, 1)`);
  expectWithin(vol(held(1e-6)), vol(SKEWED), 1e-5);
  expectWithin(
    vol(held(5)),
    evaluate(`VOL.SOLVE(${held(5)}, "call", 100, 1, VANILLA.PRICE(${held(5)}, "call", 100, 1))`),
    2e-5,
  );
  expect(vol(held(5))).toBeLessThan(vol(SKEWED) - 0.003);
});

test("Monte Carlo reprices Andreasen-Huge's rough local vols", () => {
  const market = calibrated(sx5eCarry(), SX5E_QUOTES, "andreasen-huge");
  const option = '"put", 2772, 1';
  const price = `VANILLA.PRICE(market, ${option}, , , "method=mc; accuracy=precise; paths=65536")`;
  const [simulated, quoted] = [`VOL.SOLVE(market, ${option}, ${price})`, "VOL.IMPLIED(market, 2772, 1)"].map(
    (formula) => evaluate(formula, { market }),
  );
  expectWithin(simulated, quoted, 3e-4);
});
