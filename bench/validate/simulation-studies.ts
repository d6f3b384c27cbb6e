// Monte Carlo's and Longstaff-Schwartz's rows.
import { exchange, sumOfReturns } from "./identities";
import { FORMULA, KNOWN_DENSITY, QUAD, type Study, SURFACES } from "./study";
import { accumulator, american, anyBarrier, barrier, bermudan, lookback, vanilla } from "./trades";

const GRID = "method=fd";
const PATHS = { tested: "method=mc", promise: "simulation" } as const;
const REGRESSION = { tested: "method=lsm", promise: "simulation" } as const;

export const SIMULATION_STUDIES: readonly Study[] = [
  {
    name: "Accumulators, local vol: Monte Carlo against grid",
    count: 100,
    trade: accumulator,
    models: SURFACES,
    reference: GRID,

    ...PATHS,
  },
  {
    name: "Continuous barriers: Monte Carlo against grid",
    count: 150,
    trade: barrier(true),
    models: [...KNOWN_DENSITY, "local vol"],
    reference: GRID,

    ...PATHS,
  },
  {
    name: "Discrete barriers: Monte Carlo against QUAD",
    count: 150,
    trade: barrier(false),
    models: [...KNOWN_DENSITY, "merton"],
    reference: QUAD,

    ...PATHS,
  },
  {
    name: "Lookbacks: Monte Carlo against QUAD",
    count: 100,
    trade: lookback,
    models: ["flat", "curves"],
    reference: QUAD,
    greeks: true,
    ...PATHS,
  },
  {
    name: "Vanillas, Heston and Merton: Monte Carlo against formulas",
    count: 60,
    trade: vanilla,
    models: ["heston", "merton"],
    reference: FORMULA,
    greeks: true,
    ...PATHS,
  },
  {
    name: "Barriers, Heston and SLV: Monte Carlo against grid",
    count: 30,
    trade: anyBarrier,
    models: ["heston", "slv"],
    reference: GRID,
    ...PATHS,
  },
  {
    name: "Baskets: Monte Carlo against Margrabe",
    count: 100,
    trade: exchange,
    models: ["flat"],
    reference: FORMULA,
    ...PATHS,
  },
  {
    name: "Sums of returns: Monte Carlo against closed forms",
    count: 100,
    trade: sumOfReturns,
    models: ["flat"],
    reference: FORMULA,
    ...PATHS,
  },
  {
    name: "Greeks of barriers: Monte Carlo against grid",
    count: 80,
    trade: anyBarrier,
    models: [...KNOWN_DENSITY, "local vol"],
    reference: GRID,
    greeks: true,
    ...PATHS,
  },
  {
    name: "Greeks of accumulators: Monte Carlo against grid",
    count: 12,
    trade: accumulator,
    models: ["flat", "local vol"],
    reference: GRID,
    greeks: true,
    ...PATHS,
  },
  {
    name: "Bermudans: Longstaff-Schwartz against QUAD",
    count: 100,
    trade: bermudan,
    models: KNOWN_DENSITY,
    reference: QUAD,
    greeks: true,
    ...REGRESSION,
  },
  {
    name: "Americans: Longstaff-Schwartz against the integral equation",
    count: 60,
    trade: american,
    models: ["flat"],
    reference: FORMULA,
    ...REGRESSION,
  },
];
