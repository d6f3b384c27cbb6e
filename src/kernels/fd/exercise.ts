// Solves (1 - dt L) x = b with x held at or above a floor: the linear complementarity problem of early exercise.
//
// The grid is laid out twice here, so that row i holds node i of a rising copy and node i of a falling one.
import { add, LANE_BYTES, Lanes, larger, mul, splat } from "../lanes/simd";
import { placeBoundary, setBoundaryLines, setBoundaryStep } from "./boundary";
import { factorise, factors, ROW, scratch, size, stencil, variances } from "./operator";

// In the order of the stepper's list.
const DIRECT = 0;
const PSOR = 1;
const POLICY = 2;

// Iterations end once no value moves by more than this share of itself plus the floor's cash.
const SETTLED: f64 = 1e-12;
const MAX_RELAXATIONS = 20000;
const PENALTY: f64 = 1e6;
// A penalised node can round to just above its floor, and must not count as held.
const ROUNDING: f64 = 1e-15;

let solver = DIRECT;
let implicitDt: f64 = 0;
let drift: f64 = 0;
let share: f64 = 0;
/** The line that the values follow where the option is exercised. */
let takenSlope: f64 = 0;
let takenCash: f64 = 0;

/** For the iterative solvers, each row of the factors: the weights of the nodes below and above, and PSOR's omega. */
function assemble(dt: f64): void {
  for (let i: usize = 0; i < size; i += ROW) {
    const v = max((1 - share) * load<f64>(variances + i) + share * load<f64>(variances + size + i), 0);
    const weights = stencil + 4 * i;
    const below = dt * (v * load<f64>(weights) + drift * load<f64>(weights, 32));
    const above = dt * (v * load<f64>(weights, 16) + drift * load<f64>(weights, 48));
    const diagonal = 1 + below + above;
    store<f64>(factors + 3 * i, below);
    store<f64>(factors + 3 * i, above, 8);
    // The best omega for a matrix of such rows. It is under 1 where the drift outweighs the vol.
    store<f64>(factors + 3 * i, 2 / (1 + Math.sqrt(max(1 - (4 * below * above) / (diagonal * diagonal), 0))), 16);
  }
}

/** Readies the solves of one step, at whose start the exercise value is `slope` spot + `cash`. */
export function prepareExercise(
  solverIndex: i32,
  dt: f64,
  stepDrift: f64,
  stepShare: f64,
  slope: f64,
  cash: f64,
): void {
  solver = solverIndex;
  implicitDt = dt;
  drift = stepDrift;
  share = stepShare;
  takenSlope = slope;
  takenCash = cash;
  setBoundaryStep(dt, share);
  if (solver === DIRECT) factorise(dt, drift, share);
}

/**
 * Brennan and Schwartz's sweep from each end at once. Each is exact on its own side of the exercise region and too low
 * on the other, so the larger is the solution, also with two boundaries (Le Floc'h 2022).
 */
// @inline
function sweepBothWays(values: usize, spots: usize, slope: f64, cash: f64, own: f64): void {
  const bytes = size;
  const work = scratch;
  const slopes = splat(slope);
  const cashes = splat(cash);
  const owns = splat(own);
  for (let lane: usize = 0; lane < ROW; lane += LANE_BYTES) {
    let x = splat(0);
    let factor = factors + lane;
    for (let i = lane; i < bytes; i += ROW, factor += 3 * ROW) {
      x = add(mul(load<Lanes>(factor), load<Lanes>(values + i)), mul(load<Lanes>(factor, 16), x));
      store<Lanes>(work + i, x);
    }
    for (let i = <isize>(bytes - ROW + lane); i >= 0; i -= ROW) {
      factor -= 3 * ROW;
      const floor = add(add(mul(slopes, load<Lanes>(spots + i)), cashes), mul(owns, load<Lanes>(values + i)));
      x = larger(add(load<Lanes>(work + i), mul(load<Lanes>(factor, 32), x)), floor);
      store<Lanes>(work + i, x);
    }
  }
}

// The iterative solvers keep x in the first lane of the scratch array, and the floor in the second.

function relax(values: usize, scale: f64): bool {
  const last = size - ROW;
  for (let pass = 0; pass < MAX_RELAXATIONS; pass++) {
    let moved = false;
    let under: f64 = 0;
    for (let i: usize = 0; i <= last; i += ROW) {
      const below = load<f64>(factors + 3 * i);
      const above = load<f64>(factors + 3 * i, 8);
      const old = load<f64>(scratch + i);
      const over = i < last ? load<f64>(scratch + i, ROW) : 0;
      const share = load<f64>(factors + 3 * i, 16) / (1 + below + above);
      const rest = old + share * (load<f64>(values + i) + above * over - (1 + below + above) * old);
      const floor = load<f64>(scratch + i, 8);
      under = rest + share * below * under;
      if (under < floor) under = floor;
      if (!(abs(under - old) <= SETTLED * (abs(old) + scale))) moved = true;
      store<f64>(scratch + i, under);
    }
    if (!moved) return true;
  }
  return false;
}

