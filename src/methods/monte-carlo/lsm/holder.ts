// A holder who follows a fitted policy, on paths that it was not fitted to. Any policy is worth at most the option, so
// this price errs low.
import { lastOf } from "../../../math/lists";
import { refuse } from "../../../text/errors";
import { BATCHES } from "../options";
import type { Row } from "../memory";
import type { PathPayoff } from "../problem";
import { type Simulation, STEPS_A_CHECK } from "../simulation";
import { Basis, type BasisChoice, termsOf } from "./basis";
import { estimateHolding, fitPolicy, type Policy, type Snapshot } from "./policy";
import { exerciseNodes, type Rights, type RightsReader } from "./rights";

/** The stream after those of the price's batches. */
export const TRAINING_STREAM = BATCHES;
/** Paths x dates x variables that training may keep: 240 MB. */
export const MOST_TRAINING_VALUES = 6e7;

// For Greeks, a path exercises in part where the choice is close: within this share of a move between dates. As little
// hangs on a close choice the price barely changes, but it no longer jumps when the market is bumped.
const RAMP = 0.1;
const SHARP = 1e100;

export interface Training {
  readonly paths: number;
  /** Where fewer than `paying` of them carry the value, as far out of the money, it trains again on up to `most`. */
  readonly paying: number;
  readonly most: number;
}

/** Kish's effective sample size. */
function payingPaths(cash: Float64Array): number {
  let [total, squares] = [0, 0];
  for (let i = 0; i < cash.length; i++) {
    total += cash[i];
    squares += cash[i] * cash[i];
  }
  return (total * total) / squares;
}

export class Holder implements PathPayoff {
  /** The exercise dates' nodes. */
  readonly nodes: readonly number[];
  /** Discounted, on the last date looked at. */
  readonly payoffs: Row;
  /** The policy's estimate of holding on. It exercises where the payoff is above both this and 0. */
  readonly holding: Row;
  private readonly values: Row;
  private readonly alive: Row;
  private readonly dates: ReadonlyMap<number, number>;
  private readonly basis: Basis;
  private readonly reader: RightsReader;
  private readonly policy: Policy;
  /** The share that exercises rises by this much for each 1 that the payoff gains on holding. */
  private readonly sharpness: number;

  /** `policies` keeps those fitted so far, by their count of steps. */
  constructor(
    private readonly simulation: Simulation,
    private readonly rights: Rights,
    notional: number,
    choice: BasisChoice,
    training: Training,
    policies: Map<number, Policy>,
  ) {
    const { memory, times, paths, steps } = simulation;
    this.nodes = exerciseNodes(rights, times);
    this.dates = new Map(this.nodes.map((node, date) => [node, date]));
    [this.payoffs, this.holding, this.values, this.alive] = memory.rows(4);
    const move = (notional * Math.min(simulation.model.deviation(lastOf(times)), 1)) / Math.sqrt(this.nodes.length);
    this.sharpness = simulation.conditions ? Math.min(1 / (RAMP * move), SHARP) : SHARP;
    this.reader = rights.reader(simulation, this.nodes);
    this.basis = new Basis(memory, termsOf(rights.variables + (paths.hidden?.length ?? 0), choice), choice.basis);
    this.policy = policies.get(steps) ?? this.trainEnough(training);
    policies.set(steps, this.policy);
  }

  begin(): void {
    this.simulation.kernel.fill(this.values, 0);
    this.simulation.kernel.fill(this.alive, 1);
  }

  observe(step: number): boolean {
    const { kernel } = this.simulation;
    if (!this.decide(step)) return false;
    kernel.exercise(this.values, this.alive, this.payoffs, this.holding, this.sharpness);
    return step % STEPS_A_CHECK === 0 && kernel.dot(this.alive, this.alive) === 0;
  }

  finish(): Row {
    return this.values;
  }

  /** Writes `payoffs` and `holding`, if this step ends on an exercise date. */
  decide(step: number): boolean {
    const { kernel, memory } = this.simulation;
    const date = this.dates.get(step);
    if (date === undefined) return false;
    const variables = this.read(date);
    const rule = this.policy[date];
    if (rule) estimateHolding(memory, this.basis, rule, this.rights.inverted, variables, this.holding);
    else kernel.fill(this.holding, date === this.nodes.length - 1 ? -Infinity : Infinity);
    return true;
  }

  private read(date: number): Row[] {
    return [...this.reader.read(date, this.payoffs), ...(this.simulation.paths.hidden ?? [])];
  }

  private trainEnough({ paths, paying, most }: Training): Policy {
    const { policy, cash } = this.train(paths);
    const wanted = Math.min(paths * 2 ** Math.ceil(Math.log2(paying / payingPaths(cash))), most);
    // A Greek's bumps must all train on the same paths.
    return wanted > paths && !this.simulation.conditions ? this.train(wanted).policy : policy;
  }

  /** `cash` is what the policy pays each path. */
  private train(paths: number): { policy: Policy; cash: Float64Array } {
    const { simulation, nodes, payoffs } = this;
    const { kernel, memory } = simulation;
    const variables = this.basis.terms[0];
    const most = Math.floor(MOST_TRAINING_VALUES / (nodes.length * variables.length));
    if (paths > most) refuse("trainingPaths", paths, `with ${nodes.length} dates, use at most ${most}`);
    const store = new Float32Array(paths * (nodes.length - 1) * variables.length);
    let used = 0;
    const column = (): Float32Array => store.subarray(used, (used += paths));
    const snapshots = this.reader.lines
      .slice(0, -1)
      .map((payoff): Snapshot => ({ variables: variables.map(column), payoff }));
    const cash = new Float64Array(paths);
    const [zeros, blanks, marked] = [memory.constant(0), memory.constant(NaN), memory.row()];
    let next = 0;
    const keep = (row: Row, out: Float32Array | Float64Array): void =>
      out.set(memory.view(row, simulation.width), next);
    const observe = (step: number): void => {
      const date = this.dates.get(step);
      if (date === undefined) return;
      const rows = this.read(date);
      if (date === snapshots.length) return keep(payoffs, cash);
      kernel.ifAbove(marked, payoffs, zeros, rows[0], blanks);
      snapshots[date].variables.forEach((out, i) => keep(i === 0 ? marked : rows[i], out));
    };
    simulation.run(TRAINING_STREAM, 0, paths, { observe }, () => (next += simulation.width));
    return { policy: fitPolicy(memory, this.basis, snapshots, cash, this.rights.inverted), cash };
  }
}
