import { evaluate, expectWithin, messageOf } from "../support/formulas";
import { SKEWED } from "../support/markets";
import { calibrated, quoteTable, ssviQuotes, SX5E_QUOTES, sx5eCarry } from "../support/quotes";
import { seededUniforms } from "../support/seeded";

const HESTON = "MODEL.HESTON(MARKET.CREATE(100, , 3%, 1%), 0.04, 1.5, 0.06, 0.5, -0.7)";
const MERTON = "MODEL.MERTON(MARKET.CREATE(100, 20%, 3%, 1%), 0.5, -0.1, 0.15)";
const DISPLACED = "MODEL.DISPLACED(MARKET.CREATE(100, 30%, 3%, 1%), 0.4)";
const TERM = "MARKET.CREATE(100, {0.5,0.3;1,0.25}, 3%, 1%)";
const MODELS = [SKEWED.replace("0.04, 0.019", "3%, 1%"), HESTON, MERTON, DISPLACED, TERM];

describe("VOL.IMPLIED", () => {
  test.each(MODELS)("gives Black the price of %s", (market) => {
    for (const strike of [70, 100, 125]) {
      const price = (on: string) => evaluate(`VANILLA.PRICE(${on}, "call", ${strike}, 0.8)`);
      expectWithin(price(`MARKET.CREATE(100, VOL.IMPLIED(${market}, ${strike}, 0.8), 3%, 1%)`), price(market), 1e-9);
    }
  });

  test("stays flat past the last expiry, at the same log-moneyness", () => {
    const vol = (time: number) => evaluate(`VOL.IMPLIED(${SKEWED}, ${90 * Math.exp(0.021 * time)}, ${time})`);
    expectWithin(vol(4), vol(1), 1e-14);
  });

  test("lays its table out as its arguments are", () => {
    const shape = (strikes: string, times: string) => {
      const table = evaluate(`VOL.IMPLIED(${SKEWED}, ${strikes}, ${times})`);
      return [table.length, table[0].length];
    };
    expect(shape('{"90%",100,110}', '{"6M";1}')).toEqual([2, 3]);
    expect(shape("{90;100;110}", "{0.5,1}")).toEqual([3, 2]);
    expect(shape("{90;100;110}", "1")).toEqual([3, 1]);
    expect(shape("100", "{0.5,1}")).toEqual([1, 2]);
    expect(shape("{90,100,110}", "{0.5,1}")).toEqual([2, 3]);
  });

  test("gives no vol where the price is lost in its rounding", () => {
    expect(evaluate(`VOL.IMPLIED(${HESTON}, {100,300}, 0.02)`)).toEqual([[expect.any(Number), ""]]);
    expect(messageOf(`VOL.IMPLIED(${HESTON}, 300, 0.02)`)).toMatch(/^strikes: .*nearer the forward/);
  });

  test("refuses at once more grid prices than it has time for", () => {
    const market = "MODEL.HESTON(MARKET.CREATE(100, , 0, 0, , {0.3,2}), 0.04, 1.5, 0.06, 0.5, -0.7)";
    expect(messageOf(`VOL.IMPLIED(${market}, strikes, 1)`, { strikes: [Array(500).fill(100)] })).toMatch(/at most 400/);
  });

  test("names bad arguments", () => {
    expect(messageOf("VOL.IMPLIED(MARKET.CREATE(100), 100, 1)")).toMatch(/no vol/);
    expect(messageOf(`VOL.IMPLIED(${SKEWED}, -5, 1)`)).toMatch(/^strikes: /);
    expect(messageOf(`VOL.IMPLIED(${SKEWED}, 100, -1)`)).toMatch(/^times: /);
    expect(messageOf(`VOL.IMPLIED(${SKEWED}, {1,2;3,4}, 1)`)).toMatch(/^strikes: .*a row or a column/);
  });
});

describe("VOL.LOCAL", () => {
  const andreasenHuge = () => calibrated("MARKET.CREATE(100, , 3%, 1%)", quoteTable(ssviQuotes([0.5, 1], 9)), "ah");

  test.each([
    ...MODELS.map((model) => [model, () => evaluate(model)] as const),
    ["Andreasen-Huge", andreasenHuge] as const,
  ])("is Dupire's formula on the call prices of %s", (_, make) => {
    const market = make();
    const call = (strike: number, time: number) =>
      evaluate(`VANILLA.PRICE(market, "call", ${strike}, ${time})`, { market });
    for (const strike of [80, 100, 115]) {
      const [below, at, above] = [-0.02, 0, 0.02].map((move) => call(strike + move, 0.8));
      const decay = (call(strike, 0.8001) - call(strike, 0.7999)) / 2e-4;
      const drift = (0.02 * strike * (above - below)) / 0.04 + 0.01 * at;
      const variance = (2 * (decay + drift)) / ((strike * strike * (above - 2 * at + below)) / 4e-4);
      expectWithin(evaluate(`VOL.LOCAL(market, ${strike}, 0.8)`, { market }), Math.sqrt(variance), 2e-5);
    }
  });

  test("refuses a negative local variance", () => {
    const vogt = "MODEL.SVI(MARKET.CREATE(1), {1,-0.041,0.1331,0.306,0.3586,0.4153})";
    expect(messageOf(`VOL.LOCAL(${vogt}, 2.4, 1)`)).toMatch(/butterfly/);
  });
});

