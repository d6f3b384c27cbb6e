import type { Lookback } from "../../src/products/lookback";
import { OPTION_TYPES } from "../../src/products/vanilla";
import { refuse } from "../../src/text/errors";
import { asNumber } from "../../src/text/values";
import { SAME_TIME } from "../../src/time/clock";
import { EXPIRY_FIELD, HOLIDAYS_FIELD, type ProductSpec, STRIKE_FIELD } from "./spec";
import type { TradeReader } from "./trade-reader";

const KINDS = ["up-out", "up-in", "down-out", "down-in", "double-out", "double-in"] as const;

/** A blank cell may arrive as 0. */
function optionalLevel(reader: TradeReader, name: string): number | undefined {
  return reader.inputs.has(name) && asNumber(reader.inputs.cell(name)) !== 0 ? reader.level(name) : undefined;
}

function readBarrier(reader: TradeReader): { knock: Lookback["knock"]; lower: number; upper: number } {
  const { inputs } = reader;
  if (!inputs.has("kind") && !inputs.has("barrier")) return { knock: "none", lower: -Infinity, upper: Infinity };
  const [side, knock] = inputs.choice("kind", KINDS).split("-") as [string, "in" | "out"];
  const levels = inputs.cells("barrier").map((cell) => reader.level("barrier", cell));
  if (levels.length !== (side === "double" ? 2 : 1) || levels[0] >= levels[1])
    refuse("barrier", levels, side === "double" ? "use a lower and then an upper level" : "use one level");
  return {
    knock,
    lower: side === "up" ? -Infinity : levels[0],
    upper: side === "down" ? Infinity : levels[levels.length - 1],
  };
}

export const LOOKBACK: ProductSpec = {
  family: "LOOKBACK",
  help: "an option on the highest or lowest close, with a fixed or floating strike",
  parameters: [
    { name: "type", kind: "choice", choices: OPTION_TYPES, aliases: { c: "call", p: "put" }, help: "call or put." },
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
    { name: "kind", kind: "choice", choices: KINDS, help: "The kind of barrier, if there is one." },
    { name: "barrier", kind: "table", help: "A level, or (lower, upper). It looks only at the dates." },
    { name: "knocked", kind: "boolean", default: false, help: "Whether a past close touched the barrier." },
    HOLIDAYS_FIELD,
  ],
  methods: ["quad"],
  example: 'MARKET.CREATE(100, 0.2, 6%), "put", , "6M", "weekly"',
  read(reader) {
    const expiry = reader.expiry();
    const { knock, lower, upper } = readBarrier(reader);
    const times = reader.schedule("dates", 0, expiry).filter((time) => time > -SAME_TIME);
    return {
      kind: "lookback",
      type: reader.inputs.choice("type", OPTION_TYPES),
      strike: optionalLevel(reader, "strike"),
      expiry,
      fixings: times.map((time) => ({ time, lower, upper })),
      extreme: optionalLevel(reader, "extreme") ?? reader.spot,
      knock,
      knocked: knock !== "none" && reader.inputs.boolean("knocked"),
    };
  },
};
