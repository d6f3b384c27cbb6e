import type { Pane } from "../pane-context";
import { addressOf } from "../cells/address";
import { areaAt, offset, overlaps } from "../cells/areas";
import { insertBlock, insertSheet } from "../cells/insert";
import type { Place } from "../workbook";
import { frozenMarketBlock, liveMarketBlock, type MarketBlock } from "./market-block";
import type { Recipe } from "./recipe";

const NEW_SHEET_WIDTHS = [110, 100, 150];

/** Writes the market, makes it the Price tab's, and says where it went. Undefined if the user said no. */
export async function insertMarket(
  pane: Pane,
  recipe: Recipe,
  text: string,
  isLive: boolean,
): Promise<string | undefined> {
  const blockAt = (origin: Place): MarketBlock =>
    isLive ? liveMarketBlock(origin, recipe) : frozenMarketBlock(origin, text);
  const { area } = recipe.source;
  let origin: Place;
  if (isLive && !area) {
    const sheet = await insertSheet(pane, "Market", NEW_SHEET_WIDTHS, (place) => blockAt(place).block);
    origin = { sheet, row: 0, column: 0 };
  } else {
    const selection = await pane.workbook.selection();
    // The quotes are often still selected, and are never what the user means to overwrite.
    origin = area && overlaps(area, areaAt(selection)) ? offset(area, 0, area.columns + 1) : selection;
    if (!(await insertBlock(pane, origin, blockAt(origin).block, area ? [area] : []))) return undefined;
  }
  const place = blockAt(origin).result;
  pane.setMarket({ text, place });
  return `The market is in ${addressOf(place)}. The Price tab now uses it.`;
}
