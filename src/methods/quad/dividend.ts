// A cash dividend moves the masses and changes no value: each goes to the spot that drops to it, so nothing is
// interpolated and kinks stay exact. The spots that it wipes out get masses of their own.
import { clamp } from "../../math/clamp";
import { type Line, lineAt } from "../../math/line";
import type { Continuation } from "./continuation";
import { panel, PANEL_NODES } from "./legendre";
import type { MassRun } from "./rule";
import type { Drop, Stop } from "./stops";

/** In standard deviations of the step. */
const PANEL_WIDTH = 3;

function wipedOutRange({ dividend: [, cash, share], frame, low, high }: Drop): [number, number] {
  return [Math.max(frame.zOf(0), low), Math.min(frame.zOf(cash / (1 - share)), high)];
}

function panelsOver(length: number, { step }: Stop): number {
  return length > 0 ? Math.ceil(length / Math.min(PANEL_WIDTH * Math.sqrt(step.variance), 2)) : 0;
}

/** The most masses that `addWipedOut` lays. */
export function wipedOutCount(stop: Stop): number {
  if (!stop.drop) return 0;
  const [from, to] = wipedOutRange(stop.drop);
  return to > from ? (panelsOver(to - from, stop) + 1) * PANEL_NODES : 0;
}

/** Takes the masses at `positions` from after the dividend to before it. */
export function undoDividend(continuation: Continuation, runs: readonly MassRun[], stop: Stop, drop: Drop): void {
  const { positions, masses, firstLayer, layerCount } = continuation;
  const [, cash, share] = drop.dividend;
  for (const { offset, count, negative } of runs) {
    for (let j = offset; j < offset + count; j++) {
      const after = stop.frame.spotAt(positions[j]);
      const before = (after + (negative ? 0 : cash)) / (1 - share);
      positions[j] = drop.frame.zOf(before);
      const stretch = stop.frame.slopeAt(after) / ((1 - share) * drop.frame.slopeAt(before));
      for (let layer = firstLayer; layer < firstLayer + layerCount; layer++)
        masses[continuation.massAt(layer) + j] *= stretch;
    }
  }
}

/**
 * Lays masses from `first` on over the spots that drop to zero, where each layer is worth `atZero`, or `instead` if
 * that rises above it. Gives the new count of masses.
 */
export function addWipedOut(
  continuation: Continuation,
  first: number,
  stop: Stop,
  drop: Drop,
  atZero: readonly number[],
  instead: Line | undefined,
): number {
  const { positions, masses, bases, firstLayer } = continuation;
  const { nodes, weights } = panel();
  const [low, high] = wipedOutRange(drop);
  const kink = instead ? clamp(drop.frame.zOf((atZero[0] - instead.cash) / instead.slope), low, high) : high;
  // A lognormal spot's value at zero is the base, which needs no masses.
  const stretches = stop.wipesOut
    ? [[kink, high]]
    : [
        [low, kink],
        [kink, high],
      ];
  let next = first;
  for (const [from, to] of stretches) {
    const panels = panelsOver(to - from, stop);
    const width = (to - from) / panels;
    for (let n = 0; n < panels * PANEL_NODES; n++, next++) {
      const z = (positions[next] = from + width * (Math.floor(n / PANEL_NODES) + (nodes[n % PANEL_NODES] + 1) / 2));
      const taken = instead && z > kink ? lineAt(instead, drop.frame.spotAt(z)) : undefined;
      for (let i = 0; i < atZero.length; i++) {
        const value = (taken ?? atZero[i]) - bases[firstLayer + i];
        masses[continuation.massAt(firstLayer + i) + next] = (value * width * weights[n % PANEL_NODES]) / 2;
      }
    }
  }
  return next;
}
