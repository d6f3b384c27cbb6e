import { discount, forward } from "../../src/market/carry";
import { normalCdf } from "../../src/math/normal";
import { readQuotes } from "../../src/quotes/read";
import { isoDate } from "../../src/time/dates";
import { evaluate, expectWithin, messageOf } from "../support/formulas";
import {
  bareMarket,
  marketOf,
  PRICE_LAYOUTS,
  RATE,
  SPOT,
  TODAY,
  trueForward,
  truePrice,
  trueVol,
  VOL_LAYOUTS,
} from "../support/quote-tables";
import { seededUniforms } from "../support/seeded";

const HEADER = ["years", "strike", "type", "bid", "ask"];

describe("parity", () => {
  function noisyChain(staleShare: number) {
    const random = seededUniforms(7);
    const rows = [0.02, 0.25, 1].flatMap((time) =>
      Array.from({ length: 60 }, (_, i) => Math.round(SPOT * (1 + ((i - 30) / 80) * Math.sqrt(time)))).flatMap(
        (strike) =>
          [1, -1].map((sign) => {
            const mid = truePrice(sign, strike, time) + 0.2 * (random() - 0.5);
            const isStale = sign * (SPOT - strike) > 0 && random() < staleShare;
            return [
              time,
              strike,
              sign > 0 ? "C" : "P",
              ...[-0.2, 0.2].map((off) => mid + off + (isStale ? 15 * sign : 0)),
            ];
          }),
      ),
    );
    return [HEADER, ...rows];
  }

  test.each([0, 0.25])("gives forwards and rates with a share of %s stale, all one way", (staleShare) => {
    const { market } = readQuotes(noisyChain(staleShare), bareMarket());
    for (const time of [0.02, 0.25, 1]) {
      expectWithin(forward(market, time), trueForward(time), 0.06);
      expectWithin(-Math.log(discount(market, time)) / time, RATE, 0.003);
    }
    expectWithin(forward(market, 2) / trueForward(2), 1, 1e-3);
  });

  test("reading again on the market that it gave changes nothing", () => {
    const first = readQuotes(noisyChain(0.25), bareMarket());
    expect(readQuotes(noisyChain(0.25), first.market).quotes).toEqual(first.quotes);
  });

  test("a week's forward is not carried on for a year", () => {
    const week = noisyChain(0).filter(([time]) => time !== 0.25 && time !== 1);
    const { market } = readQuotes(week, marketOf(`MARKET.CREATE(${1.01 * SPOT})`));
    expectWithin(forward(market, 1), trueForward(0.02), 1);
  });

  test("the market's dividends stay, and forwards=market keeps its curves", () => {
    const given = marketOf(`MARKET.CREATE(${SPOT}, , , , , {0.1,20;0.6,20})`);
    const { market } = readQuotes(noisyChain(0), given);
    expect(market.dividends).toEqual(given.dividends);
    expectWithin(forward(market, 1), trueForward(1), 0.06);
    expect(readQuotes(noisyChain(0), given, { forwards: "market" }).market).toEqual(given);
  });

  test("a calibrated market carries the forwards, and reprices the chain", () => {
    const ranges = { chain: PRICE_LAYOUTS.stacked(isoDate) };
    const market = evaluate(`MARKET.CREATE(${SPOT}, chain, , , ${TODAY})`, ranges);
    expectWithin(
      evaluate('VANILLA.PRICE(M, "call", 1800, "2027-03-19")', { M: market }),
      truePrice(1, 1800, 368 / 365),
      0.25,
    );
  });

  test("a spot that the chain contradicts is refused", () => {
    expect(() => readQuotes(noisyChain(0), marketOf("MARKET.CREATE(1500)"))).toThrow(/^spot: .*correct the spot/);
  });
});

