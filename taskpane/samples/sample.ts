// What the sample sheets share.
import { pricerNamed } from "../../functions/catalogue/index";
import type { Trade } from "../price/trade";
import { offset } from "../cells/areas";
import { BlockBuilder, sideBySide } from "../cells/block-builder";
import type { Texts } from "../ui/field-text";
import type { Block, Entry, Place } from "../workbook";

export interface Sample {
  /** Also its sheet's name. */
  readonly name: string;
  readonly summary: string;
  /** Of its first columns, in pixels. */
  readonly widths: readonly number[];
  /** `settings` is the name that pricing formulas take as their settings, where the host needs one. */
  build(origin: Place, settings?: string): Block;
}

export const SAMPLE_DATE = "2026-03-16";
export const ERROR_FORMAT = "0.0E+00";

/** The inputs' labels, values and notes. The results start after them. */
export const INPUT_WIDTHS = [120, 100, 130];

export function tradeOf(name: string, texts: Texts): Trade {
  return { pricer: pricerNamed(name), texts, settings: {} };
}

/** They stand over numbers, at the right, except for the `wordy` ones. */
export function headings(titles: readonly string[], ...wordy: string[]): Entry[] {
  return titles.map((value) => ({ value, style: wordy.includes(value) ? "heading" : "column" }));
}

/** A title and a line of explanation, then inputs on the left and results on the right. */
export function twoColumns(
  origin: Place,
  [title, explanation]: readonly [string, string],
  fill: (inputs: BlockBuilder, results: BlockBuilder) => void,
): Block {
  const [inputs, results] = [new BlockBuilder(origin), new BlockBuilder(offset(origin, 0, INPUT_WIDTHS.length))];
  inputs.add([[{ value: title, style: "title" }], [{ value: explanation, style: "note" }], []]);
  results.skip(3);
  fill(inputs, results);
  return sideBySide(inputs, results);
}

/** A label, then a formula that spills along the row in these formats. */
export function resultRow(label: string, formula: string, formats: readonly (string | undefined)[]): Entry[] {
  const spill = formats.map((format, i): Entry =>
    i === 0 ? { formula: `=${formula}`, format, style: "result" } : { format },
  );
  return [{ value: label }, ...spill];
}
