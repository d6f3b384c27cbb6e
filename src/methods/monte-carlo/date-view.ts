// An asset's spot on a product's dates: known, for a price, or known in law, for Greeks.
//
// For Greeks every step is cut in two, and the spot on a date is conditioned on the paths half a step to either side.
// Given those, the dates' spots are independent and Gaussian in the model's coordinate, so barriers and digitals become
// normal distribution functions, with no bias where the steps are exact.
import { ROOT_TWO_PI } from "../../math/normal";
import { type AssetPaths, FAR } from "./asset";
import type { Row } from "./memory";
import type { Simulation } from "./simulation";

export class DateView {
  /** E[spot] on the date in view. */
  spot: Row = 0;
  private node = 0;
  private inLaw = false;
  private waiting = false;
  private readonly centre: Row;
  private readonly deviation: Row;
  private readonly shock: Row;
  private readonly mean: Row;
  private readonly scratch: readonly Row[];

  constructor(
    private readonly simulation: Simulation,
    private readonly asset: AssetPaths,
    private readonly nodes: ReadonlySet<number>,
  ) {
    [this.centre, this.deviation, this.shock, this.mean, ...this.scratch] = simulation.memory.rows(8);
  }

  /** Call after every step. Gives the node that has come into view, which may be the one before, or else 0. */
  update(step: number): number {
    const { simulation, asset, centre, deviation, shock } = this;
    const { kernel, memory } = simulation;
    if (this.waiting && step === this.node + 1) {
      const [share] = this.scratch;
      kernel.combine(share, 1, deviation, 1, asset.shockVariance, 0);
      kernel.divide(share, deviation, share);
      kernel.combine(shock, 1, shock, 1, asset.shock, 0);
      kernel.addProduct(centre, 1, share, shock);
      kernel.multiply(deviation, share, asset.shockVariance);
      return this.settle();
    }
    if (!this.nodes.has(step)) return 0;
    this.node = step;
    // A cash dividend bends the coordinate, so its date is taken as it fell.
    this.inLaw = simulation.conditions && asset.level === asset.end;
    if (!this.inLaw) {
      this.spot = asset.spot();
      return step;
    }
    kernel.combine(centre, 1, asset.level, -1, asset.shock, 0);
    memory.copy(deviation, asset.shockVariance);
    memory.copy(shock, asset.shock);
    this.waiting = true;
    return step === simulation.steps ? this.settle() : 0;
  }

  /** The chance that the spot is above a level, and its mass there: E[spot; above]. */
  above(level: number, chance: Row, mass?: Row): void {
    const { kernel } = this.simulation;
    if (!this.inLaw) {
      kernel.isAbove(chance, this.spot, level);
      if (mass !== undefined) kernel.multiply(mass, chance, this.spot);
      return;
    }
    const [z, part] = this.scratch;
    const { logarithmic, scale, offset } = this.asset.charts[this.node];
    const coordinate = this.asset.coordinateOf(level, this.node);
    if (Math.abs(coordinate) === FAR) {
      kernel.fill(chance, Number(coordinate < 0));
      if (mass !== undefined) kernel.multiply(mass, chance, this.spot);
      return;
    }
    kernel.affine(z, 1, this.centre, -coordinate);
    kernel.divide(z, z, this.deviation);
    kernel.normalCdf(chance, z);
    if (mass === undefined) return;
    if (logarithmic) {
      kernel.combine(z, 1, z, 1, this.deviation, 0);
      kernel.normalCdf(z, z);
      kernel.affine(part, 1, this.spot, -offset);
      kernel.affine(mass, offset, chance, 0);
      kernel.addProduct(mass, 1, part, z);
    } else {
      kernel.multiply(z, z, z);
      kernel.affine(z, -0.5, z, 0);
      kernel.exponential(z, z);
      kernel.multiply(mass, chance, this.spot);
      kernel.addProduct(mass, scale / ROOT_TWO_PI, this.deviation, z);
    }
  }

  /** E[`shares` x spot + `cash`; the spot is between the levels]. */
  between(out: Row, lower: number, upper: number, shares: number = 0, cash: number = 1): void {
    const { kernel } = this.simulation;
    const [, , chance, mass] = this.scratch;
    kernel.fill(out, 0);
    if (lower >= upper) return;
    for (const sign of upper === Infinity ? [1] : [1, -1]) {
      this.above(sign === 1 ? lower : upper, chance, shares === 0 ? undefined : mass);
      kernel.blend(out, 1, out, sign * cash, chance, sign * shares, shares === 0 ? chance : mass);
    }
  }

  /** Finishes the law, whose variance is in `deviation`. */
  private settle(): number {
    const { kernel } = this.simulation;
    const { logarithmic } = this.asset.charts[this.node];
    kernel.combine(this.mean, 1, this.centre, logarithmic ? 0.5 : 0, this.deviation, 0);
    this.asset.toSpot(this.mean, this.mean, this.node);
    kernel.squareRoot(this.deviation, this.deviation);
    this.spot = this.mean;
    this.waiting = false;
    return this.node;
  }
}
