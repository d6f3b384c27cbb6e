import * as Plot from "@observablehq/plot";
import { type ReactElement, useEffect, useRef, useState } from "react";

/** pane.css gives each of these a shade for light and for dark. */
export const SERIES = [1, 2, 3, 4, 5, 6, 7, 8].map((n) => `var(--vc-series-${n})`);
export const [MODEL_COLOR, QUOTE_COLOR, ALERT_COLOR] = SERIES;

const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 4 });

/** For money, where 5K reads better than 5000 does for a spot. */
export function formatAmountTick(value: number): string {
  return Math.abs(value) >= 1_000 ? COMPACT.format(value) : formatTick(value);
}

/** Short enough for an axis at 300 px. */
export function formatTick(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && size < 1e-3) return Number(value.toPrecision(3)).toExponential();
  return size >= 10_000 ? formatAmountTick(value) : String(Number(value.toPrecision(5)));
}

interface ChartProps {
  readonly title: string;
  /** What it shows, for a screen reader. */
  readonly description: string;
  /** Drawn again whenever this changes, so keep it in a useMemo. */
  readonly options: Plot.PlotOptions;
  readonly legend?: readonly (readonly [label: string, color: string])[];
}

export function Chart({ title, description, options, legend = [] }: ChartProps): ReactElement {
  const frame = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);

  useEffect(() => {
    // A hidden tab has no width: its charts keep the last one.
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setWidth((last) => Math.floor(contentRect.width) || last),
    );
    observer.observe(frame.current as HTMLDivElement);
    return () => observer.disconnect();
  }, []);

  useEffect(() => {
    if (width === 0) return;
    const plot = Plot.plot({
      width,
      height: 170,
      marginLeft: 46,
      marginRight: 14,
      marginTop: 10,
      marginBottom: 34,
      ...options,
      x: {
        ticks: Math.floor(width / 70),
        tickFormat: formatTick,
        labelAnchor: "center",
        labelArrow: "none",
        ...options.x,
      },
      y: { ticks: 4, tickFormat: formatTick, grid: true, label: null, ...options.y },
    });
    // To a screen reader the chart is one picture, with its description.
    plot.setAttribute("aria-hidden", "true");
    frame.current?.replaceChildren(plot);
  }, [options, width]);

  return (
    <figure className="vc-chart">
      <figcaption>{title}</figcaption>
      <div ref={frame} role="img" aria-label={description} />
      {legend.length > 0 && (
        <ul className="vc-legend">
          {legend.map(([label, color]) => (
            <li key={label}>
              <span style={{ background: color }} />
              {label}
            </li>
          ))}
        </ul>
      )}
    </figure>
  );
}
