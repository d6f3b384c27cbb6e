/** A refusal that the user can act on. Its message goes to the cell. */
export class VolcellError extends Error {
  override readonly name: string = "VolcellError";
}

/** Throws in the one shape that every input error has: the argument, what it got and what would do. */
export function refuse(argument: string, got: unknown, wanted: string): never {
  throw new VolcellError(`${argument}: got ${show(got)}; ${wanted}.`);
}

/** A value as a message shows it: short, with text in quotes. */
export function show(value: unknown): string {
  if (value === undefined || value === null || value === "") return "nothing";
  if (typeof value === "number") return showNumber(value);
  if (typeof value === "string") return `"${value.length > 40 ? `${value.slice(0, 37)}...` : value}"`;
  if (Array.isArray(value)) return `${value.slice(0, 6).map(show).join(", ")}${value.length > 6 ? ", ..." : ""}`;
  return String(value);
}

export function showNumber(value: number, digits: number = 8): string {
  return Number.isInteger(value) ? String(value) : String(Number(value.toPrecision(digits)));
}

export function showPercent(share: number): string {
  return `${showNumber(100 * share, 4)}%`;
}

/** "a, b or c". */
export function showAlternatives(words: readonly string[]): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} or ${words[words.length - 1]}`;
}
