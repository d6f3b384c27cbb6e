// Columns of interest rates and dividend yields, which stand in where the market was given none.
import { zeroCurve } from "../market/curve";
import type { Market } from "../market/market";
import { extremes, lastOf, median } from "../math/lists";
import { showPercent } from "../text/errors";
import { asNumber, type Cell, isPercentText } from "../text/values";
import { isOmitted } from "./curves";
import type { Expiry } from "./listing";

const CURVES = [
  ["rate", "rate"],
  ["dividendYield", "dividend yield"],
] as const;
/** Plain numbers up to the first are decimals, and from the second to the third are in percent. */
const SIZES = { decimal: 0.15, percent: 1, most: 50 };
/** An FX table's "rate" within this factor of the spot is an exchange rate. */
const NEAR_SPOT = 1.3;

/** What a plain number is divided by. Undefined where their size leaves it open. */
function scaleOf(cells: readonly Cell[], spot: number): number | undefined {
  const sizes = cells.flatMap((cell) => (isPercentText(cell) ? [] : Math.abs(Number(asNumber(cell)))));
  if (Math.abs(Math.log(median(sizes) / spot)) < Math.log(NEAR_SPOT)) return undefined;
  const [, greatest] = extremes(sizes);
  if (greatest <= SIZES.decimal) return 1;
  return greatest >= SIZES.percent && greatest <= SIZES.most ? 100 : undefined;
}

export function withStatedRates(given: Market, expiries: readonly Expiry[], notes: string[]): Market {
  let market = given;
  for (const [curve, words] of CURVES) {
    const stated = expiries
      .map(({ time, listings }) => ({
        time,
        cells: listings.flatMap(({ entry: { [curve]: cell = null } }) => (asNumber(cell) ? [cell] : [])),
      }))
      .filter(({ cells }) => cells.length > 0);
    if (stated.length === 0) continue;
    if (!isOmitted(given[curve])) {
      notes.push(`The market's ${words} is used, not the table's.`);
      continue;
    }
    const scale = scaleOf(
      stated.flatMap(({ cells }) => cells),
      given.spot,
    );
    const rateOf = (cell: Cell): number => Number(asNumber(cell)) / (isPercentText(cell) ? 1 : (scale ?? NaN));
    const rates = stated.map(({ cells }) => median(cells.map(rateOf)));
    if (rates.every((rate) => Math.abs(rate) <= SIZES.most / 100)) {
      const times = stated.map(({ time }) => time);
      market = { ...market, [curve]: zeroCurve(times, rates) };
      notes.push(`The table states the ${words}, read as continuous: ${showPercent(lastOf(rates))} at the end.`);
    } else notes.push(`The table's ${words} is not read, as its unit is unclear: give it to the market.`);
  }
  return market;
}
