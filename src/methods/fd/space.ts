import { afterDividend, type Dividend } from "../../market/carry";
import { countAtOrBelow, emptyJet, interpolate } from "../../math/interpolation";
import type { Space } from "./problem";

/** The integral up to x of the weight that cubic interpolation gives a node x cells away. */
function cubicShare(x: number): number {
  const d = Math.abs(x);
  const half =
    d >= 2
      ? 0.5
      : d > 1
        ? d * (1 + d * (-11 / 12 + d * (1 / 3 - d / 24))) + 1 / 6
        : d * (1 + d * (-1 / 4 + d * (-1 / 3 + d / 8)));
  return 0.5 + Math.sign(x) * half;
}

function sharesBelow(nodes: Float64Array, level: number): Float64Array {
  const below = countAtOrBelow(nodes, level);
  const shares = new Float64Array(nodes.length).fill(1, 0, below);
  if (below === 0 || below === nodes.length) return shares;
  const first = Math.max(below - 2, 0);
  const around = nodes.subarray(first, below + 2);
  const cells = interpolate(around, [0, 1, 2, 3], level, 4).value;
  const position = Math.min(Math.max(first + cells, below - 1), below);
  for (let j = first; j < first + around.length; j++) shares[j] = cubicShare(position - j);
  return shares;
}

// Products with moving levels ask for many; a few remembered ones serve those with fixed levels.
const REMEMBERED_LEVELS = 8;

export function spaceOf(nodes: Float64Array): Space {
  const remembered = new Map<number, Float64Array>();
  return {
    spots: nodes,
    shareBelow(level) {
      const known = remembered.get(level);
      if (known) return known;
      if (remembered.size === REMEMBERED_LEVELS) remembered.clear();
      const shares = sharesBelow(nodes, level);
      remembered.set(level, shares);
      return shares;
    },
  };
}

const DIVIDEND_POINTS = 6;

/**
 * Moves each layer from the spots after a dividend to the nodes before it, and gives the space for that date's event.
 * The event comes second so that only smooth values are interpolated, never its jump.
 */
export function crossDividend(nodes: Float64Array, dividend: Dividend, layers: readonly Float64Array[]): Space {
  const spots = nodes.map((spot) => afterDividend(spot, dividend));
  const jet = emptyJet();
  for (const layer of layers) {
    const after = layer.slice();
    for (let j = 0; j < spots.length; j++) {
      // Under the grid, values go on in a straight line, as its boundary condition has them.
      layer[j] = interpolate(nodes, after, spots[j], spots[j] < nodes[1] ? 2 : DIVIDEND_POINTS, jet).value;
    }
  }
  const [, cash, share] = dividend;
  return { spots, shareBelow: (level) => sharesBelow(nodes, (level + cash) / (1 - share)) };
}
