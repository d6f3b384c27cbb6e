import Papa from "papaparse";
import { findFunction } from "../../functions/catalogue/index";
import type { Field } from "../../functions/catalogue/spec";
import type { Table } from "../../src/text/values";
import { MARKET_FIELDS } from "../price/flat-market";
import { addInputs } from "../price/trade-block";
import { addressOf, areaAt, offset } from "../sheet/address";
import { PERCENT_FORMAT } from "../sheet/block-builder";
import { callText, quoted } from "../sheet/formula-text";
import type { Entry } from "../workbook";
import { INPUT_WIDTHS, type Sample, twoColumns } from "./sample";

const MARKET = { spot: "2772.7", rate: "0%", dividendYield: "0%", valuationDate: "2010-03-01" };
const QUOTE_FORMATS = ["0.000", "#,##0.00", PERCENT_FORMAT];
const FIT_FORMATS = [...QUOTE_FORMATS, PERCENT_FORMAT, "0.000%"];

/** `csv` is examples/sx5e-2010-03-01.csv. */
export function calibrationSample(csv: string): Sample {
  return {
    name: "Calibration",
    summary: "Euro Stoxx 50 quotes to a local-vol price",
    widths: [...INPUT_WIDTHS, 100, 75, 65, 20, 55, 75, 65, 65, 70],
    build: (origin, settings) =>
      twoColumns(
        origin,
        [
          "Euro Stoxx 50, 1 March 2010",
          "Quotes from Andreasen and Huge, Volatility Interpolation (2010). Select them, then open the Calibrate tab.",
        ],
        (inputs, results) => {
          const table: Table = Papa.parse<(string | number)[]>(csv.trim(), { dynamicTyping: true }).data;
          const quotes = addressOf(
            areaAt(offset(results.next, 0, -1), table.length, QUOTE_FORMATS.length),
            origin.sheet,
          );

          inputs.heading("Market");
          const carry = callText("MARKET.CREATE", {
            ...addInputs(inputs, MARKET_FIELDS, MARKET),
            terms: quoted("name=SX5E; currency=EUR"),
          });
          const fit = inputs.input(
            findFunction("VOL.CALIBRATE")?.parameters.find(({ name }) => name === "fit") as Field,
            [["svi"]],
          );
          const base = inputs.line("Market", { formula: `=${carry}` }, "With no vols yet");
          const market = inputs.line(
            "Calibrated",
            { formula: `=${callText("VOL.CALIBRATE", { market: base, quotes, fit })}` },
            "With its surface",
          );
          inputs.skip();
          inputs.heading("From the surface");
          const vol = (name: string, level: string): Entry => ({
            formula: `=${name}(${market}, "${level}", "1Y")`,
            format: PERCENT_FORMAT,
            style: "result",
          });
          inputs.line("Implied vol", vol("VOL.IMPLIED", "90%"), "1Y, 90% strike");
          inputs.line("Local vol", vol("VOL.LOCAL", "90%"), "1Y, at 90% of spot");
          const terms = {
            strike: quoted("85%"),
            knockOut: quoted("105%"),
            expiry: quoted("1Y"),
            shares: "10",
            gearing: "2",
          };
          const price = `=${callText("ACCUMULATOR.PRICE", { market, ...terms, settings })}`;
          inputs.line("Accumulator", { formula: price, format: "#,##0.00", style: "result" }, "1Y, 85% / 105%");

          const report = `=${callText("VOL.FIT", { market, quotes })}`;
          results.add(
            table.map((row, i): Entry[] => [
              ...row.map((value, column): Entry =>
                i === 0 ? { value, style: "column" } : { value, format: QUOTE_FORMATS[column], style: "input" },
              ),
              {},
              ...FIT_FORMATS.map((format, column): Entry =>
                i === 0 ? { formula: column === 0 ? report : undefined, style: "column" } : { format },
              ),
            ]),
          );
        },
      ),
  };
}
