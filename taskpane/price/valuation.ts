// Prices the form's trade: the price first, then the Greeks, then the ladder, showing each as it comes.
import { toTable } from "../../functions/cells/table";
import { decodeMarket } from "../../src/market/text";
import type { Cell, Table } from "../../src/text/values";
import type { Work } from "../ui/task";
import { argumentsOf, type Level, levelsOf, type Trade } from "./trade";

export interface Rung {
  readonly spot: number;
  readonly value: number;
  readonly delta: number;
  readonly gamma: number;
}

export interface Valuation {
  readonly price: number;
  readonly error: number;
  readonly method: string;
  readonly currency?: string;
  readonly spot: number;
  readonly levels: readonly Level[];
  /** What the measure `all` spills. */
  readonly measures?: Table;
  readonly ladder?: readonly Rung[];
}

/** Rungs on each side of the spot, and fewer where one price takes longer than `SLOW_MS`. */
const RUNGS = 20;
const FEW_RUNGS = 5;
const SLOW_MS = 500;

interface Request {
  readonly trade: Trade;
  readonly market: string;
  /** How far the ladder goes each way, as a share of the spot. 0 is no ladder. */
  readonly reach: number;
  readonly sticky: Cell | undefined;
}

async function spotLadder(
  work: Work,
  { trade, market, reach, sticky }: Request,
  spot: number,
  rungs: number,
): Promise<Rung[]> {
  const moves = Array.from({ length: 2 * rungs + 1 }, (_, i) => (spot * reach * (i - rungs)) / rungs);
  const ladder: Rung[] = [];
  // One at a time, which leaves the other workers to the sheet's own cells.
  for (const move of moves) {
    work.report("Pricing at other spots", ladder.length / moves.length);
    const shifts = [
      ["spot", move],
      ["sticky", sticky ?? null],
    ];
    const moved = String(await work.call("MARKET.SHIFT", [market, shifts]));
    const row = await work.call(trade.pricer.name, argumentsOf(trade, moved, "price, delta, gamma"));
    const [[value, delta, gamma]] = row as number[][];
    ladder.push({ spot: spot + move, value, delta, gamma });
  }
  return ladder;
}

export async function valueInStages(work: Work, request: Request, show: (valuation: Valuation) => void): Promise<void> {
  const { trade, market, reach } = request;
  const ask = async (measures: string): Promise<Table> =>
    toTable(await work.call(trade.pricer.name, argumentsOf(trade, market, measures))) ?? [];

  const started = performance.now();
  const [[price, error, method]] = await ask("price, error, method");
  const isSlow = performance.now() - started > SLOW_MS;
  const decoded = decodeMarket(market);
  const { spot, currency } = decoded;
  const first = {
    price: Number(price),
    error: Number(error),
    method: String(method),
    spot,
    currency,
    levels: levelsOf(trade, decoded),
  };
  show(first);

  work.report("Working out the Greeks");
  const withGreeks = { ...first, measures: await ask("all") };
  show(withGreeks);

  if (reach > 0) show({ ...withGreeks, ladder: await spotLadder(work, request, spot, isSlow ? FEW_RUNGS : RUNGS) });
}
