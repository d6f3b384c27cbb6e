// Full revaluations of one position on shifted markets.
import { dividendFloor } from "../market/carry";
import type { Market } from "../market/market";
import { localVolMoves, shiftMarket } from "../market/shift";
import type { Product } from "../products/product";
import { refuse, showPercent, VolcellError } from "../text/errors";
import { SAME_TIME } from "../time/clock";
import { type Position, pricePosition, type ReportMeasure } from "./desk-measures";
import { effectiveSticky } from "./greeks";
import { priceTrade } from "./measures";

/** `pnl` is the price less the unshifted price. */
export type LadderMeasure = ReportMeasure | "pnl";

/** Whether the spot has a say in what the trade now is: by a date today, or one that a shift has passed. */
function isDecidedBySpot({ origin }: Market, booked: Product): boolean {
  if (origin && origin.days > 0) return true;
  if (booked.kind === "compound") return booked.stages[0].time < SAME_TIME;
  return booked.kind === "barrier" && !booked.continuous && booked.corridors[0]?.time < SAME_TIME;
}

function spotLadder(
  position: Position,
  spotShifts: readonly number[],
  volShift: number,
  measure: ReportMeasure,
): number[] {
  const { product, quantity, settings } = position;
  const sticky = effectiveSticky(position.market, settings);
  const market = volShift === 0 ? position.market : shiftMarket(position.market, { vol: volShift }, sticky);
  const spots = spotShifts.map((shift) => market.spot * (1 + shift));
  if (Math.min(...spots) <= dividendFloor(market, 0))
    refuse("spotShifts", spotShifts, "the spot must stay above its cash dividends");

  // With local vols that stay put, one grid holds the values at all spots.
  if (measure === "price" && spots.length > 2 && !localVolMoves(market, sticky) && !isDecidedBySpot(market, product)) {
    const trade = priceTrade(market, product, settings);
    const prices = trade.product.kind === product.kind ? trade.valuation.ladder?.(spots) : undefined;
    if (prices) return prices.map((price) => quantity * price);
  }
  return spots.map((spot, i) => {
    try {
      const moved = spot === market.spot ? market : shiftMarket(market, { spot: spot - market.spot }, sticky);
      return Number(pricePosition({ ...position, market: moved }).measure(measure) ?? 0);
    } catch (error) {
      if (!(error instanceof VolcellError)) throw error;
      throw new VolcellError(
        `at spot ${showPercent(spotShifts[i])} and vol ${showPercent(volShift)}, ${error.message}`,
      );
    }
  });
}

/** A ladder over the spot for each vol shift. Spot shifts are shares of the spot; vol shifts are decimals. */
export function ladderOf(
  position: Position,
  spotShifts: readonly number[],
  volShifts: readonly number[],
  measure: LadderMeasure,
): number[][] {
  if (measure !== "pnl") return volShifts.map((shift) => spotLadder(position, spotShifts, shift, measure));
  const prices = ladderOf(position, spotShifts, volShifts, "price");
  const base =
    prices[volShifts.indexOf(0)]?.[spotShifts.indexOf(0)] ?? Number(pricePosition(position).measure("price"));
  return prices.map((ladder) => ladder.map((price) => price - base));
}
