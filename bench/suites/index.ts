import type { Suite } from "../suite";
import { accumulatorSuite } from "./accumulator";
import { hostsSuite } from "./hosts";

export const SUITES: readonly Suite[] = [accumulatorSuite, hostsSuite];
