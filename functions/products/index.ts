import { ACCUMULATOR, DECUMULATOR } from "./accumulator";
import { BARRIER, TOUCH } from "./barrier";
import { BASKET } from "./basket";
import { COMPOUND } from "./compound";
import { AMERICAN, BERMUDAN } from "./early-exercise";
import { LOOKBACK } from "./lookback";
import { STRADDLES, VARIANCE } from "./returns";
import type { ProductSpec } from "./spec";
import { VANILLA } from "./vanilla";

export const PRODUCTS: readonly ProductSpec[] = [
  VANILLA,
  ACCUMULATOR,
  DECUMULATOR,
  BARRIER,
  TOUCH,
  AMERICAN,
  BERMUDAN,
  COMPOUND,
  LOOKBACK,
  BASKET,
  VARIANCE,
  STRADDLES,
];
