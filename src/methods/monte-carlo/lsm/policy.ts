// Longstaff and Schwartz (2001): backwards through the dates, regress what holding on went on to pay on the state of
// the paths in the money, and exercise where the payoff beats that estimate.
import { BLOCK_PATHS, type PathMemory, type Row } from "../memory";
import type { Basis, Range } from "./basis";
import { LeastSquares } from "./least-squares";

/** What each training path showed on one date. Single precision halves the memory, and moves only the policy. */
export interface Snapshot {
  /** Discounted to today. 0 where exercise is ruled out. */
  readonly payoffs: Float32Array;
  readonly variables: readonly Float32Array[];
}

/** The estimate of holding on, discounted to today. */
export interface Rule {
  readonly ranges: readonly Range[];
  readonly coefficients: readonly number[];
}

export interface Policy {
  /** One for each date but the last. None where too few paths were in the money: the holder then holds. */
  readonly rules: readonly (Rule | undefined)[];
  /** What it pays on the training paths themselves. It is biased high, as the rules have seen their future. */
  readonly inSample: number;
}

/** Packs the chosen paths' values at the start of `out`, and gives their range. */
function gather(out: Float64Array, values: Float32Array, chosen: Int32Array): Range {
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0, count = chosen.length; i < count; i++) {
    const value = (out[i] = values[chosen[i]]);
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return [least, most];
}

function inTheMoney(payoffs: Float32Array, places: Int32Array): Int32Array {
  let count = 0;
  for (let path = 0, paths = payoffs.length; path < paths; path++) {
    places[count] = path;
    count += +(payoffs[path] > 0);
  }
  return places.subarray(0, count);
}

function exerciseWhereBetter(
  cash: Float32Array,
  payoffs: Float32Array,
  holding: Float64Array,
  chosen: Int32Array,
): void {
  // By arithmetic, as a branch here would mispredict.
  for (let i = 0, count = chosen.length; i < count; i++) {
    const path = chosen[i];
    cash[path] += +(payoffs[path] > holding[i]) * (payoffs[path] - cash[path]);
  }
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

export function fitPolicy(memory: PathMemory, basis: Basis, snapshots: readonly Snapshot[], inverted: boolean): Policy {
  const { kernel } = memory;
  const terms = basis.terms.length;
  const [columns, variableRows, holding] = [memory.rows(terms + 1), memory.rows(basis.terms[0].length), memory.row()];
  const cash = snapshots[snapshots.length - 1].payoffs.slice();
  const packed = variableRows.map(() => new Float64Array(cash.length));
  const variableViews = variableRows.map((row) => memory.view(row));
  const [targets, holdingView] = [memory.view(columns[terms]), memory.view(holding)];
  const places = new Int32Array(cash.length);

  function fitRule({ payoffs, variables }: Snapshot): Rule | undefined {
    const chosen = inTheMoney(payoffs, places);
    if (chosen.length < terms) return undefined;
    const ranges = variables.map((values, i) => gather(packed[i], values, chosen));
    function inBlocks(visit: (block: Int32Array) => void): void {
      for (let first = 0; first < chosen.length; first += BLOCK_PATHS) {
        const block = chosen.subarray(first, first + BLOCK_PATHS);
        kernel.setWidth(block.length);
        packed.forEach((values, i) => variableViews[i].set(values.subarray(first, first + block.length)));
        visit(block);
      }
    }
    const fit = new LeastSquares(kernel, terms, chosen.length);
    inBlocks((block) => {
      basis.evaluate(variableRows, ranges);
      basis.write(columns);
      gather(targets, cash, block);
      if (inverted) kernel.multiply(columns[terms], columns[terms], variableRows[0]);
      // The kernel works on whole lanes, past the end of a short block.
      if (block.length < BLOCK_PATHS) for (const column of columns) memory.view(column).fill(0, block.length);
      fit.add(columns);
    });
    const rule = { ranges, coefficients: fit.solve() };
    inBlocks((block) => {
      estimateHolding(memory, basis, rule, inverted, variableRows, holding);
      exerciseWhereBetter(cash, payoffs, holdingView, block);
    });
    return rule;
  }

  const rules = snapshots.slice(0, -1).reverse().map(fitRule).reverse();
  return { rules, inSample: cash.reduce((sum, value) => sum + value, 0) / cash.length };
}
