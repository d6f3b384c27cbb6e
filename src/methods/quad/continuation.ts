// One step of the recursion. The later date's values are held as point masses (a value times its quadrature weight),
// and the value at z on the earlier date is the sum of each mass times the density of the move from z to it.
import binaries from "../../kernels/generated/quad";
import { type KernelExports, lazyKernel } from "../../kernels/load";
import { ROOT_TWO_PI } from "../../math/normal";
import type { Frame, Transition } from "./density";
import type { Value } from "./problem";

interface QuadKernel extends KernelExports {
  convolve(...addressesAndSizes: number[]): void;
  scatter(...addressesAndSizes: number[]): void;
  gaussian(out: number, count: number, height: number, first: number, step: number): void;
  addScaled(out: number, values: number, count: number, scale: number, constant: number): void;
  addWeighted(out: number, values: number, weights: number, count: number, scale: number, constant: number): void;
}

const workspace = lazyKernel<QuadKernel>(binaries);

/** Room that the kernel needs at each end of an array. */
const PAD = 16;
/** Added to every value, so that tails never reach the slow subnormal range. */
export const LIFT = 1e-200;
// The spots' recurrence starts afresh this often, so that rounding does not build up.
const SPOTS_RESTART = 256;

/** Evenly spaced nodes, whose spots and values are kept from `offset` on. */
export interface Run {
  readonly start: number;
  readonly spacing: number;
  readonly count: number;
  readonly offset: number;
}

export interface Capacity {
  readonly layers: number;
  readonly nodes: number;
  readonly masses: number;
  readonly taps: number;
  readonly weights: number;
}

export class Continuation {
  /** Each node's spot, then each layer's values at the nodes, `valueStride` apart. */
  readonly spots: Float64Array;
  readonly values: Float64Array;
  readonly valueStride: number;
  /** Each mass's z, where they are not on a lattice; then each layer's masses, from `massAt`. */
  readonly positions: Float64Array;
  readonly masses: Float64Array;
  /** For rules to write their weights in. */
  readonly weights: Float64Array;
  /** Each layer's masses hold its value less this, which is its value at a spot that has been wiped out. */
  readonly bases: Float64Array;
  firstLayer = 0;
  layerCount = 0;

  private readonly kernel: QuadKernel;
  private readonly taps: Float64Array;
  private readonly row: Float64Array;
  private readonly massStride: number;
  private massCount = 0;
  private lattice: Run | undefined;
  private step: Transition | undefined;
  private tapped: { step: Transition; spacing: number; first: number; count: number } | undefined;

  constructor(capacity: Capacity) {
    this.valueStride = 2 * Math.ceil(capacity.nodes / 2) + PAD;
    this.massStride = 2 * Math.ceil(capacity.masses / 2) + 2 * PAD;
    const { kernel, arrays } = workspace({
      spots: this.valueStride,
      values: capacity.layers * this.valueStride,
      positions: this.massStride,
      masses: capacity.layers * this.massStride,
      weights: capacity.weights,
      taps: capacity.taps,
      row: Math.max(capacity.taps, capacity.nodes),
    });
    this.kernel = kernel;
    this.spots = arrays.spots;
    this.values = arrays.values.fill(0);
    this.positions = arrays.positions;
    this.masses = arrays.masses.fill(0);
    this.weights = arrays.weights;
    this.taps = arrays.taps;
    this.row = arrays.row;
    this.bases = new Float64Array(capacity.layers);
  }

  massAt(layer: number): number {
    return layer * this.massStride + PAD;
  }

  /** Starts a layer's masses afresh. */
  clear(layer: number, count: number): void {
    if (count + 2 * PAD > this.massStride) throw new Error("Quadrature ran out of room for its nodes");
    this.masses.fill(0, this.massAt(layer), this.massAt(layer) + count + PAD);
  }

  /**
   * Adds `scale` times a value at `count` nodes from `node` to a layer's masses from `mass`, and times the weights from
   * `weight` on if that is given.
   */
  add(layer: number, mass: number, node: number, count: number, value: Value, scale: number, weight?: number): void {
    const out = this.masses.byteOffset + 8 * (this.massAt(layer) + mass);
    let constant = scale * value.cash;
    for (const [held, share] of value.held ?? []) {
      const values = this.values.byteOffset + 8 * (held * this.valueStride + node);
      this.addTerm(out, values, count, scale * share, constant, weight);
      constant = 0;
    }
    if (value.slope !== 0 || constant !== 0)
      this.addTerm(out, this.spots.byteOffset + 8 * node, count, scale * value.slope, constant, weight);
  }

  private addTerm(out: number, values: number, count: number, scale: number, constant: number, weight?: number): void {
    if (weight === undefined) this.kernel.addScaled(out, values, count, scale, constant);
    else this.kernel.addWeighted(out, values, this.weights.byteOffset + 8 * weight, count, scale, constant);
  }

  /** The masses are now complete, and lie one `step` ahead: on `lattice`, or else at `positions`. */
  settle(step: Transition, massCount: number, lattice: Run | undefined): void {
    this.step = step;
    this.massCount = massCount;
    this.lattice = lattice;
  }

