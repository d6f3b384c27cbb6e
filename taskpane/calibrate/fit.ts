// Calibrates, and gathers what a quant needs to judge the result.
import { figuresOf, type FitFigures } from "../../src/calibration/fit-summary";
import { decodeMarket } from "../../src/market/text";
import { DAYS_A_YEAR, isoDate } from "../../src/time/dates";
import { tablesOf } from "../ui/field-text";
import { formatYears } from "../ui/format";
import { type NamedCells, numberIn, recordsOf } from "../ui/records";
import type { Work } from "../ui/task";
import { chartedQuotes, type ShownQuote } from "./reading";
import {
  calibrationSettings,
  fitOf,
  marketArguments,
  type Point,
  pointText,
  quoteSettings,
  type Recipe,
  SLV,
  SLV_FIELDS,
} from "./recipe";

export interface Fit {
  readonly recipe: Recipe;
  /** The text that goes to the sheet. */
  readonly market: string;
  /** The market that the charts show. Under stochastic local vol it is the surface that the model reprices. */
  readonly surface: string;
  readonly quotes: readonly ShownQuote[];
  readonly quoteArbitrage: readonly NamedCells[];
  readonly fitArbitrage: readonly NamedCells[];
  /** Heston's or another model's own numbers. */
  readonly parameters: readonly (readonly [string, number])[];
  expiryName(time: number): string;
}

/** Of the quotes in use, as `volcell calibrate` reports them. */
export function errorsOf(quotes: readonly ShownQuote[]): FitFigures & { worst: number } {
  const used = quotes.filter(({ excluded }) => !excluded);
  return {
    ...figuresOf(used),
    worst: used.reduce((worst, { vol, model = 0 }) => Math.max(worst, Math.abs(model - vol)), 0),
  };
}

export async function calibrate(work: Work, recipe: Recipe): Promise<Fit> {
  const { table } = recipe.source;
  const settings = quoteSettings(recipe);
  const base = String(await work.call("MARKET.CREATE", marketArguments(recipe)));
  work.report("Calibrating", 0.1);
  const surface = String(await work.call("VOL.CALIBRATE", [base, table, fitOf(recipe), calibrationSettings(recipe)]));
  const market =
    recipe.model === SLV
      ? String(await work.call("MODEL.SLV", [surface, ...tablesOf(SLV_FIELDS, recipe.options)]))
      : surface;

  work.report("Comparing with the quotes", 0.6);
  const quotes = await chartedQuotes(work, recipe, surface);
  const report = recordsOf(await work.call("VOL.FIT", [surface, table, settings]));
  const pointOf = ({ years, strike }: NamedCells): Point => ({ time: Number(years), strike: Number(strike) });
  const fitted = new Map(report.map((row) => [pointText(pointOf(row)), numberIn(row.model)]));

  work.report("Looking for arbitrage", 0.8);
  const quoteArbitrage = recordsOf(await work.call("VOL.ARBITRAGE", [surface, table, settings]));
  const fitArbitrage = recordsOf(await work.call("VOL.ARBITRAGE", [surface]));

  const { valuationDate, model } = decodeMarket(surface);
  return {
    recipe,
    market,
    surface,
    quotes: quotes.map((quote) => ({ ...quote, model: fitted.get(pointText(quote)) })),
    quoteArbitrage,
    fitArbitrage,
    parameters: Object.entries(model).flatMap(([name, value]) =>
      typeof value === "number" ? [[name, value] as const] : [],
    ),
    expiryName: (time) =>
      valuationDate === undefined
        ? formatYears(time)
        : `${isoDate(valuationDate + Math.round(time * DAYS_A_YEAR))} (${formatYears(time)})`,
  };
}
