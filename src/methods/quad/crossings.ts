// Exercise boundaries. The lattice brackets them, and each is then solved for on the integral itself.
import { findRoot } from "../../math/roots";
import type { Continuation, Run } from "./continuation";
import type { Frame } from "./density";
import type { Line } from "./problem";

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
  { slope, cash }: Line,
): { spots: number[]; startsAbove: boolean } {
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
    const [exact, growth] = [continuation.at(layer, turn), slope * frame.slopeAt(frame.spotAt(turn))];
    turn -= (exact.slope - growth) / (exact.bend - frame.beta * growth);
    if (!(Math.abs(turn - z) < spacing)) return;
    const gap = gapAt(turn);
    if (gap * before >= 0) return;
    solve(z - spacing, turn, before, gap);
    solve(turn, z + spacing, gap, after);
  }

  let startsAbove = true;
  // The last node whose gap was more than rounding, its gap, and the gap of the node before if that was so too.
  let last = -1;
  let lastGap = 0;
  let earlierGap = 0;
  for (let j = 0; j < count; j++) {
    const shares = slope * nodeSpots[j];
    const gap = values[origin + j] - shares - cash;
    if (Math.abs(gap) <= NOISE * (Math.abs(shares) + Math.abs(cash))) continue;
    if (last < 0) startsAbove = gap > 0;
    else if (gap * lastGap < 0) solve(start + last * spacing, start + j * spacing, lastGap, gap);
    else if (last === j - 1 && earlierGap * gap > 0) {
      const bend = gap - 2 * lastGap + earlierGap;
      const turns = (gap - lastGap) * gap > 0 && (earlierGap - lastGap) * gap >= 0;
      if (turns && Math.abs(lastGap) < Math.abs(bend) / 4) solveDip(last, earlierGap, gap, bend);
    }
    earlierGap = last === j - 1 ? lastGap : 0;
    last = j;
    lastGap = gap;
  }
  return { spots, startsAbove };
}
