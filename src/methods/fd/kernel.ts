// The grid kernel's functions, and the arrays that they work on.
import binaries from "../../kernels/generated/fd";
import { type KernelExports, lazyKernel, type Workspace } from "../../kernels/load";

export interface GridKernel extends KernelExports {
  configure(nodes: number, stencil: number, factors: number, variances: number, scratch: number): void;
  fold(plain: number, folded: number, arrays: number): void;
  unfold(folded: number, plain: number, arrays: number): void;
  accrue(
    target: number,
    regions: number,
    terms: number,
    gearedA: number,
    gearedP: number,
    plainA: number,
    plainP: number,
  ): void;
  setScheme(pole: number, degree: number, coefficients: number): void;
  forgetFactors(): void;
  stepBack(
    values: number,
    layers: number,
    count: number,
    dt: number,
    drift: number,
    share: number,
    shareStep: number,
  ): void;
  prepareExercise(solver: number, dt: number, drift: number, share: number, slope: number, cash: number): void;
  solveAbove(values: number, spots: number, slope: number, cash: number, gain: number, scale: number): number;
}

const workspace = lazyKernel<GridKernel>(binaries);

const MAX_COEFFICIENTS = 16;
export const OUTCOME_TERMS = 4;

export type GridWorkspace = Workspace<
  GridKernel,
  | "coefficients"
  | "outcomes"
  | "regions"
  | "stencil"
  | "factors"
  | "variances"
  | "scratch"
  | "spots"
  | "plain"
  | "folded"
>;

/** For arrays of an even `length`. The layers, both `plain` and `folded`, start at zero. */
export function gridWorkspace(length: number, layerCount: number, exercises: boolean): GridWorkspace {
  const { kernel, arrays } = workspace({
    coefficients: MAX_COEFFICIENTS,
    outcomes: 3 * OUTCOME_TERMS,
    regions: 3 * length,
    stencil: 4 * length,
    factors: 3 * length,
    variances: 2 * length,
    scratch: 2 * length,
    spots: exercises ? length : 0,
    plain: length * layerCount,
    folded: length * layerCount,
  });
  const { stencil, factors, variances, scratch, plain, folded } = arrays;
  kernel.configure(length, stencil.byteOffset, factors.byteOffset, variances.byteOffset, scratch.byteOffset);
  plain.fill(0);
  folded.fill(0);
  return { kernel, arrays };
}
