// Raw SVI slices, fitted together under penalties on arbitrage that stiffen until a fine search finds none.
import type { SviSlice } from "../../market/market";
import { toDigits } from "../../math/digits";
import { minimise } from "../least-squares";
import { centralVol, type TargetSlice } from "../targets";
import { addProbe, centralVariance, findFaults, firstProbes, GROWTH_MARGIN, type Probes } from "./probes";
import { SviProblem } from "./problem";

const STORED_DIGITS = 8;
const FIRST_SCATTER = 0.01;
const FIRST_STIFFNESS = 0.01;
const STIFFENING = 4;
const MAX_POLISHING_ROUNDS = 5;
const MAX_ROUNDS = 12;
const STOPPING = { maxSteps: 50, gain: 1e-3, enough: 1e-14 };
// Past the last expiry, the fit is held legal for this many times as long or this many years, whichever is later...
const WANTED_HORIZON = { multiple: 3, years: 5 };
// ...as far as that adds no more than this to the last slice's error.
const HORIZON_PRICE = { share: 0.15, least: 1e-4 };

function rounded([time, ...parameters]: SviSlice): SviSlice {
  const [a, b, rho, m, sigma] = parameters.map((value) => toDigits(value, STORED_DIGITS));
  return [time, a, b, rho, m, sigma];
}

/** Total variances at the forward, raised where they would not grow. */
function risingVariances(times: readonly number[], variances: readonly number[]): number[] {
  let least = 0;
  return variances.map((variance, i) => {
    least = Math.max(variance, i > 0 ? least * (times[i] / times[i - 1]) ** GROWTH_MARGIN : 0);
    return least;
  });
}

/** The slices themselves where no expiry has a smile: the fit could only come near them. */
function flatSlices(slices: readonly TargetSlice[]): SviSlice[] | undefined {
  const isFlat = slices.every(({ targets }) => targets.every(({ vol }) => Math.abs(vol - targets[0].vol) < 1e-12));
  const flat = slices.map(({ time, targets }): SviSlice => [time, targets[0].vol ** 2 * time, 0, 0, 0, 1]);
  return isFlat && findFaults(flat, 1).length === 0 ? flat : undefined;
}

/** A mild smile of Gatheral and Jacquier's SSVI form, leaning the way that most quotes do. */
function firstGuess(slices: readonly TargetSlice[], variances: readonly number[]): Float64Array {
  let lean = 0;
  for (const slice of slices) {
    const central = centralVol(slice);
    for (const { y, vol } of slice.targets) lean += Math.sign(y * (vol - central)) / slice.targets.length;
  }
  const rho = (0.6 * lean) / slices.length;
  return Float64Array.from(
    variances.flatMap((variance) => {
      const deviation = Math.sqrt(variance);
      const b = (0.4 * deviation) / (1 + deviation);
      return [variance, b * (1 - rho), b * (1 + rho), Math.sqrt((1 + rho) / (1 - rho)), deviation].map(Math.log);
    }),
  );
}

/** The last resort: orders the wings, then flattens all smiles together until they are legal, as flat ones are. */
export function flattened(slices: readonly SviSlice[]): SviSlice[] {
  const times = slices.map(([time]) => time);
  const levels = risingVariances(times, slices.map(centralVariance));
  for (let kept = 1; ; kept = kept > 0.01 ? kept - Math.min(0.2 * kept, 1.001 - kept) : 0) {
    let [left, right] = [0, 0];
    const trial = slices.map(([time, , b, rho, m, sigma], i): SviSlice => {
      const growth = i > 0 ? (time / times[i - 1]) ** GROWTH_MARGIN : 0;
      [left, right] = [Math.max(b * (1 - rho), left * growth), Math.max(b * (1 + rho), right * growth)];
      const [size, lean] = [(kept * (left + right)) / 2, (right - left) / (right + left)];
      return rounded([time, levels[i] - size * (Math.hypot(m, sigma) - lean * m), size, lean, m, sigma]);
    });
    if (kept === 0 || findFaults(trial, 1).length === 0) return trial;
  }
}

/** One fit's state, from round to round. */
class SviFit {
  private readonly x: Float64Array;
  private readonly probes: Probes[];
  private readonly problem: SviProblem;

  constructor(private readonly slices: readonly TargetSlice[]) {
    const variances = slices.map((slice) => centralVol(slice) ** 2 * slice.time);
    const quotesASlice = slices.reduce((sum, { targets }) => sum + targets.length, 0) / slices.length;
    this.x = firstGuess(slices, variances);
    this.probes = variances.map(firstProbes);
    this.problem = new SviProblem(slices, this.x.slice(), this.probes);
    this.problem.scatter = FIRST_SCATTER;
    this.problem.stiffness = FIRST_STIFFNESS * Math.sqrt(quotesASlice);
  }

  private solve(): SviSlice[] {
    minimise(this.problem, this.x, STOPPING);
    this.problem.load(this.x);
    return this.problem.shapes.map((shape, i) => rounded(shape.raw(this.slices[i].time)));
  }

  /** Whether the slices are legal. If not, the next solve will try harder where they are not. */
  private check(fitted: readonly SviSlice[]): boolean {
    const faults = findFaults(fitted, this.problem.horizon);
    for (const fault of faults) addProbe(this.probes, fault);
    if (faults.length > 0) this.problem.stiffness *= STIFFENING;
    return faults.length === 0;
  }

  /** Legal up to the last expiry. */
  fit(): SviSlice[] {
    const { problem } = this;
    let legal: SviSlice[] | undefined;
    for (let round = 1; ; round++) {
      const fitted = this.solve();
      const misfit = problem.misfit(this.x);
      const settled = misfit > problem.scatter / 2 || misfit < 1e-6 || round >= MAX_POLISHING_ROUNDS;
      problem.scatter = Math.min(misfit, 2 * FIRST_SCATTER);
      if (this.check(fitted)) legal = fitted;
      if (legal === fitted && settled) return legal;
      if (round === MAX_ROUNDS) return legal ?? flattened(fitted);
    }
  }

  /** Doubles the time to which the slices stay legal, for as long as that costs little. */
  extend(legal: SviSlice[]): SviSlice[] {
    const { problem, slices, x } = this;
    const last = slices.length - 1;
    const wanted = Math.max(WANTED_HORIZON.multiple, WANTED_HORIZON.years / slices[last].time);
    const allowed = problem.misfit(x, last) * (1 + HORIZON_PRICE.share) + HORIZON_PRICE.least;
    while (problem.horizon < wanted) {
      problem.horizon = Math.min(2 * problem.horizon, wanted);
      if (findFaults(legal, problem.horizon, last).length === 0) continue;
      for (let round = 1, done = false; !done; round++) {
        const fitted = this.solve();
        if (problem.misfit(x, last) > allowed || round > MAX_POLISHING_ROUNDS) return legal;
        done = this.check(fitted);
        if (done) legal = fitted;
      }
    }
    return legal;
  }
}

export function fitSvi(slices: readonly TargetSlice[]): SviSlice[] {
  const flat = flatSlices(slices);
  if (flat) return flat;
  const fit = new SviFit(slices);
  return fit.extend(fit.fit());
}
