import { tableFacts } from "../../src/quotes/facts";
import { isoDate } from "../../src/time/dates";
import { QUOTE_SETTINGS, QUOTES_FIELD, readConventions } from "../cells/quote-inputs";
import type { FunctionSpec } from "./spec";

export const VOL_STATED: FunctionSpec = {
  name: "VOL.STATED",
  group: "Vols",
  help: "The spot, valuation date and name that a table of quotes states in its titles or columns: blank where it does not.",
  parameters: [QUOTES_FIELD, QUOTE_SETTINGS],
  example: '=VOL.STATED({"Spot: 101.5","","";"expiry","strike","vol";"6M",90,0.24;"6M",110,0.195})',
  run(inputs) {
    const { spot, date, name } = tableFacts(inputs.table("quotes"), readConventions(inputs.list("settings")));
    return [
      ["spot", spot ?? ""],
      ["valuationDate", date === undefined ? "" : isoDate(date)],
      ["name", name ?? ""],
    ];
  },
};
