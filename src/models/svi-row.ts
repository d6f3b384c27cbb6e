// An SVI surface's local variances a row at a time, through the kernel: most of a local-vol grid's cost lies in these.
import binaries from "../kernels/generated/local-vol";
import { type KernelExports, lazyKernel, type Workspace } from "../kernels/load";
import type { Market, SviSlice, SviVol } from "../market/market";
import { surfaceMove } from "./moved-surface";
import type { PureStock } from "./pure-stock";
import { smilesAround } from "./surface";

interface LocalVolKernel extends KernelExports {
  localVariances(
    terms: number,
    frees: number,
    logs: number,
    jets: number,
    out: number,
    count: number,
    shiftsVols: boolean,
  ): number;
}

const workspace = lazyKernel<LocalVolKernel>(binaries);

// The kernel names each of its terms.
const TERM_COUNT = 21;
const SLICE_TERMS = 5;
const ZERO_SLICE: SviSlice = [0, 0, 0, 0, 0, 1];

/** Writes v for each spot, and gives whether all were legal. The others are left negative. */
type VarianceRow = (time: number, stock: PureStock, out: Float64Array) => boolean;

/** Whose spots are in the kernel's memory now, and the floor that they were measured from. */
interface Loaded extends Workspace<LocalVolKernel, "terms" | "frees" | "logs" | "jets" | "out"> {
  readonly owner: VarianceRow;
  readonly results: Float64Array;
  floor: number;
}

let loaded: Loaded | undefined;

function load(owner: VarianceRow, spots: Float64Array): Loaded {
  const count = spots.length + (spots.length % 2);
  const { kernel, arrays } = workspace({ terms: TERM_COUNT, frees: count, logs: count, jets: 4 * count, out: count });
  return { kernel, arrays, owner, results: arrays.out.subarray(0, spots.length), floor: NaN };
}

function measureFrom(floor: number, spots: Float64Array, { frees, logs }: Loaded["arrays"]): void {
  for (let j = 0; j < frees.length; j++) logs[j] = Math.log((frees[j] = spots[Math.min(j, spots.length - 1)] - floor));
}

function writeSlice(slice: SviSlice, terms: Float64Array, at: number): void {
  for (let i = 1; i < SLICE_TERMS; i++) terms[at + i - 1] = slice[i];
  terms[at + SLICE_TERMS - 1] = slice[SLICE_TERMS] ** 2;
}

/** For a surface that needs no conversion for cash dividends. */
export function sviRow(market: Market, vol: SviVol, spots: Float64Array, mostVariance: number): VarianceRow {
  const { slices } = vol;
  const expiries = slices.map(([time]) => time);
  const moveAt = surfaceMove(vol, expiries, market);
  return function row(time, { forward, floor }, out) {
    if (loaded?.owner !== row) loaded = load(row, spots);
    if (loaded.floor !== floor) measureFrom((loaded.floor = floor), spots, loaded.arrays);
    const { terms, frees, logs, jets, out: variances } = loaded.arrays;
    const move = moveAt(time);
    const { before, after, share, perYear } = smilesAround(expiries, move.age);
    writeSlice(before < 0 ? ZERO_SLICE : slices[before], terms, 0);
    writeSlice(slices[after], terms, SLICE_TERMS);
    let at = 2 * SLICE_TERMS;
    terms[at++] = share;
    terms[at++] = perYear;
    terms[at++] = Math.log(forward - floor);
    terms[at++] = move.offset;
    terms[at++] = move.offsetDrift;
    terms[at++] = move.age;
    terms[at++] = 1 / move.age;
    terms[at++] = move.years;
    terms[at++] = move.shift;
    terms[at++] = move.shiftRate;
    terms[at] = mostVariance;
    const isLegal = loaded.kernel.localVariances(
      terms.byteOffset,
      frees.byteOffset,
      logs.byteOffset,
      jets.byteOffset,
      variances.byteOffset,
      frees.length,
      move.shiftsVols,
    );
    out.set(loaded.results);
    return isLegal !== 0;
  };
}
