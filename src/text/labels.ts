import { distance } from "fastest-levenshtein";
import { refuse, show, showAlternatives, VolcellError } from "./errors";

/** Labels and choices ignore case, spaces, hyphens and underscores. */
export function labelKey(text: string): string {
  return text.toLowerCase().replace(/[\s\-_\u2010-\u2015]/g, "");
}

/** The candidate with the fewest edits from `text`, and that count. */
export function nearestLabel(text: string, candidates: readonly string[]): { label: string; edits: number } {
  const key = labelKey(text);
  const scored = candidates.map((label) => ({ label, edits: distance(key, labelKey(label)) }));
  return scored.reduce((best, next) => (next.edits < best.edits ? next : best));
}

/** Other wordings, each mapped to the choice that it means. */
export type Aliases = Readonly<Record<string, string>>;

export function findChoice<Choice extends string>(
  text: string,
  choices: readonly Choice[],
  aliases: Aliases = {},
): Choice | undefined {
  const key = labelKey(text);
  const direct = choices.find((choice) => labelKey(choice) === key);
  if (direct !== undefined) return direct;
  const alias = Object.keys(aliases).find((wording) => labelKey(wording) === key);
  return alias === undefined ? undefined : choices.find((choice) => choice === aliases[alias]);
}

export function parseChoice<Choice extends string>(
  argument: string,
  value: unknown,
  choices: readonly Choice[],
  aliases?: Aliases,
): Choice {
  const found = typeof value === "string" ? findChoice(value, choices, aliases) : undefined;
  return found ?? refuse(argument, value, `use ${showAlternatives(choices)}`);
}

export function refuseLabel(list: string, label: string, known: readonly string[]): never {
  const hint = known.length ? ` Did you mean "${nearestLabel(label, known).label}"?` : " This function takes none.";
  throw new VolcellError(`${list}: unknown label ${show(label)}.${hint}`);
}
