// A trade as labelled input cells, with the formula that prices them.
import type { ChosenMarket } from "../pane-context";
import { addressOf } from "../cells/address";
import type { BlockBuilder } from "../cells/block-builder";
import { callText, quoted } from "../cells/formula-text";
import { listOf, type Texts } from "../ui/field-text";
import { MARKET_FIELDS } from "./flat-market";
import { settingFieldsOf, termsOf, type Trade } from "./trade";

/** Adds the market's rows, and gives the address of its text. */
export function addMarket(builder: BlockBuilder, chosen: ChosenMarket | undefined, flat: Texts): string {
  if (chosen?.place) return builder.market({ formula: `=${addressOf(chosen.place, builder.origin.sheet)}` });
  if (chosen) return builder.market({ value: chosen.text });
  const formula = `=${callText("MARKET.CREATE", builder.inputs(MARKET_FIELDS, flat))}`;
  return builder.market({ formula });
}

/** Adds the trade's rows, and gives the pricer's arguments by name. */
export function addTerms(builder: BlockBuilder, trade: Trade): Record<string, string | undefined> {
  const settingFields = settingFieldsOf(trade);
  return {
    ...builder.inputs(trade.pricer.product.parameters, trade.texts),
    terms: builder.list(termsOf(trade), listOf(termsOf(trade), trade.texts)),
    settings: builder.list(settingFields, listOf(settingFields, trade.settings)),
  };
}

/** Adds a call that spills `rows` labelled measures. */
export function addAllMeasures(
  builder: BlockBuilder,
  name: string,
  args: Readonly<Record<string, string | undefined>>,
  rows: number,
  format?: string,
): void {
  const formula = `=${callText(name, { ...args, measures: quoted("all") })}`;
  builder.spill(formula, rows, 2, (row, column) => ({
    style: row === 0 ? "result" : undefined,
    format: column === 1 ? format : undefined,
  }));
}
