// Longstaff and Schwartz (2001): backwards through the dates, regress what holding on went on to pay on the state of
// the paths in the money, and exercise where the payoff beats that estimate.
import type { Line } from "../../../math/line";
import { BLOCK_PATHS, type PathKernel, type PathMemory, type Row } from "../memory";
import type { Basis, Range } from "./basis";
import { LeastSquares } from "./least-squares";

/** What each training path showed on one date. Single precision halves the memory, and moves only the policy. */
export interface Snapshot {
  /** The first is NaN on paths that have nothing to gain by exercising. */
  readonly variables: readonly Float32Array[];
  /** What exercise pays the others, discounted to today: a line in the first variable, or if inverted in its inverse. */
  readonly payoff: Line;
}

/** The estimate of holding on, discounted to today. */
export interface Rule {
  readonly ranges: readonly Range[];
  readonly coefficients: readonly number[];
}

/** One for each date but the last. None where too few paths were in the money: the holder then holds. */
export type Policy = readonly (Rule | undefined)[];

/** Lists the paths that may exercise, and packs their first variable. */
function inTheMoney(values: Float32Array, places: Int32Array, packed: Float64Array): Int32Array {
  let count = 0;
  for (let path = 0, paths = values.length; path < paths; path++) {
    const value = values[path];
    places[count] = path;
    packed[count] = value;
    count += +(value === value);
  }
  return places.subarray(0, count);
}

function gather(
  out: Float64Array,
  values: Float32Array | Float64Array,
  chosen: Int32Array,
  from: number,
  count: number,
): void {
  for (let i = 0; i < count; i++) out[i] = values[chosen[from + i]];
}

function scatter(out: Float64Array, values: Float64Array, chosen: Int32Array, from: number, count: number): void {
  for (let i = 0; i < count; i++) out[chosen[from + i]] = values[i];
}

function rangeOf(values: Float64Array, count: number): Range {
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < count; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
  }
  return [least, most];
}

function writePayoffs(kernel: PathKernel, out: Row, first: Row, { slope, cash }: Line, inverted: boolean): void {
  if (!inverted) return kernel.affine(out, slope, first, cash);
  kernel.fill(out, slope);
  kernel.divide(out, out, first);
  kernel.affine(out, 1, out, cash);
}

/** Writes the rule's estimate of holding on. `inverted` is as in Rights. */
export function estimateHolding(
  memory: PathMemory,
  basis: Basis,
  rule: Rule,
  inverted: boolean,
  variables: readonly Row[],
  out: Row,
): void {
  basis.evaluate(variables, rule.ranges);
  basis.combine(out, rule.coefficients);
  if (inverted) memory.kernel.divide(out, out, variables[0]);
}

/** `cash` comes as what each path is paid on the last date, and is left as what the policy pays it. Snapshots are for the dates before. */
export function fitPolicy(
  memory: PathMemory,
  basis: Basis,
  snapshots: readonly Snapshot[],
  cash: Float64Array,
  inverted: boolean,
): Policy {
  const { kernel } = memory;
  const terms = basis.terms.length;
  const [fit, variableRows] = [new LeastSquares(memory, terms), memory.rows(basis.terms[0].length)];
  const [targets, holding, payoffs] = [fit.columns[terms], ...memory.rows(2)];
  const packed = variableRows.map(() => new Float64Array(cash.length));
  const [targetView, ...variableViews] = [targets, ...variableRows].map((row) => memory.view(row));
  const places = new Int32Array(cash.length);

  function fitRule({ variables, payoff }: Snapshot): Rule | undefined {
    const chosen = inTheMoney(variables[0], places, packed[0]);
    if (chosen.length < terms) return undefined;
    for (let i = 1; i < variables.length; i++) gather(packed[i], variables[i], chosen, 0, chosen.length);
    const ranges = packed.map((values) => rangeOf(values, chosen.length));
    function inBlocks(visit: (first: number, count: number) => void): void {
      for (let first = 0; first < chosen.length; first += BLOCK_PATHS) {
        const count = Math.min(chosen.length - first, BLOCK_PATHS);
        kernel.setWidth(count);
        packed.forEach((values, i) => variableViews[i].set(values.subarray(first, first + count)));
        gather(targetView, cash, chosen, first, count);
        visit(first, count);
      }
    }
    fit.begin(chosen.length);
    inBlocks((_, count) => {
      basis.evaluate(variableRows, ranges);
      basis.write(fit.columns);
      if (inverted) kernel.multiply(targets, targets, variableRows[0]);
      fit.add(count);
    });
    const rule = { ranges, coefficients: fit.solve() };
    inBlocks((first, count) => {
      estimateHolding(memory, basis, rule, inverted, variableRows, holding);
      writePayoffs(kernel, payoffs, variableRows[0], payoff, inverted);
      kernel.ifAbove(targets, payoffs, holding, payoffs, targets);
      scatter(cash, targetView, chosen, first, count);
    });
    return rule;
  }

  return [...snapshots].reverse().map(fitRule).reverse();
}
