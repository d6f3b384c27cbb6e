// What a product tells the recursion. All values are in today's money.
import type { Line } from "../../math/line";
import type { Levels } from "../../products/corridor";
import { type Payoff, payoffLine, payoffSign } from "../../products/vanilla";
import type { Reading } from "../engine";

/** A price with its delta and gamma. */
export type Jet = Required<Reading>;

/** A smooth function of the spot on one date: a line, plus so much of what some layers are worth if held on. */
export interface Value extends Line {
  readonly held?: readonly (readonly [layer: number, weight: number])[];
}

/** A layer's value up to a spot, from the piece before. The last piece has no end. Kinks and jumps lie only here. */
export interface Piece {
  readonly upTo: number;
  readonly value: Value;
}

/** What the layers are worth on one date if held on: zero on the last date. */
export interface Holding {
  at(layer: number, spot: number): number;
  /** `above` wherever the layer is worth more than the line, else `below`. Solves for the spots at which they cross. */
  compare(layer: number, line: Line, above: Value, below: Value): Piece[];
}

export interface Observation {
  /** The layer that `layers` starts with. Those outside it are not read on the date before. */
  readonly first?: number;
  readonly layers: readonly (readonly Piece[])[];
  /** What may be taken instead just before the date's dividend, in the spot then, if the dividend would wipe it out. */
  readonly beforeWipeOut?: Line;
}

export interface QuadProblem {
  /** In years, ascending and after today. */
  readonly times: readonly number[];
  readonly layerCount: number;
  /** The spots on this date outside which no layer is held on. */
  alive?(index: number): Levels;
  /** True where a spot outside `alive` carries on from its edge. */
  readonly restarts?: boolean;
  /** True where a value on an ex-date may differ between a spot of zero and one just above it. */
  readonly jumpsAtZero?: boolean;
  /** Each layer's value on this date, after its dividend. Called from the last date to the first. */
  observe(index: number, holding: Holding): Observation;
  /** The price from today's layers: the first one's by default. */
  result?(layer: (index: number) => Jet): Jet;
}

/** The part of a problem that sets its lattices. */
export type Outline = Pick<QuadProblem, "times" | "alive" | "restarts" | "jumpsAtZero">;

export const NOTHING: Value = { slope: 0, cash: 0 };

export function cashOf(cash: number): Value {
  return { slope: 0, cash };
}

export function heldOn(layer: number): Value {
  return { slope: 0, cash: 0, held: [[layer, 1]] };
}

export function everywhere(value: Value): Piece[] {
  return [{ upTo: Infinity, value }];
}

/** `beyond` past the level on this side (1 is above), and `near` on the other. */
export function split(level: number, side: 1 | -1, beyond: Value, near: Value): Piece[] {
  const [low, high] = side === 1 ? [near, beyond] : [beyond, near];
  return [
    { upTo: level, value: low },
    { upTo: Infinity, value: high },
  ];
}

/** The pieces inside the levels, and `outside` elsewhere. */
export function within(pieces: readonly Piece[], { lower, upper }: Levels, outside: Value): Piece[] {
  const kept: Piece[] = lower > -Infinity ? [{ upTo: lower, value: outside }] : [];
  for (const { upTo, value } of pieces) {
    if (upTo > lower) kept.push({ upTo: Math.min(upTo, upper), value });
    if (upTo >= upper) break;
  }
  if (upper < Infinity) kept.push({ upTo: Infinity, value: outside });
  return kept;
}

/** An option's payoff times `factor`, plus `cash` at every spot. */
export function payoffPieces(payoff: Payoff, factor: number, cash: number = 0): Piece[] {
  const line = payoffLine(payoff, factor);
  return split(payoff.strike, payoffSign(payoff.type), { slope: line.slope, cash: line.cash + cash }, cashOf(cash));
}

export function constantJet(price: number): Jet {
  return { price, delta: 0, gamma: 0 };
}

/** a + `weight` x b. */
export function addJets(a: Jet, b: Jet, weight: number = 1): Jet {
  return { price: a.price + weight * b.price, delta: a.delta + weight * b.delta, gamma: a.gamma + weight * b.gamma };
}
