import type { ReportMeasure } from "../../src/risk/desk-measures";

interface Style {
  /** For people; files for programs keep the measure's own name. */
  readonly title: string;
  readonly decimals: number;
}

const STYLES: Readonly<Partial<Record<ReportMeasure, Style>>> = {
  price: { title: "Value", decimals: 2 },
  error: { title: "Error", decimals: 2 },
  delta: { title: "Delta", decimals: 2 },
  gamma: { title: "Gamma", decimals: 4 },
  vega: { title: "Vega", decimals: 2 },
  theta: { title: "Theta", decimals: 2 },
  rho: { title: "Rho", decimals: 2 },
  dividendRho: { title: "Dividend rho", decimals: 2 },
  vanna: { title: "Vanna", decimals: 4 },
  volga: { title: "Volga", decimals: 2 },
  knockProbability: { title: "Knock probability", decimals: 3 },
  expectedLife: { title: "Expected life", decimals: 3 },
  expectedShares: { title: "Expected shares", decimals: 0 },
  cashDelta: { title: "Cash delta", decimals: 0 },
  cashGamma: { title: "Cash gamma", decimals: 0 },
  barrierLevel: { title: "Barrier", decimals: 4 },
  barrierPercent: { title: "Distance, %", decimals: 2 },
  barrierDeviations: { title: "Distance, daily moves", decimals: 1 },
  knockValueJump: { title: "Value jump on knocking", decimals: 2 },
  knockDeltaJump: { title: "Delta jump on knocking", decimals: 2 },
  maxSharesOwed: { title: "Most shares owed", decimals: 0 },
  maxCashOwed: { title: "Most cash owed", decimals: 0 },
};

export function styleOf(column: string): Style | undefined {
  return Object.hasOwn(STYLES, column) ? STYLES[column as ReportMeasure] : undefined;
}
