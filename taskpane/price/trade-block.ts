// A trade as labelled input cells, with the formula that prices them.
import type { Field } from "../../functions/catalogue/spec";
import type { ChosenMarket } from "../pane-context";
import { addressOf } from "../sheet/address";
import type { BlockBuilder } from "../sheet/block-builder";
import { callText, quoted } from "../sheet/formula-text";
import { listOf, type Texts } from "../ui/field-text";
import { MARKET_FIELDS } from "./flat-market";
import { labelsOf, tablesOf, termsOf, type Trade } from "./trade";

export const MARKET_NOTE = "All in one text";

/** Adds an input row for each field that was filled in, and gives their addresses by name. */
export function addInputs(builder: BlockBuilder, fields: readonly Field[], texts: Texts): Record<string, string> {
  const addresses: Record<string, string> = {};
  tablesOf(fields, texts).forEach((table, i) => {
    if (table) addresses[fields[i].name] = builder.input(fields[i], table);
  });
  return addresses;
}

/** Adds the market's rows, and gives the address of its text. */
export function addMarket(builder: BlockBuilder, chosen: ChosenMarket | undefined, flat: Texts): string {
  if (chosen?.place)
    return builder.line("Market", { formula: `=${addressOf(chosen.place, builder.origin.sheet)}` }, MARKET_NOTE);
  if (chosen) return builder.line("Market", { value: chosen.text }, MARKET_NOTE);
  const formula = `=${callText("MARKET.CREATE", addInputs(builder, MARKET_FIELDS, flat))}`;
  return builder.line("Market", { formula }, MARKET_NOTE);
}

/** Adds the trade's rows, and gives the pricer's arguments by name. */
export function addTerms(builder: BlockBuilder, trade: Trade): Record<string, string | undefined> {
  const settingFields = labelsOf(trade.pricer.name, "settings");
  return {
    ...addInputs(builder, trade.pricer.product.parameters, trade.texts),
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
