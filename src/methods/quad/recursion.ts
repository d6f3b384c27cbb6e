// QUAD (Andricopoulos, Widdicks, Duck and Newton, 2003): V(z, t) = the integral of density(y - z) V(y, next date) dy,
// from the last date back to today. There are no time steps between dates, and no integral runs across a kink.
import { Continuation, LIFT, type Run } from "./continuation";
import { findCrossings } from "./crossings";
import type { Density } from "./density";
import { addWipedOut, undoDividend } from "./dividend";
import { everywhere, heldOn, type Piece } from "./pieces";
import type { PriceJet } from "./price-jet";
import type { Holding, Observation, QuadProblem } from "./problem";
import type { Route } from "./route";
import type { Rule } from "./rule";
import type { Stop } from "./stops";
import { shorterStep, type Work } from "./work";

// Gamma divides by the first step's variance, so at a vol near zero it would be all rounding: this share of the value.
const GAMMA_NOISE = 1e-12;

/** One stop's view of the values held on. Its lattice is sampled when first needed. */
class StopHolding implements Holding {
  private sampled: Run | undefined;

  constructor(
    private readonly continuation: Continuation,
    private readonly stop: Stop,
  ) {}

  lattice(): Run {
    if (this.sampled) return this.sampled;
    const { first, spacing, count, frame } = this.stop;
    this.sampled = { start: first * spacing, spacing, count, offset: 0 };
    this.continuation.sample(this.sampled, frame);
    return this.sampled;
  }

  at(layer: number, spot: number): number {
    const z = this.stop.frame.zOf(spot);
    return z === -Infinity ? this.continuation.bases[layer] : this.continuation.at(layer, z).value;
  }

  compare: Holding["compare"] = (layer, line, above, below) => {
    const { spots, startsAbove } = findCrossings(this.continuation, this.lattice(), this.stop.frame, layer, line);
    return [...spots, Infinity].map((upTo, i) => ({ upTo, value: (i % 2 === 0) === startsAbove ? above : below }));
  };
}

function valueAtZero(pieces: readonly Piece[], holding: Holding): number {
  const { cash, held = [] } = (pieces.find(({ upTo }) => upTo >= 0) as Piece).value;
  return held.reduce((sum, [layer, weight]) => sum + weight * holding.at(layer, 0), cash);
}

function passThrough({ firstLayer, layerCount }: Continuation): Observation {
  return {
    first: firstLayer,
    layers: Array.from({ length: layerCount }, (_, i) => everywhere(heldOn(firstLayer + i))),
  };
}

function less(pieces: readonly Piece[], base: number): Piece[] {
  return pieces.map(({ upTo, value }) => ({ upTo, value: { ...value, cash: value.cash - base } }));
}

/** Replaces the masses of the stop after with this stop's. */
function stepBack(
  continuation: Continuation,
  problem: QuadProblem,
  stop: Stop,
  years: number,
  rule: Rule,
  route: Route | undefined,
): void {
  const { index, drop, frame, wipesOut } = stop;
  const holding = new StopHolding(continuation, stop);
  const observation = index === undefined ? passThrough(continuation) : problem.observe(index, holding);
  const { first: firstLayer = 0, layers, beforeWipeOut } = observation;
  const splitsAtZero = drop !== undefined && frame.beta !== 1 && frame.zOf(0) >= stop.low;
  const atZero = wipesOut || splitsAtZero ? layers.map((pieces) => valueAtZero(pieces, holding)) : undefined;
  // Less its value at zero, a layer dies away where the lattice ends.
  const bases = wipesOut ? atZero : undefined;
  const runs = rule.weigh(
    {
      stop,
      years,
      firstLayer,
      layers: bases ? layers.map((pieces, i) => less(pieces, bases[i])) : layers,
      splitsAtZero,
      lattice: () => holding.lattice(),
    },
    continuation,
  );
  continuation.firstLayer = firstLayer;
  continuation.layerCount = layers.length;
  for (let i = 0; i < layers.length; i++) continuation.bases[firstLayer + i] = bases ? bases[i] : 0;
  if (rule.keepsLattice && !drop) return continuation.settle(stop.step, route, runs[0].count, runs[0]);

  let masses = 0;
  for (const { start, spacing, count } of runs)
    for (let j = 0; j < count; j++) continuation.positions[masses++] = start + j * spacing;
  if (drop) undoDividend(continuation, runs, stop, drop);
  if (drop && atZero) masses = addWipedOut(continuation, masses, stop, drop, atZero, beforeWipeOut);
  continuation.settle(stop.step, route, masses, undefined);
}

export function rollBack(
  density: Density,
  problem: QuadProblem,
  stops: readonly Stop[],
  rule: Rule,
  work: Work,
): PriceJet {
  const continuation = new Continuation(work.capacity);
  for (let i = stops.length - 1; i >= 0; i--)
    stepBack(continuation, problem, stops[i], shorterStep(stops, i), rule, work.routes[i]);
  const { beta, scale } = density.frame(0);
  function today(layer: number): PriceJet {
    const jet = continuation.at(layer, 0);
    const [price, slope, bend] = [jet.value, jet.slope, jet.curvature].map((x) =>
      Math.abs(x) < Math.sqrt(LIFT) ? 0 : x,
    );
    const curvature = bend - beta * slope;
    const isRounding = Math.abs(curvature) * stops[0].step.variance < GAMMA_NOISE * (Math.abs(price) + Math.abs(slope));
    return { price, delta: slope / scale, gamma: isRounding ? 0 : curvature / scale ** 2 };
  }
  return problem.result ? problem.result(today) : today(0);
}