describe("American prices", () => {
  // Cox, Ross and Rubinstein's tree, averaged over an odd and an even count of steps.
  function tree(sign: number, strike: number, time: number, vol: number, rate: number, dividendYield: number) {
    const withSteps = (steps: number) => {
      const [up, growth, factor] = [
        vol * Math.sqrt(time / steps),
        ((rate - dividendYield) * time) / steps,
        (-rate * time) / steps,
      ].map(Math.exp);
      const chance = (growth - 1 / up) / (up - 1 / up);
      const values = new Float64Array(steps + 2);
      for (let step = steps; step >= 0; step--)
        for (let j = 0, spot = 100 * up ** -step; j <= step; j++, spot *= up * up)
          values[j] = Math.max(factor * (chance * values[j + 1] + (1 - chance) * values[j]), sign * (spot - strike));
      return values[0];
    };
    return (withSteps(600) + withSteps(601)) / 2;
  }
  const chainOf = (price: (sign: number, strike: number, time: number) => number) => [
    ["years", "strike", "type", "price"],
    ...[0.5, 1.5].flatMap((time) =>
      [85, 95, 100, 105, 115].flatMap((strike) =>
        [1, -1].map((sign) => [time, strike, sign > 0 ? "call" : "put", price(sign, strike, time)]),
      ),
    ),
  ];
  const worst = (quotes: readonly any[], vol: (quote: any) => number) =>
    Math.max(...quotes.map((quote) => Math.abs(quote.vol - vol(quote))));

  test.each([0.01, 0.09])("give back the tree's vol and forward at a yield of %s", (dividendYield) => {
    const chain = chainOf((sign, strike, time) => tree(sign, strike, time, 0.3, 0.06, dividendYield));
    const given = marketOf("MARKET.CREATE(100, , 6%)");
    const { quotes, market } = readQuotes(chain, given, { exercise: "american" });
    expect(quotes).toHaveLength(10);
    expect(worst(quotes, () => 0.3)).toBeLessThan(3e-4);
    expectWithin(forward(market, 1.5), 100 * Math.exp(1.5 * (0.06 - dividendYield)), 0.02);
    expect(worst(readQuotes(chain, given).quotes, () => 0.3)).toBeGreaterThan(3e-3);
  });

  test("with cash dividends give the Black vols of the European prices", () => {
    const M = evaluate("MARKET.CREATE(100, 30%, 5%, , , {0.4,2;1.4,2})");
    const priced = (name: string) =>
      chainOf((sign, strike, time) =>
        evaluate(`${name}.PRICE(M, "${sign > 0 ? "call" : "put"}", ${strike}, ${time})`, { M }),
      );
    const european = readQuotes(priced("VANILLA"), marketOf(`"${M}"`)).quotes;
    const { quotes } = readQuotes(priced("AMERICAN"), marketOf(`"${M}"`), { exercise: "american" });
    expect(quotes).toHaveLength(10);
    expect(worst(quotes, (quote) => european[quotes.indexOf(quote)].vol)).toBeLessThan(5e-4);
  });
});

describe("FX", () => {
  // Clark, Foreign Exchange Option Pricing (2011), tables 3.3 and 3.7: EUR/USD at one year.
  const [spot, domestic, foreign] = [1.3465, 0.0294, 0.0346];
  const market = () => marketOf(`MARKET.CREATE(${spot}, , ${domestic}, ${foreign})`);
  const clark = [
    ["tenor", "atm", "rr25", "bf25"],
    ["1Y", 0.1825, -0.006, 0.0095],
  ];
  const pointsOf = (table: any[][], conventions = {}) =>
    readQuotes(table, market(), conventions).quotes.map(({ strike, vol }) => [strike, vol]);

  // Clark's smile is SABR and ours a polynomial in delta, which agree to a unit of his last digit.
  test("a broker's strangle gives Clark's strikes and vols", () => {
    const published = [
      [1.2034, 0.1949],
      [1.362, 0.1825],
      [1.541, 0.1889],
    ].flat();
    expect(pointsOf(clark)).toHaveLength(3);
    pointsOf(clark)
      .flat()
      .forEach((value, i) => expectWithin(value, published[i], 1.5e-4));
  });

  test("the one-vol strangle has Clark's strikes", () => {
    const [[put], [call]] = pointsOf([
      ["", "25DP", "25DC"],
      ["1Y", 19.2, 19.2],
    ]);
    expectWithin(put, 1.205, 5e-5);
    expectWithin(call, 1.5449, 5e-5);
  });

  test("a smile butterfly is the mean of the wings over ATM", () => {
    pointsOf(clark, { butterfly: "smile" }).forEach(([, vol], i) =>
      expectWithin(vol, [0.195, 0.1825, 0.189][i], 1e-12),
    );
  });

  test.each(["spot", "forward", "spot-premium-adjusted", "forward-premium-adjusted"])(
    "%s deltas are met",
    (deltaType) => {
      const table = [
        ["Tenor", "ATM", "25D RR", "25D BF", "10D RR", "10D BF"],
        ["2Y", 17.677, -0.562, 0.85, -1.208, 3.208],
      ];
      const fwd = spot * Math.exp(2 * (domestic - foreign));
      const delta = (sign: number, [strike, vol]: number[]) => {
        const deviation = vol * Math.SQRT2;
        const d1 = Math.log(fwd / strike) / deviation + deviation / 2;
        const forwardDelta = deltaType.endsWith("adjusted")
          ? (strike / fwd) * normalCdf(sign * (d1 - deviation))
          : normalCdf(sign * d1);
        return forwardDelta * (deltaType.startsWith("spot") ? Math.exp(-2 * foreign) : 1);
      };
      const points = pointsOf(table, { deltaType });
      [0.1, 0.25, delta(1, points[2]), 0.25, 0.1].forEach((wanted, i) =>
        expectWithin(delta(i < 3 ? -1 : 1, points[i]), wanted, 1e-10),
      );
      expectWithin(points[4][1] - points[0][1], -0.01208, 1e-12);
      expect(pointsOf(table, { deltaType, forwardDeltaAfter: "1Y" })).toEqual(
        pointsOf(table, { deltaType: deltaType.replace("spot", "forward") }),
      );
    },
  );

  test("every layout of deltas gives the same points", () => {
    const wanted = pointsOf(clark).flat();
    const layouts = [
      [
        ["", "1Y"],
        ["ATM", 18.25],
        ["25 Delta Risk Reversal", -0.6],
        ["25 Delta Butterfly", 0.95],
      ],
      [
        ["Tenor", "Quote", "Vol"],
        ["1Y", "ATM", "18.25%"],
        ["1Y", "25RR", "-0.6%"],
        ["1Y", "25FLY", "0.95%"],
      ],
      [
        ["Exp", "ATM", null, "25D RR", null, "25D BF", null],
        [null, "Bid", "Ask", "Bid", "Ask", "Bid", "Ask"],
        ["1Y", 18, 18.5, -0.8, -0.4, 0.85, 1.05],
      ],
      [
        ["Period", "25DPUT", "ATM", "25DCALL"],
        ["12M", wanted[1], wanted[3], wanted[5]],
      ],
      [
        ["Delta", -25, "ATM", 25],
        ["1Y", wanted[1], wanted[3], wanted[5]],
      ],
    ];
    for (const table of layouts) wanted.forEach((value, i) => expectWithin(pointsOf(table).flat()[i], value, 1e-9));
  });
});

