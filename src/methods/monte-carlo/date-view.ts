// An asset's spot on a product's date: as it fell, for a price, or as its law given the step before, for Greeks.
//
// That law is Gaussian in the model's coordinate, or a rising cubic of a Gaussian, so digitals and barriers become normal distribution functions. A path
// then goes on from a spot that is drawn inside the barriers, and carries the chance of that as a weight: the one-step
// survival of Glasserman and Staum (2001). Its payoff no longer jumps when the market is bumped.
import { ROOT_TWO_PI } from "../../math/normal";
import { type AssetPaths, type Chart, coordinateIn, FAR, LOG_CHART, toSpot } from "./asset";
import type { Row } from "./memory";
import type { Simulation } from "./simulation";

// Keeps the inverse normal finite where next to nothing survives.
const LEAST_CHANCE = 1e-14;

export class DateView {
  private chart: Chart = LOG_CHART;
  private knowsMean = false;
  private readonly centre: Row;
  private readonly deviation: Row;
  private readonly mean: Row;
  private readonly scratch: readonly Row[];

  constructor(
    private readonly simulation: Simulation,
    private readonly asset: AssetPaths,
  ) {
    [this.centre, this.deviation, this.mean, ...this.scratch] = simulation.memory.rows(7);
  }

  /** Turns to the node that the paths have reached. */
  look(): void {
    const { kernel, conditions } = this.simulation;
    if (!conditions) return;
    kernel.combine(this.centre, 1, this.asset.end, -1, this.asset.shock, 0);
    if (!this.asset.bend) kernel.squareRoot(this.deviation, this.asset.shockVariance);
    this.chart = this.asset.chartAfterDividends();
    this.knowsMean = false;
  }

  /** E[`shares` x spot + `cash`; the spot is between the levels]. */
  between(out: Row, lower: number, upper: number, shares: number, cash: number): void {
    const { kernel } = this.simulation;
    const [, , chance, mass] = this.scratch;
    kernel.fill(out, 0);
    if (lower >= upper) return;
    for (const sign of upper === Infinity ? [1] : [1, -1]) {
      this.above(sign === 1 ? lower : upper, chance, shares === 0 ? undefined : mass);
      kernel.blend(out, 1, out, sign * cash, chance, sign * shares, shares === 0 ? chance : mass);
    }
  }

  /** Writes the chance of being between the levels. In law, it also moves the paths there, and the view is spent. */
  survive(out: Row, lower: number, upper: number): void {
    const { asset, deviation } = this;
    const { kernel, conditions } = this.simulation;
    if (!conditions) {
      const [low, high] = [asset.coordinateOf(lower, asset.node), asset.coordinateOf(upper, asset.node)];
      return kernel.dateSurvival(out, asset.level, asset.variance, low, 0, high, 0);
    }
    const [, , aboveLower, draw] = this.scratch;
    this.above(lower, aboveLower);
    this.above(upper, out);
    kernel.combine(out, 1, aboveLower, -1, out, 0);
    const { bend } = asset;
    if (!bend) kernel.divide(draw, asset.shock, deviation);
    kernel.normalCdf(draw, bend?.normals ?? draw);
    kernel.addProduct(aboveLower, -1, out, draw);
    kernel.clamp(draw, -1, aboveLower, 1, LEAST_CHANCE, 1 - LEAST_CHANCE);
    kernel.toNormals(draw);
    if (bend) kernel.hermiteShocks(draw, draw, bend.vols, bend.squares, bend.cubes);
    else kernel.multiply(draw, draw, deviation);
    kernel.combine(asset.end, 1, this.centre, 1, draw, 0);
    asset.close();
  }

  /** The chance that the spot is above a level, and its mass there: E[spot; above]. */
  private above(level: number, chance: Row, mass?: Row): void {
    const { kernel, conditions } = this.simulation;
    const coordinate = coordinateIn(this.chart, level);
    if (!conditions || Math.abs(coordinate) === FAR) {
      if (conditions) kernel.fill(chance, Number(coordinate < 0));
      else kernel.isAbove(chance, this.asset.spot(), level);
      if (mass !== undefined) kernel.multiply(mass, chance, conditions ? this.meanSpot() : this.asset.spot());
      return;
    }
    const [z, part] = this.scratch;
    const { logarithmic, scale, offset } = this.chart;
    const { bend } = this.asset;
    kernel.affine(z, 1, this.centre, -coordinate);
    if (bend) kernel.hermiteScores(z, this.deviation, z, bend.vols, bend.squares, bend.cubes);
    else kernel.divide(z, z, this.deviation);
    kernel.normalCdf(chance, z);
    if (mass === undefined) return;
    if (logarithmic) {
      kernel.combine(z, 1, z, 1, this.deviation, 0);
      kernel.normalCdf(z, z);
      kernel.affine(part, 1, this.meanSpot(), -offset);
      kernel.affine(mass, offset, chance, 0);
      kernel.addProduct(mass, 1, part, z);
    } else {
      kernel.multiply(z, z, z);
      kernel.affine(z, -0.5, z, 0);
      kernel.exponential(z, z);
      kernel.multiply(mass, chance, this.meanSpot());
      kernel.addProduct(mass, scale / ROOT_TWO_PI, this.deviation, z);
    }
  }

  private meanSpot(): Row {
    if (this.knowsMean) return this.mean;
    const { kernel } = this.simulation;
    if (this.asset.bend) this.asset.bend.forward(this.mean);
    else kernel.combine(this.mean, 1, this.centre, this.chart.logarithmic ? 0.5 : 0, this.asset.shockVariance, 0);
    toSpot(kernel, this.chart, this.mean, this.mean);
    this.knowsMean = true;
    return this.mean;
  }
}
