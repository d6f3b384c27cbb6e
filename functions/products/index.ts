import { ACCUMULATOR, DECUMULATOR } from "./accumulator";
import { COMPOUND } from "./compound";
import { LOOKBACK } from "./lookback";
import type { ProductSpec } from "./spec";
import { VANILLA } from "./vanilla";

export const PRODUCTS: readonly ProductSpec[] = [VANILLA, ACCUMULATOR, DECUMULATOR, COMPOUND, LOOKBACK];