describe("VOL.QUOTES", () => {
  const M = `MARKET.CREATE(${SPOT}, , 4%, 1.5%)`;
  const quoted = (strike: number, width: number, scale = 1) => [
    1,
    strike,
    strike < 2050 ? "P" : "C",
    ...[-width, width].map((off) => scale * truePrice(strike < 2050 ? -1 : 1, strike, 1) + off),
  ];

  test("gives each dropped quote its reason", () => {
    const bad = [
      ["expired", -0.1, 2000, "P", 5, 6],
      ["no bid", 1, 1000, "P", 0, 0.5],
      ["bid above ask", 1, 1100, "P", 9, 8],
      ['"#N/A" is no number', 1, 1150, "P", "#N/A", 8],
      ['"soon" is no expiry', "soon", 1200, "P", 8, 9],
      ["no strike", 1, null, "P", 8, 9],
      ["below its intrinsic value", 1, 1250, "C", 700, 701],
      ["above the most that it can be worth", 1, 2700, "C", 2500, 2501],
      ["spread too wide", 1, 2650, "C", 0.05, 150],
      ["far from its neighbours", ...quoted(1950, 1, 1.5)],
      ["quoted in row 2 too", ...quoted(1600, 2)],
    ];
    const good = [1600, 1700, 1800, 1900, 2000, 2100, 2200, 2300, 2400].map((strike) => quoted(strike, 1));
    const [header, ...rows] = evaluate(`VOL.QUOTES(${M}, Q)`, {
      Q: [HEADER, ...good, ...bad.map((row) => row.slice(1))],
    });
    expect(header).toEqual([
      "row",
      "expiry",
      "years",
      "strike",
      "type",
      "bid",
      "ask",
      "vol",
      "weight",
      "forward",
      "status",
    ]);
    expect(rows.map((row: any[]) => row[10])).toEqual([...good.map(() => "used"), ...bad.map(([reason]) => reason)]);
    expect(rows.map((row: any[]) => row[0])).toEqual(rows.map((_: any, i: number) => i + 2));
    expectWithin(rows[0][7], trueVol(1600, 1), 1e-9);
  });

  test("weights a tight quote over a wide one", () => {
    const { quotes } = readQuotes([HEADER, quoted(1900, 1), quoted(2000, 1), quoted(2100, 5)], marketOf(M));
    expect(quotes[1].weight).toBeGreaterThan(10 * quotes[2].weight!);
  });

  test("excludes quotes, and shows notes and forwards", () => {
    const call = (settings: string) => `VOL.QUOTES(MARKET.CREATE(${SPOT}, , , , ${TODAY}), Q, "${settings}")`;
    const ranges = { Q: VOL_LAYOUTS["bid and ask vols with forwards"](isoDate) };
    const excluded = evaluate(call("exclude=2026-06-19@1800, 1.0082@2300"), ranges).filter(
      (row: any[]) => row[10] === "excluded",
    );
    expect(excluded.map((row: any[]) => [row[1], row[3]])).toEqual([
      ["2026-06-19", 1800],
      ["2027-03-19", 2300],
    ]);
    expect(messageOf(call("exclude=2026-06-19@1850"), ranges)).toMatch(/^exclude: .*no quote/);
    expect(evaluate(call("show=notes"), ranges).flat()).toContain("The quoted values are read as vols, not prices.");
    expect(evaluate(call("show=forwards"), ranges)[1]).toEqual([
      "2026-06-19",
      95 / 365,
      expect.closeTo(trueForward(95 / 365), 3),
      1,
      "table",
    ]);
  });
});