/** Policy iteration and the penalty method: guess which nodes are exercised, solve directly, and guess again. */
function guessAndSolve(values: usize, scale: f64): bool {
  const last = size - ROW;
  const work = scratch + size;
  for (let pass: usize = 0; pass <= size; pass += ROW) {
    let carried: f64 = 0;
    let link: f64 = 0;
    for (let i: usize = 0; i <= last; i += ROW) {
      let below = load<f64>(factors + 3 * i);
      let above = load<f64>(factors + 3 * i, 8);
      let diagonal = 1 + below + above;
      let source = load<f64>(values + i);
      const x = load<f64>(scratch + i);
      const floor = load<f64>(scratch + i, 8);
      if (solver === POLICY) {
        const under = i > 0 ? load<f64>(scratch + i - ROW) : 0;
        const over = i < last ? load<f64>(scratch + i, ROW) : 0;
        if (x - floor < diagonal * x - below * under - above * over - source) {
          below = above = 0;
          diagonal = 1;
          source = floor;
        }
      } else if (x <= floor + ROUNDING * abs(floor)) {
        diagonal += PENALTY;
        source += PENALTY * floor;
      }
      const pivot = 1 / (diagonal - below * link);
      carried = (source + below * carried) * pivot;
      link = above * pivot;
      store<f64>(work + i, carried);
      store<f64>(work + i, link, 8);
    }
    let moved = false;
    let x: f64 = 0;
    for (let i = <isize>last; i >= 0; i -= ROW) {
      x = load<f64>(work + i) + load<f64>(work + i, 8) * x;
      if (!(abs(x - load<f64>(scratch + i)) <= 100 * SETTLED * (abs(x) + scale))) moved = true;
      store<f64>(scratch + i, x);
    }
    if (!moved && pass > 0) return true;
  }
  return false;
}

/** Leaves the solution in the first lane of the scratch array, rising. False where it did not settle. */
function solveIteratively(values: usize, spots: usize, slope: f64, cash: f64, own: f64, scale: f64): bool {
  assemble(implicitDt);
  for (let i: usize = 0; i < size; i += ROW) {
    store<f64>(scratch + i, load<f64>(values + i));
    store<f64>(scratch + i, slope * load<f64>(spots + i) + cash + own * load<f64>(values + i), 8);
  }
  if (!(solver === PSOR ? relax(values, scale) : guessAndSolve(values, scale))) return false;
  for (let i: usize = 0; i < size; i += ROW) store<f64>(scratch + size - ROW - i, load<f64>(scratch + i), 8);
  factorise(implicitDt, drift, share);
  return true;
}

/** In bytes: the first row of a lane that is on its floor, or one past the last. */
// @inline
function firstTaken(values: usize, spots: usize, lane: usize, slope: f64, cash: f64, own: f64): usize {
  let at = lane;
  for (; at < size; at += ROW) {
    const floor = slope * load<f64>(spots + at) + cash + own * load<f64>(values + at);
    if (load<f64>(scratch + at) <= floor + ROUNDING * abs(floor)) break;
  }
  return at;
}

/**
 * One stage: values = `gain` x + (1 - `gain`) values, where the exercise value at its end is `slope` spot + `cash`.
 * With a gain above 1, x is the mean of its start and its end. False where an iterative solver did not settle.
 */
export function solveAbove(values: usize, spots: usize, slope: f64, cash: f64, gain: f64, scale: f64): bool {
  const own = gain > 1 ? 0.5 : 0;
  const floorSlope = (1 - own) * slope;
  const floorCash = (1 - own) * cash;
  if (solver === DIRECT) sweepBothWays(values, spots, floorSlope, floorCash, own);
  else if (!solveIteratively(values, spots, floorSlope, floorCash, own, scale)) return false;

  const lineSlope = floorSlope + own * takenSlope;
  const lineCash = floorCash + own * takenCash;
  setBoundaryLines(lineSlope, lineCash, lineSlope * (1 - implicitDt * drift) - takenSlope, lineCash - takenCash);
  takenSlope += gain * (lineSlope - takenSlope);
  takenCash += gain * (lineCash - takenCash);
  for (let lane: usize = 0; lane < ROW; lane += 8) {
    const taken = firstTaken(values, spots, lane, floorSlope, floorCash, own);
    if (taken >= ROW && taken + ROW < size) placeBoundary(values, spots, taken);
  }

  const last = size - ROW;
  const work = scratch;
  for (let i: usize = 0; i <= last; i += ROW) {
    const rising = load<f64>(work + i);
    const falling = load<f64>(work + last - i, 8);
    const value = gain * select(falling, rising, falling > rising) + (1 - gain) * load<f64>(values + i);
    store<f64>(values + i, value);
    store<f64>(values + last - i, value, 8);
  }
  return true;
}
