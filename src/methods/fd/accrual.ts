// An accumulator's fixing on a grid: each node blends the three outcomes by its share of their regions.
import { ENDED, type FixingOutcomes, type Outcome } from "../../products/accumulator-outcomes";
import type { LiveLayers, Space } from "./problem";

/** Each node's spot, its share of being alive, and its share of being alive and geared. */
export type Regions = readonly [spots: Float64Array, alive: Float64Array, geared: Float64Array];

/** A problem's events as data, so that the stepper can take them in its kernel. */
export interface Accruals {
  regions(space: Space): Regions;
  /** Calls `accrue` for each state, which must then write that state's two layers. */
  take(index: number, accrue: (outcomes: FixingOutcomes, state: number) => void): LiveLayers;
}

const NO_LINE = { slope: 0, cash: 0 };

function layersAfter({ next, delivered }: Outcome, layers: readonly Float64Array[]): (Float64Array | undefined)[] {
  return next === ENDED ? [] : [layers[2 * next], delivered ? undefined : layers[2 * next + 1]];
}

/** The kernel's `accrue`, for layers that lie outside it: on an ex-date, and the two-factor grid's rows. */
export function accrueRow(
  [spots, alive, aliveAndGeared]: Regions,
  { knocked, geared, plain }: FixingOutcomes,
  state: number,
  layers: readonly Float64Array[],
): void {
  const [toCome, share] = [layers[2 * state], layers[2 * state + 1]];
  const [gearedA, gearedP] = layersAfter(geared, layers);
  const [plainA, plainP] = layersAfter(plain, layers);
  const { slope: knockedSlope, cash: knockedCash } = knocked.delivered ?? NO_LINE;
  const { slope: gearedSlope, cash: gearedCash } = geared.delivered ?? NO_LINE;
  const { slope: plainSlope, cash: plainCash } = plain.delivered ?? NO_LINE;
  for (let j = 0; j < spots.length; j++) {
    const ifKnocked = 1 - alive[j];
    const ifGeared = aliveAndGeared[j];
    const ifPlain = alive[j] - ifGeared;
    const knockedShare = ifKnocked * (knockedSlope * spots[j] + knockedCash);
    const gearedShare = ifGeared * (gearedP ? gearedP[j] : gearedSlope * spots[j] + gearedCash);
    const plainShare = ifPlain * (plainP ? plainP[j] : plainSlope * spots[j] + plainCash);
    const later =
      ifKnocked * knocked.ending +
      ifGeared * (gearedA ? gearedA[j] : geared.ending) +
      ifPlain * (plainA ? plainA[j] : plain.ending);
    toCome[j] = later + knocked.added * knockedShare + geared.added * gearedShare + plain.added * plainShare;
    share[j] = knockedShare + gearedShare + plainShare;
  }
}
