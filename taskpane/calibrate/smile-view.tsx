// One expiry: its smile with the quotes and their spreads, its errors and its density.
import { Button } from "@fluentui/react-button";
import * as Plot from "@observablehq/plot";
import { type ReactElement, useEffect, useMemo, useState } from "react";
import { showPercent } from "../../src/text/errors";
import { ALERT_COLOR, Chart, MODEL_COLOR, QUOTE_COLOR } from "../ui/chart";
import { Chooser } from "../ui/fields";
import { formatBasisPoints, formatCell, formatCount, formatNumber, formatPercent, formatYears } from "../ui/format";
import { DataTable, Fold, Hint } from "../ui/layout";
import { TaskStatus, useTask } from "../ui/task";
import { type Curve, densityCurve, smileCurve } from "./curves";
import type { Fit } from "./fit";
import { expiriesOf, type ShownQuote } from "./reading";

function describe({ strike, vol, excluded }: ShownQuote): string {
  return `Strike ${formatNumber(strike)}: ${formatPercent(vol)}. Click to ${excluded ? "use" : "exclude"} it.`;
}

function smileOptions(
  quotes: readonly ShownQuote[],
  curve: Curve,
  onToggle: (quote: ShownQuote) => void,
): Plot.PlotOptions {
  const at = { x: "strike", y: "vol" };
  const [used, excluded] = [quotes.filter((quote) => !quote.excluded), quotes.filter((quote) => quote.excluded)];
  const clickable: Plot.RenderFunction = (index, scales, values, dimensions, context, next) => {
    const group = next?.(index, scales, values, dimensions, context) ?? null;
    group
      ?.querySelectorAll("circle")
      .forEach((dot, i) => dot.addEventListener("click", () => onToggle(quotes[index[i]])));
    return group;
  };
  return {
    height: 200,
    x: { label: "Strike", inset: 6 },
    y: { tickFormat: showPercent, inset: 6 },
    marks: [
      Plot.ruleX(used, { x: "strike", y1: "bid", y2: "ask", stroke: QUOTE_COLOR, strokeOpacity: 0.6 }),
      Plot.line(curve, { stroke: MODEL_COLOR, strokeWidth: 2 }),
      Plot.dot(used, { ...at, fill: QUOTE_COLOR, r: quotes.length > 60 ? 1.6 : 3 }),
      Plot.dot(excluded, { ...at, stroke: ALERT_COLOR, symbol: "times", r: 4.5 }),
      // Wider than the dots, to be easy to hit.
      Plot.dot(quotes, {
        ...at,
        r: quotes.length > 60 ? 4 : 8,
        fill: "transparent",
        title: describe,
        className: "vc-clickable",
        render: clickable,
      }),
    ],
  };
}

function errorOptions(quotes: readonly ShownQuote[]): Plot.PlotOptions {
  const errors = quotes.map(({ strike, vol, model = NaN }) => ({ strike, error: 10_000 * (model - vol) }));
  return {
    height: 110,
    marginBottom: 22,
    x: { label: null, inset: 6, domain: [quotes[0].strike, quotes[quotes.length - 1].strike] },
    y: { nice: true, ticks: 3 },
    marks: [
      Plot.ruleY([0], { strokeOpacity: 0.4 }),
      Plot.ruleX(errors, { x: "strike", y: "error", stroke: QUOTE_COLOR, strokeWidth: quotes.length > 60 ? 1 : 3 }),
    ],
  };
}

function densityOptions(curve: Curve): Plot.PlotOptions {
  const area = { x: "0", y: "1" };
  return {
    height: 140,
    x: { label: "Spot at expiry" },
    y: { ticks: 3, tickFormat: (density: number) => formatNumber(density, 2) },
    marks: [
      Plot.areaY(curve, { ...area, fill: MODEL_COLOR, fillOpacity: 0.15 }),
      Plot.line(curve, { stroke: MODEL_COLOR, strokeWidth: 2 }),
      Plot.ruleY([0], { strokeOpacity: 0.4 }),
    ],
  };
}

