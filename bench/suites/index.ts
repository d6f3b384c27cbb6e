import type { Suite } from "../suite";
import { accumulatorSuite } from "./accumulator";
import { calibrationSuite } from "./calibration";
import { hostsSuite } from "./hosts";

export const SUITES: readonly Suite[] = [accumulatorSuite, calibrationSuite, hostsSuite];
