// Lets workers share the independent pieces of one call. Each part runs the whole call but works out only its own
// pieces. The call is then run once more with the parts' pieces at hand, and works out any that they lack, so its
// result is the same to the last bit however many parts there were.

/** For each key, its pieces: null where this part left one to the others. Plain data. */
export type Pieces = Record<string, (number | null)[]>;

interface Sharing {
  readonly pieces: Pieces;
  readonly part?: { readonly index: number; readonly count: number };
}

let current: Sharing | undefined;

function within<Result>(sharing: Sharing, run: () => Result): Result {
  const outer = current;
  current = sharing;
  try {
    return run();
  } finally {
    current = outer;
  }
}

export function workOutPart(index: number, count: number, call: () => unknown): Pieces {
  const pieces: Pieces = {};
  within({ pieces, part: { index, count } }, call);
  return pieces;
}

export function joinParts<Result>(parts: readonly Pieces[], call: () => Result): Result {
  const pieces: Pieces = {};
  for (const [key, values] of parts.flatMap((part) => Object.entries(part)))
    pieces[key] = values.map((value, i) => value ?? pieces[key]?.[i] ?? null);
  return within({ pieces }, call);
}

/** Whether results are those of one part, and so of no use to decide on. */
export function isPartial(): boolean {
  return current?.part !== undefined;
}

/** Gives `count` pieces, of which `work` makes those it is asked for. In a part the others are 0, unless it needs the `whole`. */
export function shareWork(
  key: () => string,
  count: number,
  whole: boolean,
  work: (indexes: readonly number[]) => number[],
): number[] {
  const all = Array.from({ length: count }, (_, i) => i);
  if (!current) return work(all);
  const { pieces, part } = current;
  const values = (pieces[key()] ??= all.map(() => null));
  const wanted = all.filter((i) => values[i] === null && (whole || !part || i % part.count === part.index));
  if (wanted.length > 0) work(wanted).forEach((value, i) => (values[wanted[i]] = value));
  return values.map((value) => value ?? 0);
}
