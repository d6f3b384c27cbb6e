// A pricing cell's grid, and what each scheme costs for the error that it leaves.
import type { Market } from "../../src/market/market";
import { decodeMarket } from "../../src/market/text";
import type { Table } from "../../src/text/values";
import { argumentsOf, type Level, levelsOf, settingFieldsOf, type Trade } from "../price/trade";
import { isGiven, listOf, type Texts } from "../ui/field-text";
import { recordsOf } from "../ui/records";
import type { Work } from "../ui/task";

export interface Subject {
  readonly address: string;
  readonly trade: Trade;
  readonly market: string;
}

export interface Grid {
  readonly spots: readonly number[];
  readonly times: readonly number[];
  readonly levels: readonly Level[];
}

export interface Trial {
  readonly scheme: string;
  /** What to put in a formula's `settings` to get this row. */
  readonly settings: string;
  readonly price: number;
  readonly error: number;
  readonly ms: number;
}

/** A quick price is timed this many times, and its best time kept. */
const REPEATS = 3;
const QUICK_MS = 1_000;
/** The clock's resolution in a browser. */
const LEAST_MS = 0.1;

/** A blotter's percentages need the prices that they refer to. */
function referenceOf({ spot, origin, model }: Market): Texts {
  const unshifted = origin?.spot ?? spot;
  return model.kind === "basket"
    ? { initial: model.members.map((member) => (member.spot * unshifted) / spot).join(", ") }
    : { reference: String(unshifted) };
}

/** The trade as a blotter of one row, whose function leaves the method open. */
export function blotterOf({ trade: { pricer, texts }, market }: Pick<Subject, "trade" | "market">): Table {
  const all: Texts = { ...referenceOf(decodeMarket(market)), ...texts };
  const names = Object.keys(all).filter((name) => isGiven(all, name));
  return [
    ["product", ...names],
    [pricer.product.family, ...names.map((name) => all[name])],
  ];
}

export async function gridOf(work: Work, subject: Subject): Promise<Grid> {
  const { trade, market } = subject;
  const rows = recordsOf(
    await work.call("RISK.GRID", [blotterOf(subject), market, listOf(settingFieldsOf(trade), trade.settings)]),
  );
  const valuesOf = (wanted: string): number[] =>
    rows.filter(({ kind }) => kind === wanted).map(({ value }) => Number(value));
  const decoded = decodeMarket(market);
  const named = [{ label: "Spot", spot: decoded.spot }, ...levelsOf(trade, decoded)];
  const unnamed = valuesOf("level").filter((level) => named.every(({ spot }) => Math.abs(level / spot - 1) > 1e-9));
  const levels = [...named, ...unnamed.map((spot) => ({ label: "Level", spot }))];
  return { spots: valuesOf("spot"), times: valuesOf("time"), levels };
}

let runs = 0;

/** From asking a worker to its answer. */
async function timed(
  work: Work,
  name: string,
  args: Parameters<Work["call"]>[1],
): Promise<{ value: unknown; ms: number }> {
  let best = { value: undefined as unknown, ms: Infinity };
  for (let repeat = 0; repeat < REPEATS && (repeat === 0 || best.ms < QUICK_MS); repeat++) {
    const started = performance.now();
    // No method reads this section of the defaults: it only keeps the cache from answering.
    const value = await work.call(name, args, { timing: { run: `${Date.now()} ${runs++}` } });
    best = { value, ms: Math.min(best.ms, performance.now() - started) };
  }
  return best;
}

/** RISK.CONVERGENCE picks the sizes. A function cannot read a clock, so each is priced again here and timed. */
export async function tryEachScheme(
  work: Work,
  subject: Subject,
  method: string,
  show: (trials: Trial[]) => void,
): Promise<number> {
  const { trade, market } = subject;
  const rows = recordsOf(await work.call("RISK.CONVERGENCE", [blotterOf(subject), market, `method=${method}`]));
  const trials: Trial[] = [];
  for (const { scheme, settings } of rows) {
    work.report("Timing each scheme", trials.length / rows.length);
    const args = [...argumentsOf(trade, market, "price, error").slice(0, -1), String(settings)];
    const { value, ms } = await timed(work, `${trade.pricer.product.family}.PRICE`, args);
    const [[price, error]] = value as number[][];
    trials.push({ scheme: String(scheme), settings: String(settings), price, error, ms: Math.max(LEAST_MS, ms) });
    show([...trials]);
  }
  return trials.length;
}
