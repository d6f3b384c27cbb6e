// Exercise boundaries. The lattice brackets them, and each is then solved for on the integral itself.
import type { Line } from "../../math/line";
import { findRoot } from "../../math/roots";
import type { Continuation, Run } from "./continuation";
import type { Frame } from "./density";

// Gaps below this share of the line's terms are rounding, and either choice is worth the same.
const NOISE = 1e-12;
// In cells. The value has no jump at a boundary, so the price's error goes as the square of this.
const ROOT_TOLERANCE = 1e-5;

/** The spots at which a layer's value crosses a line, in order, and whether it starts above the line. */
export function findCrossings(
  continuation: Continuation,
  { start, spacing, count }: Run,
  frame: Frame,
  layer: number,
  line: Line,
): { spots: number[]; startsAbove: boolean } {
  const { slope, cash } = line;
  const { values, spots: nodeSpots } = continuation;
  const origin = layer * continuation.valueStride;
  const gapAt = (z: number): number => continuation.at(layer, z).value - slope * frame.spotAt(z) - cash;
  const spots: number[] = [];
  const solve = (from: number, to: number, gapFrom: number, gapTo: number): number =>
    spots.push(frame.spotAt(findRoot(gapAt, from, to, ROOT_TOLERANCE * spacing, gapFrom, gapTo)));

  /** Two crossings may hide between nodes, where the gap turns back. `bend` is its second difference at `node`. */
  function solveDip(node: number, before: number, after: number, bend: number): void {
    const z = start + node * spacing;
    let turn = z - (spacing * (after - before)) / (2 * bend);
    const exact = continuation.at(layer, turn);
    const growth = slope * frame.slopeAt(frame.spotAt(turn));
    turn -= (exact.slope - growth) / (exact.curvature - frame.beta * growth);
    if (!(Math.abs(turn - z) < spacing)) return;
    const gap = gapAt(turn);
    if (gap * before >= 0) return;
    solve(z - spacing, turn, before, gap);
    solve(turn, z + spacing, gap, after);
  }

  const gapOf = (node: number): number => values[origin + node] - slope * nodeSpots[node] - cash;
  const isFirm = (node: number): boolean =>
    Math.abs(gapOf(node)) > NOISE * (Math.abs(slope * nodeSpots[node]) + Math.abs(cash));
  let node = 0;
  while (node < count - 1 && !isFirm(node)) node++;
  const startsAbove = gapOf(node) > 0;
  let side = startsAbove ? 1 : -1;
  // The last node whose gap was on that side.
  let last = node;
  while (++node < count) {
    if (node >= 2 && last === node - 1) {
      node = continuation.endOfClear(layer, node, count, line, side);
      last = node - 1;
      if (node === count) break;
      if (side * gapOf(node) > 0 && side * gapOf(node - 2) > 0 && isFirm(node - 2))
        solveDip(last, gapOf(node - 2), gapOf(node), gapOf(node) - 2 * gapOf(last) + gapOf(node - 2));
    }
    if (side * gapOf(node) <= 0) {
      if (!isFirm(node)) continue;
      solve(start + last * spacing, start + node * spacing, gapOf(last), gapOf(node));
      side = -side;
    }
    last = node;
  }
  return { spots, startsAbove };
}
