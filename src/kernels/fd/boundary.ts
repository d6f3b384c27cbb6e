// Places an exercise boundary between nodes. A plain solve puts it on one, which leaves an error of the order of a
// squared cell that jumps about as the market moves: extrapolation cannot remove it, and bumped Greeks magnify it.
//
// Beside the boundary the time value is a parabola, whose gamma the equation itself gives: 2 x the cost of waiting / v.
// So the first held node's own time value says where the boundary is, and that node's equation can see the parabola
// carried on to its exercised neighbour, in place of zero.
import { factors, ROW, scratch, size, variances } from "./operator";

// A node beside the boundary is spared half its cost of waiting, or up to this share where the drift leans that way.
const MOST_SPARED: f64 = 0.75;
const NEGLIGIBLE: f64 = 1e-15;

/** The exercise value that the solve is held above, and what waiting costs over it: each `slope` x spot + `cash`. */
let slope: f64 = 0;
let cash: f64 = 0;
let costSlope: f64 = 0;
let costCash: f64 = 0;
let dt: f64 = 0;
let share: f64 = 0;

export function setBoundaryStep(implicitDt: f64, varianceShare: f64): void {
  dt = implicitDt;
  share = varianceShare;
}

export function setBoundaryLines(lineSlope: f64, lineCash: f64, lossSlope: f64, lossCash: f64): void {
  slope = lineSlope;
  cash = lineCash;
  costSlope = lossSlope;
  costCash = lossCash;
}

/** The factors of the node at byte `at` of a folded array. */
// @inline
function factorsOf(at: usize): usize {
  return factors + 3 * (at & ~8) + (at & 8);
}

/** The value at a node whose equation alone gives `free`, once it sees the parabola at the next row. */
function besideBoundary(spots: usize, at: usize, free: f64): f64 {
  const spot = load<f64>(spots + at);
  const cell = load<f64>(spots + at, ROW) - spot;
  const cost = costSlope * spot + costCash;
  const v = (1 - share) * load<f64>(variances + at) + share * load<f64>(variances + size + at);
  if (!(cost > 0 && v > 0)) return free;
  const line = slope * spot + cash;
  const excess = free - line;
  // The time value a whole cell from the boundary, and what that much at the next row would add here.
  const full = (cost * cell * cell) / (v * dt);
  const lent = min(load<f64>(factorsOf(at), 32) * full, MOST_SPARED * load<f64>(factorsOf(at)) * cost);
  if (!(lent > 0) || excess >= full || excess <= -lent) return free;
  // The boundary is `cells` away, where full cells^2 = excess + lent (1 - cells)^2.
  const cells = (lent + excess) / (lent + Math.sqrt(lent * lent + (full - lent) * (lent + excess)));
  return line + full * cells * cells;
}

/**
 * Corrects the solution in one lane of the scratch array, which is held on the rows before the one at byte `taken`
 * and exercised there. `values` are the solve's right-hand side, and the factors are those of `factorise`.
 */
export function placeBoundary(values: usize, spots: usize, taken: usize): void {
  const held = taken - ROW;
  const plain = load<f64>(scratch + taken);
  const rest = load<f64>(scratch + held) - load<f64>(factorsOf(held), 32) * plain;
  const free =
    load<f64>(factorsOf(taken)) * load<f64>(values + taken) +
    load<f64>(factorsOf(taken), 16) * rest +
    load<f64>(factorsOf(taken), 32) * load<f64>(scratch + taken, ROW);
  const edge = max(besideBoundary(spots, taken, free), plain);
  store<f64>(scratch + taken, edge);
  const next = rest + load<f64>(factorsOf(held), 32) * edge;
  let rise = besideBoundary(spots, held, next) - load<f64>(scratch + held);
  const least = NEGLIGIBLE * abs(cash);
  for (let at = <isize>held; at >= 0 && abs(rise) > least; at -= ROW) {
    store<f64>(scratch + at, load<f64>(scratch + at) + rise);
    if (at >= <isize>ROW) rise *= load<f64>(factorsOf(at - ROW), 32);
  }
}
