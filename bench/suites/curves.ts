// Error against time on one American put, drawn as a chart.
import { writeFileSync } from "node:fs";
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom/worker";
import { evaluateFormula } from "../../functions/formula";
import { ACCURACIES } from "../../src/methods/engine";
import { runPeer } from "../peer";
import type { Suite } from "../suite";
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

interface Point {
  readonly series: keyof typeof COLOURS;
  readonly ms: number;
  readonly error: number;
}

function draw(points: readonly Point[]): string {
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
      Plot.line(points, { ...place, stroke: "series" }),
      Plot.dot(points, { ...place, fill: "series" }),
      Plot.text(
        points,
        Plot.selectLast({
          ...place,
          z: "series",
          text: "series",
          fill: "series",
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
    function ours(series: Point["series"], settings: string): Point {
      const formula = `AMERICAN.PRICE(stock, "put", 40, 1, , , "${settings}")`;
      return {
        series,
        ms: formulaMs(formula, ranges),
        error: Math.abs(Number(evaluateFormula(formula, { ranges })) - PUT_PRICE),
      };
    }
    const points = [
      ...[25, 50, 100, 200, 400, 800].map((n) => ours("Volcell, one grid", `spaceSteps=${2 * n}; timeSteps=${n}`)),
      ...ACCURACIES.map((accuracy) => ours("Volcell, extrapolated grids", `method=fd; accuracy=${accuracy}`)),
      ...ACCURACIES.map((accuracy) => ours("Volcell, auto", `accuracy=${accuracy}`)),
      ...Object.entries(runPeer("curves")).flatMap(([name, peer]): Point[] => {
        const series = name.startsWith("grid") ? "QuantLib, grid" : "QuantLib, integral equation";
        return peer ? [{ series, ms: peer.ms, error: Math.abs(peer.value - PUT_PRICE) }] : [];
      }),
    ];
    writeFileSync(CHART, draw(points));
    console.log(`\nDrawn in ${CHART}`);
    return points.map(({ series, ms, error }) => ({ work: series, ms, note: `off by ${error.toExponential(1)}` }));
  },
};
