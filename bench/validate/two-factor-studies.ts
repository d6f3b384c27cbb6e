// The two-factor grid's rows.
import { calibratedVanilla } from "./identities";
import { FORMULA, type Study } from "./study";
import { accumulator, american, anyBarrier, vanilla } from "./trades";

const HESTON = { tested: "method=fd", promise: "grid", greeks: true } as const;
// No other method reaches a grid's accuracy on Heston's exotics.
const OTHER_NODES = "method=fd; grid=sinh; accuracy=precise";

export const TWO_FACTOR_STUDIES: readonly Study[] = [
  {
    name: "Vanillas, Heston: grid against Fourier",
    count: 150,
    trade: vanilla,
    models: ["heston", "heston", "heston, wide"],
    reference: FORMULA,
    ...HESTON,
  },
  {
    name: "Barriers and Americans, Heston: grid against other nodes",
    count: 24,
    trade: (draw, setting) => draw.oneOf(anyBarrier, american)(draw, setting),
    models: ["heston"],
    reference: OTHER_NODES,
    ...HESTON,
  },
  {
    name: "Accumulators, Heston: grid against other nodes",
    count: 12,
    trade: accumulator,
    models: ["heston"],
    reference: OTHER_NODES,
    ...HESTON,
  },
  {
    name: "Vanillas, SLV: grid against the surface",
    count: 60,
    trade: calibratedVanilla,
    models: ["slv"],
    reference: FORMULA,
    tested: "method=fd",
    promise: "slv",
    greeks: true,
  },
];
