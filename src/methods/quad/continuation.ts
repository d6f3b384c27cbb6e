// One step of the recursion. The later date's values are held as point masses (a value times its quadrature weight),
// and the value at z on the earlier date is the sum of each mass times the density of the move from z to it.
import type { Jet } from "../../math/interpolation";
import type { Line } from "../../math/line";
import { ROOT_TWO_PI } from "../../math/normal";
import type { Frame, Transition } from "./density";
import { type QuadKernel, quadWorkspace } from "./kernel";
import type { Value } from "./pieces";
import type { Route } from "./route";
import { Spreader } from "./spread";

/** Room that the kernel needs at each end of an array. */
const PAD = 16;
/** Added to every value, so that tails never reach the slow subnormal range. */
export const LIFT = 1e-200;
/** Spots are written in blocks of this many, each from its own exact start. */
const SPOT_BLOCK = 256;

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
  readonly coarse: number;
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
  private readonly spreader: Spreader;
  private readonly row: Float64Array;
  private readonly massStride: number;
  private massCount = 0;
  private lattice: Run | undefined;
  private step: Transition | undefined;
  private route: Route | undefined;
  /** How far the spot rises over each count of nodes, per unit of its slope at the first. */
  private readonly growth: Float64Array;
  private growthSpacing = 0;
  private readonly lifted: Float64Array;

  constructor(capacity: Capacity) {
    this.valueStride = 2 * Math.ceil(capacity.nodes / 2) + PAD;
    this.massStride = 2 * Math.ceil(capacity.masses / 2) + 2 * PAD;
    const { kernel, arrays } = quadWorkspace({
      spots: this.valueStride,
      values: capacity.layers * this.valueStride,
      positions: this.massStride,
      masses: capacity.layers * this.massStride,
      weights: capacity.weights,
      taps: capacity.taps,
      row: Math.max(capacity.taps, capacity.nodes, capacity.coarse),
      coarse: 2 * capacity.layers * capacity.coarse,
      growth: SPOT_BLOCK,
    });
    this.kernel = kernel;
    this.spots = arrays.spots;
    this.values = arrays.values.fill(0);
    this.positions = arrays.positions;
    this.masses = arrays.masses.fill(0);
    this.weights = arrays.weights;
    this.spreader = new Spreader(kernel, arrays.taps, arrays.row, arrays.coarse);
    this.growth = arrays.growth;
    this.lifted = new Float64Array(capacity.layers);
    this.row = arrays.row;
    this.bases = new Float64Array(capacity.layers);
  }

  massAt(layer: number): number {
    return layer * this.massStride + PAD;
  }

  /** Starts a layer's masses afresh. */
  clear(layer: number, count: number): void {
    if (count + 2 * PAD > this.massStride) throw new Error("Quadrature ran out of room for its nodes");
    this.kernel.fill(this.masses.byteOffset + 8 * this.massAt(layer), count + PAD, 0);
  }

  /**
   * Adds `scale` times a value at `count` nodes from `node` to a layer's masses from `mass`, and times the weights from
   * `weight` on if that is given.
   */
  add(layer: number, mass: number, node: number, count: number, value: Value, scale: number, weight?: number): void {
    const out = this.masses.byteOffset + 8 * (this.massAt(layer) + mass);
    let constant = scale * value.cash;
    const { held } = value;
    for (let i = 0; held && i < held.length; i++) {
      const values = this.values.byteOffset + 8 * (held[i][0] * this.valueStride + node);
      this.addTerm(out, values, count, scale * held[i][1], constant, weight);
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
  settle(step: Transition, route: Route | undefined, massCount: number, lattice: Run | undefined): void {
    this.step = step;
    this.route = route;
    this.massCount = massCount;
    this.lattice = lattice;
  }

  /** Writes the spots and the live layers' values at a run's nodes. */
  sample(run: Run, frame: Frame): void {
    this.writeSpots(run, frame);
    const { route, lattice, firstLayer, layerCount, valueStride, lifted } = this;
    if (!route) return;
    for (let i = 0; i < layerCount; i++) lifted[i] = this.bases[firstLayer + i] + LIFT;
    const masses = {
      address: this.masses.byteOffset + 8 * this.massAt(firstLayer),
      stride: this.massStride,
      count: this.massCount,
      start: lattice ? lattice.start : 0,
      spacing: lattice ? lattice.spacing : 0,
      positions: lattice ? undefined : this.positions.byteOffset,
    };
    const address = this.values.byteOffset + 8 * (firstLayer * valueStride + run.offset);
    const values = {
      address,
      stride: valueStride,
      count: run.count,
      start: run.start,
      spacing: run.spacing,
      positions: undefined,
    };
    this.spreader.spread(route, masses, values, lifted, layerCount);
  }

  private writeSpots({ start, spacing, count, offset }: Run, frame: Frame): void {
    const { kernel, growth } = this;
    const { beta, scale } = frame;
    if (this.growthSpacing !== spacing) {
      this.growthSpacing = spacing;
      growth.fill(0);
      for (let done = 1; done < SPOT_BLOCK; done *= 2) {
        const z = done * spacing;
        const address = growth.byteOffset;
        kernel.addScaled(
          address + 8 * done,
          address,
          done,
          Math.exp(beta * z),
          beta === 0 ? z : Math.expm1(beta * z) / beta,
        );
      }
    }
    kernel.fill(this.spots.byteOffset + 8 * offset, count, 0);
    for (let from = 0; from < count; from += SPOT_BLOCK) {
      const z = start + from * spacing;
      const out = this.spots.byteOffset + 8 * (offset + from);
      kernel.addScaled(
        out,
        growth.byteOffset,
        Math.min(SPOT_BLOCK, count - from),
        scale * Math.exp(beta * z),
        frame.spotAt(z),
      );
    }
  }

  /** The first node from `from` on near which a layer may not be well clear of a line, on this side of it. */
  endOfClear(layer: number, from: number, count: number, { slope, cash }: Line, side: number): number {
    const values = this.values.byteOffset + 8 * layer * this.valueStride;
    return this.kernel.endOfClear(values, this.spots.byteOffset, from, count, slope, cash, side);
  }

  /** A layer's value at any z, with its first two derivatives in z: those of the density, under the sum. */
  at(layer: number, z: number): Jet {
    const { masses, positions, lattice, row } = this;
    const origin = this.massAt(layer);
    let value = this.bases[layer];
    let slope = 0;
    let curvature = 0;
    for (const { weight, mean, deviation, low, high } of this.step?.gaussians ?? []) {
      const height = weight / (deviation * ROOT_TWO_PI);
      let sum = 0;
      let first = 0;
      let second = 0;
      if (lattice) {
        const from = Math.max(Math.ceil((z + low - lattice.start) / lattice.spacing), 0);
        const count = Math.min(Math.floor((z + high - lattice.start) / lattice.spacing) + 1, this.massCount) - from;
        const x0 = (lattice.start + from * lattice.spacing - z - mean) / deviation;
        const dx = lattice.spacing / deviation;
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
      curvature += (second - sum) / deviation ** 2;
    }
    return { value, slope, curvature };
  }
}
