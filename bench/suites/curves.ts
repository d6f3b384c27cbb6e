// Error against time on one American put, drawn as a chart.
import { writeFileSync } from "node:fs";
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom/worker";
import { evaluateFormula } from "../../functions/formula";
import { ACCURACIES } from "../../src/methods/engine";
import { runPeer } from "../peer";
import type { BenchRow, Suite } from "../suite";
import { formulaMs } from "../timing";
import { PUT_PRICE } from "./barriers-americans";

const CHART = ".cache/bench/error-against-time.svg";
const COLOURS = {
  "Volcell, one grid": "#74a9d8",
  "Volcell, extrapolated grids": "#1f5fa0",
  "Volcell, auto": "#107c41",
  "QuantLib, grid": "#c8463d",
  "QuantLib, integral equation": "#c77f0a",
};

type Series = keyof typeof COLOURS;

function point(work: Series, ms: number, price: number): BenchRow {
  const error = Math.abs(price - PUT_PRICE);
  return { work, ms, error, note: `off by ${error.toExponential(1)}` };
}

function chartOf(points: readonly BenchRow[]): string {
  const { document } = parseHTML("<html><body></body></html>");
  const place = { x: "ms", y: "error" };
  const svg = Plot.plot({
    document,
    width: 720,
    height: 380,
    marginLeft: 54,
    marginRight: 90,
    marginBottom: 38,
    x: { type: "log", label: "Milliseconds", grid: true, ticks: 5, tickFormat: "~g", nice: true },
    y: { type: "log", label: "True error", grid: true, ticks: 5, tickFormat: ".0e", nice: true },
    color: { domain: Object.keys(COLOURS), range: Object.values(COLOURS) },
    marks: [
      Plot.line(points, { ...place, stroke: "work" }),
      Plot.dot(points, { ...place, fill: "work" }),
      Plot.text(
        points,
        Plot.selectLast({
          ...place,
          z: "work",
          text: "work",
          fill: "work",
          textAnchor: "start",
          dx: 8,
          fontSize: 12,
        }),
      ),
    ],
  });
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  return svg.outerHTML.replace(/<style>.*?<\/style>/s, "<style>svg{background:white;color:#1b2530}</style>");
}

export const curvesSuite: Suite = {
  name: "curves",
  run() {
    const ranges = { stock: evaluateFormula("MARKET.CREATE(36, 0.2, 0.06)") };
    function ours(series: Series, settings: string): BenchRow {
      const formula = `AMERICAN.PRICE(stock, "put", 40, 1, , , "${settings}")`;
      return point(series, formulaMs(formula, ranges), Number(evaluateFormula(formula, { ranges })));
    }
    return [
      ...[25, 50, 100, 200, 400, 800].map((n) => ours("Volcell, one grid", `spaceSteps=${2 * n}; timeSteps=${n}`)),
      ...ACCURACIES.map((accuracy) => ours("Volcell, extrapolated grids", `method=fd; accuracy=${accuracy}`)),
      ...ACCURACIES.map((accuracy) => ours("Volcell, auto", `accuracy=${accuracy}`)),
      ...Object.entries(runPeer("curves")).flatMap(([name, peer]) => {
        const series = name.startsWith("grid") ? "QuantLib, grid" : "QuantLib, integral equation";
        return peer ? [point(series, peer.ms, peer.value)] : [];
      }),
    ];
  },
  draw(points) {
    writeFileSync(CHART, chartOf(points));
    console.log(`Drawn in ${CHART}`);
  },
};
