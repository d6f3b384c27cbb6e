// What is checked against what.
import type { ModelName } from "./draw";
import { GRID_STUDIES } from "./grid-studies";
import { FORMULA, KNOWN_DENSITY, QUAD, type Study, SURFACES } from "./study";
import { accumulator, barrier, compound, lookback, vanilla } from "./trades";
import { TWO_FACTOR_STUDIES } from "./two-factor-studies";

const LOGNORMAL: readonly ModelName[] = ["flat", "curves", "dividends"];
const SIMPSON = "method=quad; rule=simpson; k=60; extrapolate=true";
const SIMULATION = { tested: "method=mc", promise: "simulation" } as const;

export const STUDIES: readonly Study[] = [
  ...GRID_STUDIES,
  ...TWO_FACTOR_STUDIES,
  {
    name: "Accumulators, local vol: Monte Carlo against grid",
    count: 100,
    trade: accumulator,
    models: SURFACES,
    reference: "method=fd",
    ...SIMULATION,
  },
  {
    name: "Vanillas: QUAD against closed forms",
    count: 200,
    trade: vanilla,
    models: ["flat", "curves", "displaced"],
    tested: QUAD,
    reference: FORMULA,
    promise: "exact",
    greeks: true,
  },
  {
    name: "Continuous barriers: Monte Carlo against grid",
    count: 150,
    trade: barrier(true),
    models: [...KNOWN_DENSITY, "local vol"],
    reference: "method=fd",
    ...SIMULATION,
  },
  {
    name: "Discrete barriers: Monte Carlo against QUAD",
    count: 150,
    trade: barrier(false),
    models: KNOWN_DENSITY,
    reference: QUAD,
    ...SIMULATION,
  },
  {
    name: "Lookbacks: Monte Carlo against QUAD",
    count: 100,
    trade: lookback,
    models: ["flat", "curves"],
    reference: QUAD,
    ...SIMULATION,
  },
  {
    name: "Lookbacks: QUAD against Simpson's rule",
    count: 100,
    trade: lookback,
    models: ["flat", "curves"],
    tested: QUAD,
    reference: SIMPSON,
    promise: "exact",
  },
  {
    name: "Compounds: QUAD against Simpson's rule",
    count: 100,
    trade: compound,
    models: LOGNORMAL,
    tested: QUAD,
    reference: SIMPSON,
    promise: "exact",
  },
];
