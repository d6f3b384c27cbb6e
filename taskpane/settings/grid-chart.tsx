import { Button } from "@fluentui/react-button";
import * as Plot from "@observablehq/plot";
import { type ReactElement, useMemo, useState } from "react";
import { extremes } from "../../src/math/lists";
import { Chart } from "../ui/chart";
import { formatNumber } from "../ui/format";
import { Hint } from "../ui/layout";
import { levelLegend, levelRules } from "../ui/level-marks";
import type { Grid } from "./inspection";

/** More lines than this would merge into one grey. */
const MOST_LINES = 70;
/** How far past the trade's levels the close view goes, as a share of the spot. */
const MARGIN = 0.12;
const MOST_LABELS = 4;

/** Every nth value, and n. */
function thin(values: readonly number[]): [number[], number] {
  const every = Math.ceil(values.length / MOST_LINES);
  return [values.filter((_, i) => i % every === 0), every];
}

export function GridChart({ grid }: { grid: Grid }): ReactElement {
  const [whole, setWhole] = useState(false);
  const { spots, times, levels } = grid;
  const { options, thinned } = useMemo(() => {
    const marked = levels.map(({ spot }) => spot);
    const margin = MARGIN * Math.abs(marked[0]);
    const [low, high] = extremes([...spots, ...marked]);
    const [lowest, highest] = extremes(marked);
    const domain = whole ? [low, high] : [Math.max(lowest - margin, low), Math.min(highest + margin, high)];
    const [nodes, everyNode] = thin(spots.filter((spot) => spot >= domain[0] && spot <= domain[1]));
    const [steps, everyStep] = thin(times);
    const [y1, y2] = [Math.max(domain[0], spots[0]), Math.min(domain[1], spots[spots.length - 1])];
    const line = { strokeOpacity: 0.3, strokeWidth: 0.7 };
    const options: Plot.PlotOptions = {
      height: 250,
      x: { label: "Years", domain: [0, extremes(times)[1]] },
      y: { domain, inset: 4, grid: false, ticks: 6 },
      marks: [Plot.ruleX(steps, { ...line, y1, y2 }), Plot.ruleY(nodes, line), levelRules(levels, "y")],
    };
    const thinned = [everyNode > 1 && `1 node in ${everyNode}`, everyStep > 1 && `1 step in ${everyStep}`].filter(
      Boolean,
    );
    return { options, thinned };
  }, [spots, times, levels, whole]);

  const title = `Grid: ${formatNumber(spots.length)} nodes, ${formatNumber(times.length - 1)} steps`;
  return (
    <div className="vc-stack">
      <Chart
        title={title}
        description={`${title}, from ${formatNumber(spots[0])} to ${formatNumber(spots[spots.length - 1])}`}
        options={options}
        legend={levelLegend(levels.slice(0, MOST_LABELS))}
      />
      <div className="vc-buttons">
        <Button size="small" onClick={() => setWhole(!whole)}>
          {whole ? "Zoom to the levels" : "Show it whole"}
        </Button>
        {thinned.length > 0 && <Hint>Drawing {thinned.join(" and ")}.</Hint>}
      </div>
    </div>
  );
}
