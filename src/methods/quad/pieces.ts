// A layer's value on one date, as smooth pieces between its kinks and jumps.
import type { Line } from "../../math/line";
import type { Levels } from "../../products/corridor";
import { type Payoff, payoffLine, payoffSign } from "../../products/vanilla";

/** A smooth function of the spot on one date: a line, plus so much of what some layers are worth if held on. */
export interface Value extends Line {
  readonly held?: readonly (readonly [layer: number, weight: number])[];
}

/** A layer's value up to a spot, from the piece before. The last piece has no end. Kinks and jumps lie only here. */
export interface Piece {
  readonly upTo: number;
  readonly value: Value;
}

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
