// A holder who follows a fitted policy, on paths that it was not fitted to. Any policy is worth at most the option, so
// this price errs low.
import { refuse } from "../../../text/errors";
import { BATCHES } from "../options";
import type { Row } from "../memory";
import type { PathPayoff } from "../problem";
import type { Simulation } from "../simulation";
import { Basis, type BasisChoice, termsOf } from "./basis";
import { estimateHolding, fitPolicy, type Policy, type Snapshot } from "./policy";
import { exerciseNodes, type Rights } from "./rights";

/** The stream after those of the price's batches. */
export const TRAINING_STREAM = BATCHES;
/** Paths x dates x (variables + 1) that training may keep: 240 MB. */
export const MOST_TRAINING_VALUES = 6e7;

export class Holder implements PathPayoff {
  /** The exercise dates' nodes. */
  readonly nodes: readonly number[];
  /** Discounted, on the last date looked at. */
  readonly payoffs: Row;
  /** 1 where the policy exercises on that date, whether or not it did before. */
  readonly exercises: Row;
  private readonly values: Row;
  private readonly alive: Row;
  private readonly dates: ReadonlyMap<number, number>;
  private readonly basis: Basis;
  private readonly readRights: (date: number, payoffs: Row) => readonly Row[];
  private readonly policy: Policy;

  /** `policies` keeps those fitted so far, by their count of steps. */
  constructor(
    private readonly simulation: Simulation,
    private readonly rights: Rights,
    choice: BasisChoice,
    trainingPaths: number,
    policies: Map<number, Policy>,
  ) {
    const { memory, times, paths, steps } = simulation;
    this.nodes = exerciseNodes(rights, times);
    this.dates = new Map(this.nodes.map((node, date) => [node, date]));
    [this.payoffs, this.exercises, this.values, this.alive] = memory.rows(4);
    this.readRights = rights.reader(simulation, this.nodes);
    this.basis = new Basis(memory, termsOf(rights.variables + (paths.hidden?.length ?? 0), choice), choice.basis);
    this.policy = policies.get(steps) ?? this.train(trainingPaths);
    policies.set(steps, this.policy);
  }

  begin(): void {
    this.simulation.kernel.fill(this.values, 0);
    this.simulation.kernel.fill(this.alive, 1);
  }

  observe(step: number): boolean {
    const { kernel } = this.simulation;
    if (!this.decide(step)) return false;
    kernel.multiply(this.exercises, this.exercises, this.alive);
    kernel.addProduct(this.values, 1, this.exercises, this.payoffs);
    kernel.combine(this.alive, 1, this.alive, -1, this.exercises, 0);
    return kernel.dot(this.alive, this.alive) === 0;
  }

  finish(): Row {
    return this.values;
  }

  /** Writes `payoffs` and `exercises`, if this step ends on an exercise date. */
  decide(step: number): boolean {
    const { kernel } = this.simulation;
    const { payoffs, exercises } = this;
    const date = this.dates.get(step);
    if (date === undefined) return false;
    const variables = this.read(date);
    const rule = this.policy.rules[date];
    if (!rule) {
      kernel.fill(exercises, Number(date === this.nodes.length - 1));
      return true;
    }
    estimateHolding(this.simulation.memory, this.basis, rule, this.rights.inverted, variables, exercises);
    kernel.combine(exercises, 1, payoffs, -1, exercises, 0);
    kernel.minimum(exercises, exercises, payoffs);
    kernel.isAbove(exercises, exercises, 0);
    return true;
  }

  private read(date: number): Row[] {
    return [...this.readRights(date, this.payoffs), ...(this.simulation.paths.hidden ?? [])];
  }

  private train(paths: number): Policy {
    const { simulation, nodes } = this;
    const variables = this.basis.terms[0];
    const most = Math.floor(MOST_TRAINING_VALUES / (nodes.length * (variables.length + 1)));
    if (paths > most) refuse("trainingPaths", paths, `with ${nodes.length} dates, use at most ${most}`);
    const store = new Float32Array(paths * nodes.length * (variables.length + 1));
    let used = 0;
    const column = (): Float32Array => store.subarray(used, (used += paths));
    const snapshots = nodes.map((): Snapshot => ({ payoffs: column(), variables: variables.map(column) }));
    let next = 0;
    function keep(row: Row, out: Float32Array): void {
      const values = simulation.memory.view(row, simulation.width);
      for (let i = 0, at = next; i < values.length; i++) out[at++] = values[i];
    }
    const observe = (step: number): void => {
      const date = this.dates.get(step);
      if (date === undefined) return;
      this.read(date).forEach((row, i) => keep(row, snapshots[date].variables[i]));
      keep(this.payoffs, snapshots[date].payoffs);
    };
    simulation.run(TRAINING_STREAM, 0, paths, { observe }, () => (next += simulation.width));
    return fitPolicy(simulation.memory, this.basis, snapshots, this.rights.inverted);
  }
}
