export interface Violation {
  readonly kind: "butterfly" | "calendar";
  readonly time: number;
  readonly strike: number;
  /** How far below zero the quantity that `detail` names is. */
  readonly size: number;
  readonly detail: string;
}

/** Shortfalls under this share of what they are measured against are rounding. */
export const ROUNDING = 1e-9;

export function inOrder(violations: Violation[]): Violation[] {
  return violations.sort((a, b) => a.time - b.time || a.strike - b.strike);
}
