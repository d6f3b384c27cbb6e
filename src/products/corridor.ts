// The levels between which a trade lives.
import { lastOf } from "../math/lists";
import { SAME_TIME } from "../time/clock";

/** The spot knocks at or past either level. A side with no barrier is infinite. */
export interface Levels {
  readonly lower: number;
  readonly upper: number;
}

export interface Corridor extends Levels {
  /** In years. A discrete barrier looks at this time; a continuous one from the corridor before, or today, up to it. */
  readonly time: number;
}

export const OPEN: Levels = { lower: -Infinity, upper: Infinity };

export function knocks({ lower, upper }: Levels, spot: number): boolean {
  return spot <= lower || spot >= upper;
}

/** The spots that have not reached a level by rising (`side` 1) or by falling (-1). */
export function shortOf(level: number, side: number): Levels {
  return side === 1 ? { lower: -Infinity, upper: level } : { lower: level, upper: Infinity };
}

/** The corridors, with an open one at expiry where they end before it. */
export function throughExpiry(corridors: readonly Corridor[], expiry: number): readonly Corridor[] {
  return lastOf(corridors).time > expiry - SAME_TIME ? corridors : [...corridors, { time: expiry, ...OPEN }];
}
