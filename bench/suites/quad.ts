import { evaluateFormula } from "../../functions/formula";
import { runPeer } from "../peer";
import type { BenchRow, Suite } from "../suite";
import { formulaMs } from "../timing";

const ranges = (rate: number): Record<string, ReturnType<typeof evaluateFormula>> => ({
  market: evaluateFormula(`MARKET.CREATE(100, 0.2, ${rate})`),
});

const FIVE_DATES = { formula: 'QUAD.BERMUDAN(market, "put", 110, 1, 5)', value: 10.1747542796 };

/** Arguments up to the terms, with the price at 125 dates. */
const TRADES = [
  {
    name: "Down-and-out call",
    family: "BARRIER",
    trade: (dates: number) => `market, "call", 95, 0.5, "down-out", 99, "monitoring=${dates}"`,
    value: 2.68701092228,
  },
  {
    name: "Bermudan put",
    family: "BERMUDAN",
    trade: (dates: number) => `market, "put", 95, 1, ${dates}, `,
    value: 3.77246906882,
  },
];

const offBy = (price: unknown, value: number): string => `off by ${Math.abs(Number(price) - value).toExponential(0)}`;

function besideQuantLib(): BenchRow {
  const [{ formula, value }, peer, scope] = [FIVE_DATES, runPeer("quad").bermudan, ranges(0.1)];
  const note = offBy(evaluateFormula(formula, { ranges: scope }), value);
  return {
    work: "Bermudan put, 5 dates, beside TR-BDF2 on 1,600 x 12,800",
    ms: formulaMs(formula, scope),
    peerMs: peer?.ms,
    bar: 1000,
    note: peer ? `${note}; the peer is ${offBy(peer.value, value)}` : note,
  };
}

export const quadSuite: Suite = {
  name: "quad",
  run() {
    const scope = ranges(0.06);
    const rows = TRADES.flatMap(({ name, family, trade, value }): BenchRow[] => {
      const quad = (dates: number): string => `QUAD.${family}(${trade(dates)})`;
      const grid = `${family}.FD(${trade(125)}, , "accuracy=precise")`;
      const [quadMiss, gridMiss] = [quad(125), grid].map((formula) =>
        offBy(evaluateFormula(formula, { ranges: scope }), value),
      );
      const [few, usual, many] = [25, 125, 2500].map((dates) => formulaMs(quad(dates), scope));
      return [
        {
          work: `${name}, 125 dates, beside our grid at precise`,
          ms: usual,
          peerMs: formulaMs(grid, scope),
          bar: 1,
          note: `${quadMiss}; the grid is ${gridMiss}`,
        },
        {
          work: `${name}, 2,500 dates, beside 100^1.5 times 25 dates`,
          ms: many,
          peerMs: 100 ** 1.5 * few,
          bar: 1,
          note: `time grows as dates^${(Math.log(many / few) / Math.log(100)).toFixed(2)}`,
        },
      ];
    });
    const lookback = 'QUAD.LOOKBACK(market, "call", 95, 0.5, 26, "kind=down-out; barrier=100")';
    return [besideQuantLib(), ...rows, { work: "Lookback with a barrier, 26 dates", ms: formulaMs(lookback, scope) }];
  },
};
