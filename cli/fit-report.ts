// What `volcell calibrate` prints of a fit, for people and for programs.
import type { FitFigures, FitSummary } from "../src/calibration/fit-summary";
import { marketLabel } from "../src/market/label";
import { type Market, marketClock } from "../src/market/market";
import type { QuoteSet } from "../src/quotes/quote";
import { countReasons } from "../src/quotes/read";
import type { Cell } from "../src/text/values";
import { isoDate } from "../src/time/dates";
import { formatValue } from "./format";

const REASONS_SHOWN = 8;

export function fitAsText(market: Market, { quotes, dropped, notes }: QuoteSet, { all, expiries }: FitSummary): string {
  const clock = marketClock(market);
  const figures = ({ used, rmsVolError, insideSpread }: FitFigures): Cell[] => [
    used,
    (1e4 * rmsVolError).toFixed(1),
    insideSpread === undefined ? "" : `${Math.round(100 * insideSpread)}%`,
  ];
  const table = [
    [
      "expiry",
      "forward",
      "from",
      "discount",
      "quotes",
      "RMS error (bp)",
      all.insideSpread === undefined ? "" : "inside spread",
    ],
    ...expiries.map((fit) => [clock.show(fit.time), fit.forward, fit.source, fit.discount.toFixed(5), ...figures(fit)]),
    ["all", "", "", "", ...figures(all)],
  ];
  const reasons = countReasons(dropped).map(([reason, count]) => `  ${count} dropped: ${reason}`);
  return [
    marketLabel(market),
    "",
    ...notes,
    "",
    `${quotes.length + dropped.length} quotes read, ${quotes.length} used.`,
    ...reasons.slice(0, REASONS_SHOWN),
    ...(reasons.length > REASONS_SHOWN ? ["  VOL.QUOTES lists the rest."] : []),
    "",
    formatValue(table, 7),
  ].join("\n");
}

export function fitAsData(market: Market, { quotes, dropped, notes }: QuoteSet, { all, expiries }: FitSummary): object {
  return {
    spot: market.spot,
    valuationDate: market.valuationDate === undefined ? null : isoDate(market.valuationDate),
    read: quotes.length + dropped.length,
    expiries: expiries.length,
    ...all,
    byExpiry: expiries,
    dropped: Object.fromEntries(countReasons(dropped)),
    notes,
  };
}