  /** Writes the spots and the live layers' values at a run's nodes. `onLattice` says that they are multiples of their spacing. */
  sample(run: Run, frame: Frame, onLattice: boolean): void {
    this.writeSpots(run, frame);
    const { step, lattice } = this;
    if (!step) return;
    if (onLattice && lattice?.spacing === run.spacing) this.convolve(run, step, lattice);
    else this.scatter(run, step);
  }

  private writeSpots({ start, spacing, count, offset }: Run, frame: Frame): void {
    const { spots, kernel } = this;
    const block = Math.min(count, SPOTS_RESTART);
    // The spot is linear in the spot a fixed distance below it, so a block doubles itself.
    for (let from = 0; from < count; from += block) {
      const [at, size] = [offset + from, Math.min(block, count - from)];
      spots.fill(0, at, at + size);
      spots[at] = frame.spotAt(start + from * spacing);
      for (let done = 1, ratio = Math.exp(frame.beta * spacing); done < size; done *= 2, ratio *= ratio) {
        const shift = frame.beta === 1 ? 0 : frame.spotAt(done * spacing) - ratio * frame.centre;
        const address = spots.byteOffset + 8 * at;
        kernel.addScaled(address + 8 * done, address, Math.min(done, size - done), ratio, shift);
      }
    }
  }

  private convolve({ start, spacing, count, offset }: Run, step: Transition, lattice: Run): void {
    const { kernel, values, masses, taps, row } = this;
    if (this.tapped?.step !== step || this.tapped.spacing !== spacing) {
      const first = Math.ceil(step.low / spacing);
      this.tapped = { step, spacing, first, count: Math.floor(step.high / spacing) - first + 1 };
      taps.fill(0, 0, this.tapped.count);
      for (const { weight, mean, deviation, low, high } of step.gaussians) {
        const from = Math.ceil(low / spacing);
        const reached = Math.floor(high / spacing) - from + 1;
        const height = weight / (deviation * ROOT_TWO_PI);
        kernel.gaussian(row.byteOffset, reached, height, (from * spacing - mean) / deviation, spacing / deviation);
        kernel.addScaled(taps.byteOffset + 8 * (from - first), row.byteOffset, reached, 1, 0);
      }
    }
    const shift = Math.round((start - lattice.start) / spacing) + this.tapped.first;
    for (let layer = this.firstLayer; layer < this.firstLayer + this.layerCount; layer++) {
      const out = values.byteOffset + 8 * (layer * this.valueStride + offset);
      const from = masses.byteOffset + 8 * this.massAt(layer);
      const base = this.bases[layer] + LIFT;
      kernel.convolve(out, count, base, from, this.massCount, shift, taps.byteOffset, this.tapped.count);
    }
  }

  private scatter({ start, spacing, count, offset }: Run, step: Transition): void {
    const { kernel, values, positions, lattice, firstLayer, valueStride } = this;
    if (lattice) for (let j = 0; j < this.massCount; j++) positions[j] = lattice.start + j * lattice.spacing;
    for (let layer = firstLayer; layer < firstLayer + this.layerCount; layer++)
      values.fill(this.bases[layer] + LIFT, layer * valueStride + offset, layer * valueStride + offset + count);
    for (const { weight, mean, deviation, low, high } of step.gaussians) {
      kernel.scatter(
        values.byteOffset + 8 * (firstLayer * valueStride + offset),
        valueStride,
        count,
        start,
        spacing,
        this.masses.byteOffset + 8 * this.massAt(firstLayer),
        this.massStride,
        positions.byteOffset,
        this.massCount,
        this.layerCount,
        weight / (deviation * ROOT_TWO_PI),
        mean,
        deviation,
        low,
        high,
        this.row.byteOffset,
      );
    }
  }

  /** A layer's value at any z, with its first two derivatives in z: those of the density, under the sum. */
  at(layer: number, z: number): { value: number; slope: number; bend: number } {
    const { masses, positions, lattice, row } = this;
    const origin = this.massAt(layer);
    let [value, slope, bend] = [this.bases[layer], 0, 0];
    for (const { weight, mean, deviation, low, high } of this.step?.gaussians ?? []) {
      const height = weight / (deviation * ROOT_TWO_PI);
      let [sum, first, second] = [0, 0, 0];
      if (lattice) {
        const from = Math.max(Math.ceil((z + low - lattice.start) / lattice.spacing), 0);
        const count = Math.min(Math.floor((z + high - lattice.start) / lattice.spacing) + 1, this.massCount) - from;
        const [x0, dx] = [(lattice.start + from * lattice.spacing - z - mean) / deviation, lattice.spacing / deviation];
        if (count > 0) this.kernel.gaussian(row.byteOffset, count, height, x0, dx);
        for (let j = 0; j < count; j++) {
          const x = x0 + j * dx;
          const term = row[j] * masses[origin + from + j];
          sum += term;
          first += term * x;
          second += term * x * x;
        }
      } else {
        for (let j = 0; j < this.massCount; j++) {
          const move = positions[j] - z;
          if (move < low || move > high) continue;
          const x = (move - mean) / deviation;
          const term = height * Math.exp(-0.5 * x * x) * masses[origin + j];
          sum += term;
          first += term * x;
          second += term * x * x;
        }
      }
      value += sum;
      slope += first / deviation;
      bend += (second - sum) / deviation ** 2;
    }
    return { value, slope, bend };
  }
}
