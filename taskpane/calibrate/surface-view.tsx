// The implied and local vol surfaces, as maps of strike against time.
import * as Plot from "@observablehq/plot";
import { type ReactElement, useEffect, useMemo, useState } from "react";
import { Chart } from "../ui/chart";
import { formatNumber, formatYears } from "../ui/format";
import { Notice } from "../ui/layout";
import { TaskStatus, useTask } from "../ui/task";
import { surfaceMap, type SurfaceMap, type Tile } from "./curves";
import type { Fit } from "./fit";
import { expiriesOf } from "./reading";

interface MapKind {
  readonly title: string;
  readonly name: string;
  readonly axis: string;
  readonly format: (value: number) => string;
}

const asVol = (vol: number): string => `${Number((100 * vol).toPrecision(3))}%`;
const IMPLIED: MapKind = { title: "Implied vol", name: "VOL.IMPLIED", axis: "Strike", format: asVol };
const LOCAL: MapKind = { title: "Local vol", name: "VOL.LOCAL", axis: "Spot", format: asVol };
const LEVERAGE: MapKind = {
  title: "Leverage",
  name: "VOL.LEVERAGE",
  axis: "Spot",
  format: (value) => formatNumber(value, 3),
};

/** In years. */
const TIME_TICKS = [1 / 365, 7 / 365, 1 / 12, 0.25, 0.5, 1, 2, 3, 5, 10, 20, 30];
/** The colours leave out this share of the tiles at the top, lest one spike wash out the rest. */
const CLIPPED = 0.02;

function mapOptions({ axis, format }: MapKind, tiles: readonly Tile[]): Plot.PlotOptions {
  const values = tiles.map(({ value }) => value).sort((a, b) => a - b);
  const last = tiles[tiles.length - 1].y2;
  const roots = (time: number): number => Math.sqrt(time / last);
  const ticks = TIME_TICKS.filter((time, i) => time <= last && roots(time) - roots(TIME_TICKS[i - 1] ?? 0) > 0.075);
  const title = ({ x1, x2, y1, y2, value }: Tile): string =>
    `${formatNumber((x1 + x2) / 2, 5)} at ${formatYears((y1 + y2) / 2)}: ${format(value)}`;
  return {
    height: 200,
    marginLeft: 34,
    x: { label: axis },
    y: { type: "sqrt", ticks, tickFormat: formatYears, grid: false },
    color: {
      scheme: "viridis",
      domain: [values[0], values[Math.floor((1 - CLIPPED) * values.length)]],
      clamp: true,
      legend: true,
      tickFormat: format,
      ticks: 4,
      label: null,
    },
    marks: [
      Plot.rect(tiles, { x1: "x1", x2: "x2", y1: "y1", y2: "y2", fill: "value", title, shapeRendering: "crispEdges" }),
    ],
  };
}

function MapChart({ kind, map: { tiles, problem } }: { kind: MapKind; map: SurfaceMap }): ReactElement {
  const options = useMemo(() => (tiles.length ? mapOptions(kind, tiles) : undefined), [kind, tiles]);
  const values = tiles.map(({ value }) => value);
  return (
    <div className="vc-stack">
      {options && (
        <Chart
          title={kind.title}
          description={`${kind.title}, from ${kind.format(Math.min(...values))} to ${kind.format(Math.max(...values))}`}
          options={options}
        />
      )}
      {problem && <Notice intent="warning">{`${kind.title} is left blank where it fails. ${problem}`}</Notice>}
    </div>
  );
}

export function SurfaceView({ fit }: { fit: Fit }): ReactElement {
  const [maps, setMaps] = useState<[MapKind, SurfaceMap][]>([]);
  const drawing = useTask();

  useEffect(() => {
    setMaps([]);
    drawing.start("Drawing the surfaces", async (work) => {
      for (const kind of fit.market === fit.surface ? [IMPLIED, LOCAL] : [IMPLIED, LOCAL, LEVERAGE]) {
        const market = kind === LEVERAGE ? fit.market : fit.surface;
        const map = await surfaceMap(
          work,
          kind.name,
          market,
          expiriesOf(fit.quotes),
          `Drawing the ${kind.title.toLowerCase()}`,
        );
        setMaps((drawn) => [...drawn, [kind, map]]);
      }
    });
  }, [fit]);

  return (
    <>
      <div className="vc-charts">
        {maps.map(([kind, map]) => (
          <MapChart key={kind.name} kind={kind} map={map} />
        ))}
      </div>
      <TaskStatus task={drawing} />
    </>
  );
}
