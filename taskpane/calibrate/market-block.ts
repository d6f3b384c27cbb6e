// A calibration as cells: its inputs and a live formula, or the text that it gave.
import { FIT_FIELD } from "../../functions/catalogue/fit-inputs";
import { addressOf } from "../cells/address";
import { areaAt, offset } from "../cells/areas";
import { BlockBuilder, sideBySide } from "../cells/block-builder";
import { callText } from "../cells/formula-text";
import { listOf } from "../ui/field-text";
import type { Block, Place } from "../workbook";
import {
  CALIBRATION_SETTINGS,
  calibrationSettings,
  CARRY_FIELDS,
  fitOf,
  NAMING_FIELDS,
  type Recipe,
  SLV,
  SLV_FIELDS,
} from "./recipe";

export interface MarketBlock {
  readonly block: Block;
  /** The cell that ends up with the market's text. */
  readonly result: Place;
}

function addFormulas(builder: BlockBuilder, recipe: Recipe, quotes: string): Place {
  builder.heading("Calibration");
  const carry = {
    ...builder.inputs(CARRY_FIELDS, recipe.market),
    terms: builder.list(NAMING_FIELDS, listOf(NAMING_FIELDS, recipe.market)),
  };
  const { fit } = builder.inputs([FIT_FIELD], { fit: fitOf(recipe) });
  const list = calibrationSettings(recipe);
  const settings = builder.list(CALIBRATION_SETTINGS, list.length ? list : undefined);
  const surface = callText("VOL.CALIBRATE", { market: callText("MARKET.CREATE", carry), quotes, fit, settings });
  const call =
    recipe.model === SLV
      ? callText("MODEL.SLV", { market: surface, ...builder.inputs(SLV_FIELDS, recipe.options) })
      : surface;
  const result = builder.next;
  builder.market({ formula: `=${call}` });
  return result;
}

/** Quotes that are not in the workbook yet are written to the right of the formula. */
export function liveMarketBlock(origin: Place, recipe: Recipe): MarketBlock {
  const { table, area } = recipe.source;
  const builder = new BlockBuilder(origin);
  if (area) return { result: addFormulas(builder, recipe, addressOf(area, origin.sheet)), block: builder.build() };

  // A dry run tells how wide the inputs are.
  const draft = new BlockBuilder(origin);
  addFormulas(draft, recipe, "A1");
  const quotes = new BlockBuilder(offset(origin, 0, draft.build()[0].length));
  quotes.add(table.map((row) => row.map((value) => ({ value }))));
  const address = addressOf(areaAt(quotes.origin, table.length, quotes.build()[0].length), origin.sheet);
  return { result: addFormulas(builder, recipe, address), block: sideBySide(builder, quotes) };
}

export function frozenMarketBlock(origin: Place, text: string): MarketBlock {
  const builder = new BlockBuilder(origin);
  const result = builder.next;
  builder.market({ value: text });
  return { block: builder.build(), result };
}
