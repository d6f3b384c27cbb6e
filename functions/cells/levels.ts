import { refuse, showNumber } from "../../src/text/errors";
import { asNumber, type Cell, isPercentText } from "../../src/text/values";

/** A price above zero, or text such as "90%" for that share of `reference`. */
export function parseLevel(argument: string, cell: Cell | undefined, reference: number): number {
  const value = asNumber(cell);
  if (value === undefined || value <= 0)
    refuse(argument, cell, 'use a price above 0, or text such as "90%" for a share of the spot');
  return isPercentText(cell) ? value * reference : value;
}

/** A product's strike or barrier. A cell typed 90% holds 0.9, which would otherwise pass for a price. */
export function parseProductLevel(argument: string, cell: Cell | undefined, reference: number, spot: number): number {
  const level = parseLevel(argument, cell, reference);
  if (isPercentText(cell) || level >= 3 || level >= spot / 20) return level;
  return refuse(
    argument,
    cell,
    `that looks like a percentage cell against a spot of ${showNumber(spot)}: use a price, or the text "${showNumber(100 * level)}%"`,
  );
}
