import type { Suite } from "../suite";
import { accumulatorSuite } from "./accumulator";

export const SUITES: readonly Suite[] = [accumulatorSuite];
