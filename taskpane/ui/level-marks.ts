import * as Plot from "@observablehq/plot";
import type { Level } from "../price/trade";
import { ALERT_COLOR, QUOTE_COLOR, SERIES } from "./chart";
import { formatNumber } from "./format";

const SPOT_COLOR = SERIES[SERIES.length - 1];

function colorOf({ label }: Level): string {
  return label === "Spot" ? SPOT_COLOR : label === "Strike" ? QUOTE_COLOR : ALERT_COLOR;
}

/** A dashed line at each level, along whichever axis holds the spot. */
export function levelRules(levels: readonly Level[], axis: "x" | "y"): Plot.Markish {
  const rule = axis === "x" ? Plot.ruleX : Plot.ruleY;
  return levels.map((level) =>
    rule([level.spot], { stroke: colorOf(level), strokeWidth: 1.3, strokeDasharray: "4 3" }),
  );
}

export function levelLegend(levels: readonly Level[]): [string, string][] {
  return levels.map((level) => [`${level.label} ${formatNumber(level.spot)}`, colorOf(level)]);
}
