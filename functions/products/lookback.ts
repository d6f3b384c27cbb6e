import type { Lookback } from "../../src/products/lookback";
import { OPTION_TYPES } from "../../src/products/vanilla";
import { asNumber } from "../../src/text/values";
import { SAME_TIME } from "../../src/time/clock";
import { Inputs } from "../cells/inputs";
import { BARRIER_KIND_FIELD, BARRIER_KINDS, sideOf } from "./barrier";
import { BARRIER_FIELD, MONITORING_FIELD, readCorridors } from "./corridors";
import { EXPIRY_FIELD, HOLIDAYS_FIELD, OPTION_TYPE_FIELD, type ProductSpec, STRIKE_FIELD } from "./spec";
import { TradeReader } from "./trade-reader";

/** A blank cell may arrive as 0. */
function optionalLevel(reader: TradeReader, name: string): number | undefined {
  return reader.inputs.has(name) && asNumber(reader.inputs.cell(name)) !== 0 ? reader.level(name) : undefined;
}

/** Dates before today are dropped: the terms `extreme` and `knocked` say what happened on them. */
function readFixings(reader: TradeReader, expiry: number): Pick<Lookback, "knock" | "fixings"> {
  const { inputs, market } = reader;
  const times = reader.schedule("dates", 0, expiry);
  if (!inputs.has("kind") && !inputs.has("barrier")) {
    const toCome = expiry < SAME_TIME ? [expiry] : times.filter((time) => time > -SAME_TIME);
    return { knock: "none", fixings: toCome.map((time) => ({ time, lower: -Infinity, upper: Infinity })) };
  }
  const kind = inputs.choice("kind", BARRIER_KINDS);
  const monitored = inputs.merged(new Inputs([MONITORING_FIELD], new Map([["monitoring", inputs.table("dates")]])));
  const { corridors } = readCorridors(new TradeReader(monitored, market), sideOf(kind), expiry);
  return { knock: kind.endsWith("out") ? "out" : "in", fixings: corridors };
}

export const LOOKBACK: ProductSpec = {
  family: "LOOKBACK",
  help: "an option on the highest or lowest close, with a fixed or floating strike",
  parameters: [
    OPTION_TYPE_FIELD,
    {
      ...STRIKE_FIELD,
      optional: true,
      help: "A fixed call pays the highest close less this. Blank floats: a put then pays the highest less the final spot.",
    },
    EXPIRY_FIELD,
    { name: "dates", kind: "dates", help: "When closes are looked at: a count, daily, weekly, monthly or a list." },
  ],
  terms: [
    {
      name: "extreme",
      kind: "level",
      alsoCalled: ["highest", "lowest", "maximum", "minimum"],
      help: "The highest or lowest close so far. The spot by default.",
    },
    BARRIER_KIND_FIELD,
    BARRIER_FIELD,
    { name: "knocked", kind: "boolean", default: false, help: "Whether a past close touched the barrier." },
    HOLIDAYS_FIELD,
  ],
  methods: ["quad", "mc"],
  example: 'MARKET.CREATE(100, 0.2, 6%), "put", , "6M", "weekly"',
  read(reader) {
    const expiry = reader.expiry();
    const { knock, fixings } = readFixings(reader, expiry);
    return {
      kind: "lookback",
      type: reader.inputs.choice("type", OPTION_TYPES),
      strike: optionalLevel(reader, "strike"),
      expiry,
      fixings,
      extreme: optionalLevel(reader, "extreme") ?? reader.spot,
      knock,
      knocked: knock !== "none" && reader.inputs.boolean("knocked"),
    };
  },
};