interface SmileProps {
  readonly fit: Fit;
  /** Keep it the same between renders: the chart is drawn again when it changes. */
  readonly onToggle: (quote: ShownQuote) => void;
}

export function SmileView({ fit, onToggle }: SmileProps): ReactElement {
  const expiries = useMemo(() => expiriesOf(fit.quotes), [fit]);
  const [wanted, setWanted] = useState(Math.floor((expiries.length - 1) / 2));
  const index = Math.min(wanted, expiries.length - 1);
  const { time, quotes } = expiries[index];
  const [curves, setCurves] = useState<{ of: unknown; smile: Curve; density?: Curve }>();
  const drawing = useTask();

  useEffect(() => {
    drawing.start("Drawing the smile", async (work) => {
      const smile = await smileCurve(work, fit.surface, time, quotes);
      setCurves({ of: quotes, smile });
      setCurves({ of: quotes, smile, density: await densityCurve(work, fit.surface, time) });
    });
  }, [quotes]);

  const current = curves?.of === quotes ? curves : undefined;
  const smile = useMemo(() => smileOptions(quotes, current?.smile ?? [], onToggle), [quotes, current?.smile, onToggle]);
  const errors = useMemo(() => errorOptions(quotes), [quotes]);
  const density = useMemo(() => densityOptions(current?.density ?? []), [current?.density]);
  const hasSpreads = quotes.some(({ bid }) => bid !== undefined);
  const name = formatYears(time);
  const optional = (vol: number | undefined, format: (vol: number) => string): string =>
    vol === undefined ? "" : format(vol);

  return (
    <>
      <div className="vc-stepper">
        <Chooser
          label="Expiry"
          value={String(index)}
          options={expiries.map((expiry, i) => [
            String(i),
            `${fit.expiryName(expiry.time)}, ${formatCount(expiry.quotes.length, "quote")}`,
          ])}
          onChange={(value) => setWanted(Number(value))}
        />
        <Button
          size="small"
          aria-label="Earlier expiry"
          icon={<span>‹</span>}
          disabledFocusable={index === 0}
          onClick={() => setWanted(index - 1)}
        />
        <Button
          size="small"
          aria-label="Later expiry"
          icon={<span>›</span>}
          disabledFocusable={index === expiries.length - 1}
          onClick={() => setWanted(index + 1)}
        />
      </div>
      <div className="vc-charts">
        <div className="vc-stack">
          <Chart
            title="Smile"
            description={`The ${name} smile and its ${formatCount(quotes.length, "quote")}, which the table below lists`}
            options={smile}
            legend={[
              ["Fit", MODEL_COLOR],
              [hasSpreads ? "Quote, bid to ask" : "Quote", QUOTE_COLOR],
              ["Excluded", ALERT_COLOR],
            ]}
          />
          <Hint>Click a quote to exclude it, or to take it back.</Hint>
        </div>
        <div className="vc-stack">
          <Chart
            title="Fit less quote, in bp of vol"
            description={`The errors of the ${name} smile`}
            options={errors}
          />
          <Chart title="Density" description={`The density of the spot at ${name}`} options={density} />
        </div>
      </div>
      {drawing.state.kind === "failed" && <TaskStatus task={drawing} />}
      <Fold title="This expiry's quotes">
        <DataTable
          label="This expiry's quotes"
          header={["Use", "Strike", ...(hasSpreads ? ["Bid", "Ask"] : ["Quote"]), "Error, bp"]}
          rows={quotes.map((quote) => [
            <input
              type="checkbox"
              aria-label={`Use strike ${formatNumber(quote.strike)}`}
              checked={!quote.excluded}
              onChange={() => onToggle(quote)}
            />,
            formatCell(quote.strike),
            ...(hasSpreads ? [quote.bid, quote.ask] : [quote.vol]).map((vol) => optional(vol, formatPercent)),
            optional(quote.model, (model) => formatBasisPoints(model - quote.vol)),
          ])}
          mostRows={Infinity}
        />
      </Fold>
    </>
  );
}
