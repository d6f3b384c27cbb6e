// One expiry of the Andreasen-Huge fit. The unknowns are the logs of its knots' factors, and a quote's error is that of
// the log of its price, in vol: no step inverts Black's formula, and the far wings count like the middle.
import { logTimeValue } from "../../math/black";
import type { ImplicitStep } from "../../models/andreasen-huge/step";
import { pricePerVariance } from "../../models/price-jets";
import type { LeastSquaresProblem, Residuals } from "../least-squares";
import { RobustError } from "../robust";
import type { TargetSlice } from "../targets";

const BOUND_WEIGHT = 0.05;
export const LEAST_LOG_FACTOR = -3;
/** Prices under this are past what the steps can hold. */
const LEAST_PRICE = 1e-280;

export class StepProblem implements LeastSquaresProblem {
  readonly width: number;
  /** The most that each unknown may be. */
  readonly ceilings: Float64Array;
  /** The weight on the difference between each unknown and the next. */
  readonly ties: Float64Array;
  private readonly cells: Int32Array;
  /** For each quote: its four control points' weights, its intrinsic part, its log price, and vol per log price. */
  private readonly quotes: Float64Array;
  private readonly factors: Float64Array;
  private readonly gradient: Float64Array;
  /** Each knot's effect on each node's price. */
  private readonly effects: Float64Array;
  /** The first node that each knot moves. */
  private readonly firstNodes: number[];
  private readonly robust = new RobustError();

  constructor(
    private readonly step: ImplicitStep,
    private readonly slice: TargetSlice,
  ) {
    const { grid, knots, knotOf } = step;
    const { time, targets } = slice;
    const width = (this.width = knots.length);
    const storage = new Float64Array(4 * width + grid.size * width + 7 * targets.length);
    [this.ceilings, this.ties, this.factors, this.gradient] = [0, 1, 2, 3].map((i) =>
      storage.subarray(i * width, (i + 1) * width),
    );
    this.effects = storage.subarray(4 * width, (4 + grid.size) * width);
    const quotes = (this.quotes = storage.subarray((4 + grid.size) * width));
    this.cells = new Int32Array(targets.length);
    this.firstNodes = knots.map((_, knot) =>
      Math.max(
        knotOf.findIndex((near) => near >= knot - 1),
        1,
      ),
    );
    targets.forEach(({ y, vol }, q) => {
      const cell = (this.cells[q] = grid.cellOf(y));
      const deviation = vol * Math.sqrt(time);
      const logPrice = logTimeValue(y, deviation);
      grid.weights(cell, Math.exp(y), 3, quotes, 7 * q);
      for (let i = 0; i < 4; i++) quotes[7 * q + 4] += quotes[7 * q + i] * grid.intrinsic(y > 0 ? 1 : -1, cell - 1 + i);
      quotes[7 * q + 5] = logPrice;
      quotes[7 * q + 6] = 1 / (2 * vol * time * pricePerVariance(y, deviation, logPrice));
    });
  }

  /** The share of a quote's price that the expiry before has not yet reached. */
  roomToRise(quote: number): number {
    return 1 - Math.exp(Math.log(this.priceOf(quote, this.step.before.timeValues)) - this.quotes[7 * quote + 5]);
  }

  private priceOf(quote: number, timeValues: Float64Array): number {
    const { quotes } = this;
    const first = this.cells[quote] - 1;
    let price = quotes[7 * quote + 4];
    for (let i = 0; i < 4; i++) price += quotes[7 * quote + i] * timeValues[first + i];
    return price;
  }

  evaluate(x: Float64Array, residuals: Residuals): void {
    const { width, step, quotes, cells, factors, gradient, effects } = this;
    const { size } = step.grid;
    for (let knot = 0; knot < width; knot++) factors[knot] = Math.exp(x[knot]);
    step.take(factors);
    for (let knot = 0; knot < width; knot++) this.findEffect(knot);
    const { targets } = this.slice;
    for (let q = 0; q < targets.length; q++) {
      const { vol, scale } = targets[q];
      const price = this.priceOf(q, step.timeValues) + LEAST_PRICE;
      const { residual, slope } = this.robust.measure((Math.log(price) - quotes[7 * q + 5]) * quotes[7 * q + 6], vol);
      const perPrice = (scale * slope * quotes[7 * q + 6]) / price;
      for (let knot = 0, at = cells[q] - 1; knot < width; knot++, at += size) {
        let sum = 0;
        for (let i = 0; i < 4; i++) sum += quotes[7 * q + i] * effects[at + i];
        gradient[knot] = perPrice * sum;
      }
      residuals.add(scale * residual, 0, width, gradient);
    }
    this.addPriors(x, residuals);
  }

  /** The step's own elimination, on the source that a change in one knot's factor gives. */
  private findEffect(knot: number): void {
    const { grid, gammas, knotOf, shares, factors, inversePivots, fromBelow, fromAbove } = this.step;
    const { effects } = this;
    const row = knot * grid.size;
    const first = this.firstNodes[knot];
    const lowest = this.cells[0] - 1;
    const twice = 2 * this.factors[knot];
    let value = 0;
    let j = first;
    for (; j < grid.size - 1 && knotOf[j] <= knot; j++) {
      const share = knotOf[j] < knot ? shares[j] : 1 - shares[j];
      effects[row + j] = value = (twice * share * gammas[j] * inversePivots[j]) / factors[j] + fromBelow[j] * value;
    }
    for (; j < grid.size - 1; j++) effects[row + j] = value *= fromBelow[j];
    for (value = 0, j = grid.size - 2; j >= first; j--)
      effects[row + j] = value = effects[row + j] + fromAbove[j] * value;
    for (; j >= lowest; j--) effects[row + j] = value *= fromAbove[j];
  }

  private addPriors(x: Float64Array, residuals: Residuals): void {
    const { width, gradient, ceilings, ties } = this;
    for (let knot = 0; knot < width; knot++) {
      const roomAbove = ceilings[knot] - x[knot];
      const roomBelow = x[knot] - LEAST_LOG_FACTOR;
      gradient[0] = roomAbove < roomBelow ? -BOUND_WEIGHT : BOUND_WEIGHT;
      const room = Math.min(roomAbove, roomBelow);
      if (room < 1) residuals.addOneSided(BOUND_WEIGHT * room, knot, 1, gradient);
      if (knot === width - 1) break;
      gradient[0] = -ties[knot];
      gradient[1] = ties[knot];
      residuals.add(ties[knot] * (x[knot + 1] - x[knot]), knot, 2, gradient);
    }
  }
}
