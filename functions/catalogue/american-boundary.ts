import { exerciseBoundary } from "../../src/methods/exercise-boundary";
import { refuse } from "../../src/text/errors";
import { SAME_TIME } from "../../src/time/clock";
import { equallySpaced } from "../../src/time/schedule";
import { AMERICAN, readAmerican } from "../products/early-exercise";
import { type TradeReader, tradeReaderOf } from "../products/trade-reader";
import { termsField } from "./pricers";
import { readSettings, SETTINGS_FIELD } from "./settings";
import { type Field, type FunctionSpec, MARKET_FIELD } from "./spec";

const USUAL_COUNT = 20;

const DATES_FIELD: Field = {
  name: "dates",
  kind: "dates",
  alsoCalled: ["times"],
  help: `A count, daily, weekly, monthly or a list, to follow today's row. By default ${USUAL_COUNT} and each ex-date.`,
};

/** In years from the market's own date, starting with today. */
function readTimes(reader: TradeReader, expiry: number): number[] {
  const { inputs, market, elapsed } = reader;
  const wanted = inputs.has("dates")
    ? reader.schedule("dates", elapsed, elapsed + expiry).map((time) => time - elapsed)
    : [...equallySpaced(0, expiry, USUAL_COUNT), ...market.dividends.map(([time]) => time)].sort((a, b) => a - b);
  const times = [0, ...wanted.filter((time) => time > 0 && time <= expiry + SAME_TIME)];
  return times.filter((time, i) => i === 0 || time - times[i - 1] > SAME_TIME);
}

export const AMERICAN_BOUNDARY: FunctionSpec = {
  name: "AMERICAN.BOUNDARY",
  group: "Products",
  help: 'By years from today, the spot at or past which an American is exercised, or "none". Where exercise stops again further out, a third column says where.',
  parameters: [
    MARKET_FIELD,
    ...AMERICAN.parameters.map((field) => ({ ...field, perTrade: false })),
    termsField([DATES_FIELD]),
    SETTINGS_FIELD,
  ],
  example: `=AMERICAN.BOUNDARY(${AMERICAN.example}, "dates=4")`,
  run(inputs, context) {
    const reader = tradeReaderOf(inputs);
    const booked = readAmerican(reader);
    const trade = { ...booked, expiry: booked.expiry - reader.elapsed };
    if (trade.expiry < SAME_TIME) refuse("expiry", inputs.cell("expiry"), "an option that expires now has no boundary");
    const times = readTimes(reader, trade.expiry);
    const edges = exerciseBoundary(reader.market, trade, times, readSettings(inputs, context));
    const header = ["years", "boundary", ...(edges.some((row) => row.length > 1) ? ["farBoundary"] : [])];
    return [header, ...times.map((time, i) => [time, ...header.slice(1).map((_, k) => edges[i][k] ?? "none")])];
  },
};