describe("VOL.ARBITRAGE", () => {
  const listed = (formula: string, ranges = {}) => evaluate(formula, ranges).slice(1);
  const inQuotes = (rows: number[][]) =>
    listed("VOL.ARBITRAGE(MARKET.CREATE(100, , 3%), quotes)", { quotes: quoteTable(rows) });

  test("finds the one butterfly in SX5E", () => {
    const rows = listed(`VOL.ARBITRAGE(${sx5eCarry()}, quotes)`, { quotes: SX5E_QUOTES });
    expect(rows.map((row: any[]) => row.slice(0, 3))).toEqual([["butterfly", 4.778, 1829.15019]]);
  });

  test("finds nothing in legal quotes", () => {
    expect(inQuotes(ssviQuotes([0.1, 0.11, 1], 12))).toEqual([]);
  });

  test("finds total variance that falls a little", () => {
    const rows = inQuotes(
      [80, 100, 120].flatMap((strike) => [
        [0.5, strike, 0.2],
        [1, strike, 0.14],
      ]),
    );
    expect(rows.map(([kind]: any[]) => kind)).toEqual(["calendar", "calendar"]);
    expectWithin(rows[0][3], 0.02 - 0.0196, 1e-12);
  });

  test("finds a call that is dearer than a lower one", () => {
    expect(
      inQuotes([
        [1, 100, 0.1],
        [1, 110, 0.4],
      ])[0][4],
    ).toMatch(/dearer/);
  });

  test("finds Vogt's butterfly, and slices that cross in a wing", () => {
    const [butterfly] = listed("VOL.ARBITRAGE(MODEL.SVI(MARKET.CREATE(1), {1,-0.041,0.1331,0.306,0.3586,0.4153}))");
    expect(butterfly[0]).toBe("butterfly");
    expectWithin(Math.log(butterfly[2]), 0.88, 0.02);
    const crossing = listed("VOL.ARBITRAGE(MODEL.SVI(MARKET.CREATE(1), {1,0.02,0.1,-0.5,0,0.2;2,0.08,0.1,0,0,0.2}))");
    expect(crossing).toEqual([
      ["calendar", 2, expect.any(Number), expect.any(Number), expect.stringMatching(/to 0\.[23]/)],
    ]);
  });

  test("finds what a shift does to a term structure", () => {
    const market = "MARKET.CREATE(100, {1,0.3;2,0.22})";
    expect(listed(`VOL.ARBITRAGE(${market})`)).toEqual([]);
    expect(listed(`VOL.ARBITRAGE(MARKET.SHIFT(${market}, "vol=-10%"))`)[0][0]).toBe("calendar");
  });
});

describe("VOL.SOLVE", () => {
  test("inverts out-of-the-money prices to full precision", () => {
    const uniform = seededUniforms(4);
    for (let i = 0; i < 200; i++) {
      const [vol, time, deviations] = [0.02 * 100 ** uniform(), 0.003 * 2000 ** uniform(), 12 * uniform() - 6];
      const strike = Math.max(100 * Math.exp(0.03 * time + deviations * vol * Math.sqrt(time)), 6);
      const option = `"${deviations > 0 ? "call" : "put"}", ${strike}, ${time}`;
      const market = `MARKET.CREATE(100, ${vol}, 5%, 2%)`;
      expectWithin(evaluate(`VOL.SOLVE(${market}, ${option}, VANILLA.PRICE(${market}, ${option}))`) / vol, 1, 1e-12);
    }
  });

  test("matches Hull's example, and takes columns", () => {
    const vols = evaluate('VOL.SOLVE(MARKET.CREATE(21, , 10%), {"call";"put"}, 20, 0.25, {1.875;0.3811982})');
    expectWithin(vols[0][0], 0.235, 5e-4);
    expectWithin(vols[1][0], vols[0][0], 1e-7);
  });

  test("shows the bound that a price breaks", () => {
    const solve = (price: number) => messageOf(`VOL.SOLVE(MARKET.CREATE(100, , 5%), "call", 80, 1, ${price})`);
    expect(solve(23)).toMatch(/^price: got 23; use one above 23\.9016/);
    expect(solve(100)).toMatch(/^price: got 100; use one below 98\.9/);
  });
});
