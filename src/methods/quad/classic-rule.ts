// Simpson's and the trapezium rule as Andricopoulos, Widdicks, Duck and Newton's QUAD has them: steps of sqrt(dt) / k
// in the log of the spot, with a node on every kink and jump. Their orders are 4 and 2.
import type { Continuation } from "./continuation";
import type { Piece } from "./pieces";
import type { Integrand, MassRun, Rule } from "./rule";
import type { Stop } from "./stops";

export const CLASSIC_RULES = ["simpson", "trapezium"] as const;
export type ClassicRuleName = (typeof CLASSIC_RULES)[number];

/** Room is left for this many stretches between kinks on a date. */
const MOST_STRETCHES = 32;

export class ClassicRule implements Rule {
  readonly keepsLattice = false;
  /** Nodes to a step of sqrt(dt) / k. */
  private readonly parts: number;

  /** Every step is cut into `refinement` equal ones, which keeps their ratios exact for extrapolation. */
  constructor(
    private readonly name: ClassicRuleName,
    private readonly k: number,
    refinement: number,
  ) {
    this.parts = refinement * (name === "simpson" ? 2 : 1);
  }

  size({ low, high }: Stop, years: number): { count: number; spacing: number } {
    const spacing = Math.sqrt(years) / this.k / this.parts;
    return { count: Math.ceil((high - low) / spacing) + MOST_STRETCHES * (this.parts + 1), spacing };
  }

  weightCount(masses: number): number {
    return masses;
  }

  weigh({ stop, years, firstLayer, layers, splitsAtZero }: Integrand, continuation: Continuation): MassRun[] {
    const { low, high, frame } = stop;
    const levels = new Set([
      ...layers.flatMap((pieces) => pieces.map(({ upTo }) => upTo)),
      splitsAtZero ? 0 : Infinity,
    ]);
    const cuts = [...levels].map((level) => frame.zOf(level)).filter((z) => z > low && z < high);
    const edges = [low, ...cuts.sort((a, b) => a - b), high];
    if (cuts.length >= MOST_STRETCHES) throw new Error(`A value has ${cuts.length} kinks on one date`);
    const step = Math.sqrt(years) / this.k;
    let offset = 0;
    const runs = edges.slice(1).map((to, i) => {
      const from = edges[i];
      const steps = Math.max(Math.ceil((to - from) / step), 1);
      // The outer stretches run on past their far ends, where nothing is left to integrate.
      const length = i === 0 || i === cuts.length ? steps * step : to - from;
      const [count, middle] = [steps * this.parts + 1, frame.spotAt((from + to) / 2)];
      const start = i === 0 ? to - length : from;
      const run = { start, spacing: length / (count - 1), count, offset, negative: middle < 0, middle };
      offset += count;
      continuation.sample(run, frame);
      this.writeWeights(continuation.weights.subarray(run.offset, offset));
      return run;
    });
    layers.forEach((pieces, i) => {
      continuation.clear(firstLayer + i, offset);
      for (const { offset: at, count, spacing, middle } of runs) {
        const { value } = pieces.find(({ upTo }) => upTo > middle) as Piece;
        continuation.add(firstLayer + i, at, at, count, value, spacing, at);
      }
    });
    return runs;
  }

  private writeWeights(weights: Float64Array): void {
    const isSimpson = this.name === "simpson";
    for (let j = 0; j < weights.length; j++) weights[j] = isSimpson ? (j % 2 ? 4 / 3 : 2 / 3) : 1;
    weights[0] = weights[weights.length - 1] = isSimpson ? 1 / 3 : 1 / 2;
  }
}
