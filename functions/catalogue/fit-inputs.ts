// The choice of fit and its options, which VOL.CALIBRATE and MARKET.CREATE share.
import { type FitOptions, FITS } from "../../src/calibration/calibrate";
import type { Inputs } from "../cells/inputs";
import type { Field } from "./spec";

export const FIT_FIELD: Field = {
  name: "fit",
  kind: "choice",
  choices: FITS,
  optional: true,
  default: "svi",
  help: "What to fit to the quotes.",
};

export const FIT_OPTIONS: readonly Field[] = [];

export function readFitOptions(list: Inputs): FitOptions {
  return Object.fromEntries(
    FIT_OPTIONS.filter(({ name }) => list.has(name)).map(({ name }) => [name, list.number(name)]),
  );
}
