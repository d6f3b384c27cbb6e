import { isDiffusion } from "../../models/diffusion";
import { defineEngine } from "../engine";
import type { OptionSpecs } from "../options";
import { GRIDS } from "./mesh";
import { GRID_PRODUCTS, gridProblem } from "./products/index";
import { valueOnGrid } from "./valuation";

export const GRID_OPTIONS = {
  spaceSteps: {
    kind: "number",
    whole: true,
    min: 10,
    max: 20_000,
    help: "Steps in the spot. Giving a size turns extrapolation off.",
  },
  timeSteps: {
    kind: "number",
    whole: true,
    min: 1,
    max: 200_000,
    help: "All steps to expiry: at least one for each fixing and dividend.",
  },
  grid: {
    kind: "choice",
    choices: GRIDS,
    help: "How nodes are spread. `auto` gathers them at the trade's levels and the spot.",
  },
  scheme: { kind: "choice", choices: ["tr-bdf2"], help: "The time-stepping scheme." },
} as const satisfies OptionSpecs;

export const gridEngine = defineEngine({
  method: "fd",
  products: GRID_PRODUCTS,
  options: GRID_OPTIONS,
  declines: (market) => (isDiffusion(market) ? undefined : "this grid is for one-factor models"),
  value: (market, product, request) => valueOnGrid(market, product, gridProblem, request),
});
