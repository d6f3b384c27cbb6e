// The default rule. On a smooth integrand that dies away, the trapezium rule converges faster than any power of the
// spacing. Each piece of a value is smooth past its ends, so its integral is taken exactly up to them, wherever they
// fall between nodes: the weights near a cut are the integrals up to it of a windowed sinc about each node.
import { clamp } from "../../math/clamp";
import { writeLegendre } from "../../math/gauss-legendre";
import { once } from "../../math/once";
import { shortOf } from "../../products/corridor";
import type { Continuation, Run } from "./continuation";
import { legendreSeries, panel, PANEL_NODES } from "./legendre";
import { NOTHING, type Piece, within } from "./pieces";
import type { Integrand, MassRun, Rule } from "./rule";

/** Nodes on each side of a cut whose weights it changes. */
const HALF_WINDOW = 24;
const WINDOW = 2 * HALF_WINDOW;
/** The window falls to exp(-TAPER) at its ends, as the exponential of a semicircle. */
const TAPER = 26;

function windowedSinc(x: number): number {
  return (Math.sin(Math.PI * x) / (Math.PI * x)) * Math.exp(TAPER * (Math.sqrt(1 - (x / HALF_WINDOW) ** 2) - 1));
}

/** For each node below a cut, the share of its weight that lies above it, as a Legendre series in where the cut falls. */
const cutSeries = once(() => {
  const table = new Float64Array(HALF_WINDOW * PANEL_NODES);
  let before = 0;
  for (let node = 0; node < HALF_WINDOW; node++) {
    const series = legendreSeries(panel().nodes.map((x) => windowedSinc(node - HALF_WINDOW + (x + 1) / 2)));
    for (let n = 0; n < PANEL_NODES; n++) {
      const below = n === 0 ? 2 * before + series[0] : series[n - 1] / (2 * n - 1);
      const integral = (below - (n + 1 < PANEL_NODES ? series[n + 1] / (2 * n + 3) : 0)) / 2;
      table[node * PANEL_NODES + n] = integral;
    }
    before += series[0];
  }
  return table;
});

/** Cuts whose weights are kept at once. Layers mostly share theirs. */
const SLOTS = 4;

export class LatticeRule implements Rule {
  readonly keepsLattice = true;
  private readonly polynomials = new Float64Array(PANEL_NODES);
  private readonly kept = new Float64Array(SLOTS).fill(NaN);
  private nextSlot = 0;

  size(stop: Integrand["stop"]): { count: number; spacing: number } {
    return { count: stop.drop ? 2 * stop.count : stop.count, spacing: stop.spacing };
  }

  weightCount(): number {
    return SLOTS * WINDOW;
  }

  weigh(integrand: Integrand, continuation: Continuation): MassRun[] {
    const { stop, firstLayer, layers, splitsAtZero } = integrand;
    const lattice = integrand.lattice();
    const { start, spacing, count } = lattice;
    const place = (spot: number): number => stop.frame.zOf(spot) / spacing - stop.first;
    const runs = [{ start, spacing, count, offset: 0, negative: false }];
    if (splitsAtZero) runs.push({ start, spacing, count, offset: count, negative: true });
    layers.forEach((pieces, i) => {
      continuation.clear(firstLayer + i, runs.length * count);
      for (const run of runs) {
        const ofOneSign = splitsAtZero ? within(pieces, shortOf(0, run.negative ? 1 : -1), NOTHING) : pieces;
        this.addPieces(continuation, firstLayer + i, run, ofOneSign, place);
      }
    });
    return runs;
  }

  /** `place` gives a spot's position in nodes from the first. */
  private addPieces(
    continuation: Continuation,
    layer: number,
    { spacing, count, offset }: Run,
    pieces: readonly Piece[],
    place: (spot: number) => number,
  ): void {
    let from = 0;
    for (let i = 0; i < pieces.length; i++) {
      const { upTo, value } = pieces[i];
      const cut = i + 1 < pieces.length ? place(upTo) : Infinity;
      const above = Math.floor(cut) + 1;
      const to = clamp(above, 0, count);
      if (to > from) continuation.add(layer, offset + from, from, to - from, value, spacing);
      from = to;
      const near = Math.max(above - HALF_WINDOW, 0);
      const far = Math.min(above + HALF_WINDOW, count);
      if (near >= far) continue;
      const weight = this.weightsFor(above - cut, continuation.weights) + near - (above - HALF_WINDOW);
      continuation.add(layer, offset + near, near, far - near, value, -spacing, weight);
      continuation.add(layer, offset + near, near, far - near, pieces[i + 1].value, spacing, weight);
    }
  }

  /** Where in `weights` to find those of a cut that lies `gap` of a cell below the next node. */
  private weightsFor(gap: number, weights: Float64Array): number {
    const known = this.kept.indexOf(gap);
    if (known >= 0) return known * WINDOW;
    const slot = this.nextSlot;
    this.nextSlot = (slot + 1) % SLOTS;
    this.kept[slot] = gap;
    const table = cutSeries();
    const polynomials = writeLegendre(2 * gap - 1, this.polynomials);
    for (let node = 0; node < HALF_WINDOW; node++) {
      let even = 0;
      let odd = 0;
      for (let n = 0, at = node * PANEL_NODES; n < PANEL_NODES; n += 2, at += 2) {
        even += table[at] * polynomials[n];
        odd += table[at + 1] * polynomials[n + 1];
      }
      weights[slot * WINDOW + node] = even + odd;
      // The nodes above the cut mirror those below.
      weights[slot * WINDOW + WINDOW - 1 - node] = odd - even;
    }
    return slot * WINDOW;
  }
}
