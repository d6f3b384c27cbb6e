// What happens to plain layers at a stop: the dividend, the product's event, the walls and exercise, in backward order.
import { corridorBefore, type GridProblem, type LiveLayers, type Space } from "./problem";
import { cutOutside, remap, spaceAfter, takeLarger } from "./space";
import type { Stop } from "./time-grid";
import { SAME_TIME } from "../../time/clock";

/**
 * Turns the values just after a stop into those just before it. `later` are the nodes that the values are on, and
 * `space` holds those that they end on: the same, unless a wall moves.
 */
export function passStop(
  problem: GridProblem,
  { time, event, dividend }: Stop,
  later: Float64Array,
  space: Space,
  layers: readonly Float64Array[],
  live: LiveLayers,
): LiveLayers {
  const nodes = space.spots;
  const seen = dividend ? spaceAfter(nodes, dividend) : space;
  // The event comes second so that only smooth values are interpolated, never its jump.
  if (seen.spots !== later) remap(later, seen.spots, layers.slice(live.first, live.first + live.count));
  const stillLive = event === undefined ? live : problem.apply(event, seen, layers);
  const { walls, exercise } = problem;
  const values = layers[0];
  if (exercise && dividend) takeLarger(nodes, exercise(time), values, true);
  if (walls) {
    const [before, after, value] = [
      corridorBefore(walls, time),
      corridorBefore(walls, time + SAME_TIME),
      walls.value(time),
    ];
    // The spot has kept inside the earlier corridor, unless it has just dropped.
    const lower = dividend || after.lower > before.lower ? Math.max(before.lower, after.lower) : -Infinity;
    cutOutside(seen, { lower, upper: after.upper < before.upper ? after.upper : Infinity }, value, values);
    if (nodes[0] === before.lower) values[0] = value;
    if (nodes[nodes.length - 1] === before.upper) values[nodes.length - 1] = value;
  }
  return stillLive;
}
