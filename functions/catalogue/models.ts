import { modelLabel } from "../../src/market/label";
import { type Market, marketClock, type SviSlice } from "../../src/market/market";
import { encodeMarket } from "../../src/market/text";
import { leastSviVariance } from "../../src/models/svi";
import { refuse, showNumber } from "../../src/text/errors";
import { type Bounds, parseNumber, type Table } from "../../src/text/values";
import { SAME_TIME } from "../../src/time/clock";
import { checkDistinct, timedRows } from "../cells/market-inputs";
import { type FunctionSpec, MARKET_FIELD } from "./spec";

const SVI_COLUMNS: readonly [string, Bounds][] = [
  ["a", {}],
  ["b", { min: 0 }],
  ["rho", { min: -1, max: 1 }],
  ["m", {}],
  ["sigma", { above: 0 }],
];

function readSlices(table: Table, market: Market): SviSlice[] {
  const clock = marketClock(market);
  const rows = timedRows("slices", table, clock, "(time, a, b, rho, m, sigma)", [6, 6]);
  if (rows.length === 0 || rows[0].time < SAME_TIME)
    refuse("slices", rows.length ? clock.show(rows[0].time) : null, "use rows with times after the valuation date");
  checkDistinct("slices", rows, clock);
  return rows.map(({ time, cells }) => {
    const [a, b, rho, m, sigma] = SVI_COLUMNS.map(([name, bounds], i) =>
      parseNumber(`slices (${name} at ${clock.show(time)})`, cells[i], bounds),
    );
    const slice = [time, a, b, rho, m, sigma] as const;
    const least = leastSviVariance(slice);
    return least > 0
      ? slice
      : refuse(
          `slices (a at ${clock.show(time)})`,
          a,
          `total variance must stay above zero, so use more than ${showNumber(a - least)}`,
        );
  });
}

/** For models that build on a market's flat vol. */
export function requireFlatVol(market: Market, model: string): void {
  if (market.vol.kind !== "flat") refuse("market", modelLabel(market), `${model} needs one with a flat vol`);
}

export const MODEL_FUNCTIONS: readonly FunctionSpec[] = [
  {
    name: "MODEL.SVI",
    group: "Models",
    help: "The market with Dupire local vol from raw SVI slices of total variance against log(strike / forward).",
    parameters: [MARKET_FIELD, { name: "slices", kind: "table", help: "Rows of (time, a, b, rho, m, sigma)." }],
    example: "=MODEL.SVI(MARKET.CREATE(100, , 3%), {0.5,0.02,0.08,-0.4,0.1,0.3;1,0.045,0.11,-0.4,0.15,0.45})",
    run(inputs) {
      const market = inputs.market();
      const vol = { kind: "svi", slices: readSlices(inputs.table("slices"), market) } as const;
      return encodeMarket({ ...market, vol, model: { kind: "diffusion" }, held: undefined });
    },
  },
  {
    name: "MODEL.DISPLACED",
    group: "Models",
    help: "Displaced diffusion on the market's flat vol: the spot is its forward times X, where dX = vol (beta X + 1 - beta) dW.",
    parameters: [
      MARKET_FIELD,
      { name: "beta", kind: "number", min: 0, max: 2, help: "1 is lognormal, and 0 is the normal model." },
    ],
    example: "=MODEL.DISPLACED(MARKET.CREATE(2016, 30%), 0.5)",
    run(inputs) {
      const market = inputs.market();
      requireFlatVol(market, "MODEL.DISPLACED");
      return encodeMarket({ ...market, model: { kind: "displaced", beta: inputs.number("beta") }, held: undefined });
    },
  },
];
