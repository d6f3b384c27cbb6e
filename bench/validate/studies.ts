// What is checked against what.
import type { ModelName } from "./draw";
import { accumulator, american, barrier, bermudan, compound, lookback, type TradeMaker, vanilla } from "./trades";

export interface Study {
  readonly name: string;
  readonly count: number;
  readonly trade: TradeMaker;
  readonly models: readonly ModelName[];
  /** The settings under test, and those of the reference. */
  readonly tested: string;
  readonly reference: string;
  /** Which line of the accuracy table applies. */
  readonly promise: "grid" | "exact" | "simulation";
  readonly greeks?: boolean;
  /** Whether to try sizes forced coarse too. */
  readonly coarse?: boolean;
}

const KNOWN_DENSITY: readonly ModelName[] = ["flat", "curves", "dividends", "displaced"];
const LOGNORMAL: readonly ModelName[] = ["flat", "curves", "dividends"];
const SURFACES: readonly ModelName[] = ["local vol", "local vol", "local vol, dividends"];
const GRID = { tested: "method=fd", promise: "grid", greeks: true, coarse: true } as const;
const QUAD = "method=quad";
const FORMULA = "method=analytic; accuracy=precise";
// No other method reaches a grid's accuracy under local vol. This shares its code, but neither its scheme nor its sizes.
const OTHER_GRID = "method=fd; scheme=crank-nicolson; accuracy=precise";
const SIMPSON = "method=quad; rule=simpson; k=60; extrapolate=true";
const SIMULATION = { tested: "method=mc", promise: "simulation" } as const;

export const STUDIES: readonly Study[] = [
  {
    name: "Accumulators: grid against QUAD",
    count: 400,
    trade: accumulator,
    models: KNOWN_DENSITY,
    reference: QUAD,
    ...GRID,
  },
  {
    name: "Accumulators, local vol: grid against another scheme",
    count: 150,
    trade: accumulator,
    models: SURFACES,
    reference: OTHER_GRID,
    ...GRID,
  },
  {
    name: "Accumulators, local vol: Monte Carlo against grid",
    count: 100,
    trade: accumulator,
    models: SURFACES,
    reference: "method=fd",
    ...SIMULATION,
  },
  { name: "Vanillas: grid against QUAD", count: 300, trade: vanilla, models: KNOWN_DENSITY, reference: QUAD, ...GRID },
  {
    name: "Vanillas, local vol: grid against the surface",
    count: 300,
    trade: vanilla,
    models: SURFACES,
    reference: FORMULA,
    ...GRID,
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
    name: "Vanillas, Heston: grid against Fourier",
    count: 100,
    trade: vanilla,
    models: ["heston"],
    reference: FORMULA,
    ...GRID,
    coarse: false,
  },
  {
    name: "Continuous barriers: grid against closed forms",
    count: 400,
    trade: barrier(true),
    models: ["flat"],
    reference: FORMULA,
    ...GRID,
  },
  {
    name: "Continuous barriers, local vol: grid against another scheme",
    count: 150,
    trade: barrier(true),
    models: SURFACES,
    reference: OTHER_GRID,
    ...GRID,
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
    name: "Discrete barriers: grid against QUAD",
    count: 400,
    trade: barrier(false),
    models: KNOWN_DENSITY,
    reference: QUAD,
    ...GRID,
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
    name: "Americans: grid against the integral equation",
    count: 300,
    trade: american("put", "call"),
    models: ["flat"],
    reference: FORMULA,
    ...GRID,
  },
  {
    name: "Americans, dividends and curves: grid against QUAD",
    count: 100,
    trade: american("put", "call"),
    models: ["curves", "dividends"],
    reference: `${QUAD}; accuracy=precise`,
    ...GRID,
    greeks: false,
  },
  {
    name: "Bermudans: grid against QUAD",
    count: 300,
    trade: bermudan,
    models: KNOWN_DENSITY,
    reference: QUAD,
    ...GRID,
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
