import { ACCUMULATOR, DECUMULATOR } from "./accumulator";
import type { ProductSpec } from "./spec";
import { VANILLA } from "./vanilla";

export const PRODUCTS: readonly ProductSpec[] = [VANILLA, ACCUMULATOR, DECUMULATOR];
