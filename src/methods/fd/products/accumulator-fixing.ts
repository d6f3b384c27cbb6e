// What one fixing does to an accumulator's two layers, node by node.
import type { Accumulator } from "../../../products/accumulator";
import type { Space } from "../problem";

const KNOCKED = 0;
const GEARED = 1;
const PLAIN = 2;
const MIXED = 3;

const NOTHING = new Float64Array(0);

/** What one outcome leads to: the shares that it adds, then A and P. */
export class Branch {
  added = 0;
  toCome: Float64Array = NOTHING;
  share: Float64Array = NOTHING;

  set(added: number, toCome: Float64Array, share: Float64Array): void {
    this.added = added;
    this.toCome = toCome;
    this.share = share;
  }
}

function outcomeOf(alive: number, geared: number): number {
  if (alive === 0 && geared === 0) return KNOCKED;
  if (alive !== 1) return MIXED;
  return geared === 1 ? GEARED : geared === 0 ? PLAIN : MIXED;
}

/** A trade's strike and knock-out on one set of nodes. */
export class FixingMap {
  /** Each node's shares of being alive, and of being alive and geared. */
  private readonly alive: Float64Array;
  private readonly geared: Float64Array;
  /** Runs of nodes with one outcome, which are most of them, or with a mix. */
  private readonly runs: { readonly from: number; to: number; readonly outcome: number }[] = [];
  /** The nodes outside these can never knock. */
  readonly knocksFrom: number;
  readonly knocksTo: number;

  constructor(
    readonly space: Space,
    { side, strike, knockOut }: Accumulator,
  ) {
    const onSafeSide = (level: number): Float64Array =>
      side === 1 ? space.shareBelow(level) : space.shareBelow(level).map((share) => 1 - share);
    const alive = (this.alive = onSafeSide(knockOut));
    const geared = (this.geared = side * (strike - knockOut) < 0 ? onSafeSide(strike) : alive);
    const { runs } = this;
    [this.knocksFrom, this.knocksTo] = [alive.length, 0];
    for (let j = 0; j < alive.length; j++) {
      const outcome = outcomeOf(alive[j], geared[j]);
      if (j > 0 && runs[runs.length - 1].outcome === outcome) runs[runs.length - 1].to++;
      else runs.push({ from: j, to: j + 1, outcome });
      if (alive[j] === 1) continue;
      this.knocksFrom = Math.min(this.knocksFrom, j);
      this.knocksTo = j + 1;
    }
  }

  take(knocked: Branch, geared: Branch, plain: Branch, toCome: Float64Array, share: Float64Array): void {
    const { runs } = this;
    for (let run = 0; run < runs.length; run++) {
      const { from, to, outcome } = runs[run];
      if (outcome === MIXED) this.mix(knocked, geared, plain, toCome, share, from, to);
      else follow(outcome === KNOCKED ? knocked : outcome === GEARED ? geared : plain, toCome, share, from, to);
    }
  }

  private mix(
    knocked: Branch,
    geared: Branch,
    plain: Branch,
    toCome: Float64Array,
    share: Float64Array,
    from: number,
    to: number,
  ): void {
    const { alive, geared: aliveAndGeared } = this;
    const { added: knockedAdds, toCome: knockedA, share: knockedP } = knocked;
    const { added: gearedAdds, toCome: gearedA, share: gearedP } = geared;
    const { added: plainAdds, toCome: plainA, share: plainP } = plain;
    for (let j = from; j < to; j++) {
      const ifKnocked = 1 - alive[j];
      const ifGeared = aliveAndGeared[j];
      const ifPlain = alive[j] - ifGeared;
      const knockedShare = ifKnocked * knockedP[j];
      const gearedShare = ifGeared * gearedP[j];
      const plainShare = ifPlain * plainP[j];
      const later = ifKnocked * knockedA[j] + ifGeared * gearedA[j] + ifPlain * plainA[j];
      toCome[j] = later + knockedAdds * knockedShare + gearedAdds * gearedShare + plainAdds * plainShare;
      share[j] = knockedShare + gearedShare + plainShare;
    }
  }
}

function follow(branch: Branch, toCome: Float64Array, share: Float64Array, from: number, to: number): void {
  const { added, toCome: nextToCome, share: nextShare } = branch;
  if (nextToCome === toCome && nextShare === share) for (let j = from; j < to; j++) toCome[j] += added * share[j];
  else for (let j = from; j < to; j++) toCome[j] = nextToCome[j] + added * (share[j] = nextShare[j]);
}
