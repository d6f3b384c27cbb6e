// Body-fitted coordinates for an American with one boundary: the nodes move with it, so that it is always the first.
// They are fixed multiples of the boundary B, where the lecture has fixed distances from it, and so a step is an
// ordinary one with the drift less B'/B. Each step finds the B at which the value leaves the exercise line smoothly.
import { isFlat } from "../../market/curve";
import type { Market } from "../../market/market";
import { interpolate } from "../../math/interpolation";
import { findRoot } from "../../math/roots";
import type { Diffusion } from "../../models/diffusion";
import { refuse } from "../../text/errors";
import { Operator } from "./operator";
import type { GridProblem, Line } from "./problem";
import { spaceOf, takeLarger } from "./space";
import { type Grid, paysToWait, rollBack, type Solution } from "./stepper";
import { stepTimes } from "./time-grid";

const ONE_LAYER = { first: 0, count: 1 };
const PASTING_POINTS = 3;
// Nodes gather within this share of the whole range from the boundary.
const DENSE_SHARE = 0.03;
// A wall's value moves exponentially over a step. Lifted by this many strikes, it moves all but linearly.
const LIFT = 100;

function cannotServe(reason: string): never {
  return refuse("solver", "body-fitted", `it follows one unbroken boundary, but ${reason}: use direct`);
}

export function rollBackFitted(market: Market, diffusion: Diffusion, problem: GridProblem, grid: Grid): Solution {
  const exercise = problem.exercise as (time: number) => Line;
  const times = stepTimes(grid);
  const expiry = times[times.length - 1];
  if (grid.stops.some(({ dividend }) => dividend)) cannotServe("dividends make it jump");
  if (!isFlat(market.rate) || !isFlat(market.dividendYield)) cannotServe("rate curves can make it jump");
  const [rate, dividendYield] = [market.rate.beyond, market.dividendYield.beyond];
  const payoff = exercise(expiry);
  // `inward` is the way from the boundary into the region where the option is held.
  const [strike, inward, drift] = [-payoff.cash / payoff.slope, -Math.sign(payoff.slope), rate - dividendYield];
  const [earned, lost] = inward === 1 ? [rate, dividendYield] : [dividendYield, rate];
  if (lost < earned && earned < 0) cannotServe("at these negative rates there are two");
  if (paysToWait(exercise, 0, expiry, drift) || (earned <= 0 && lost >= earned))
    return rollBack(market, diffusion, problem, { ...grid, solver: "direct" });

  let boundary = lost > earned ? (strike * rate) / dividendYield : strike;
  const still = grid.nodes();
  const count = still.length;
  const [low, high] = [Math.max(still[0], market.spot / 1e4), still[count - 1]];
  const range = Math.log(Math.max(high, boundary) / Math.min(low, boundary));
  const ratios = still.map((_, j) => {
    const share = (inward === 1 ? j : count - 1 - j) / (count - 1);
    return Math.exp(inward * range * DENSE_SHARE * Math.sinh(share * Math.asinh(1 / DENSE_SHARE)));
  });
  const [edge, lift] = [inward === 1 ? 0 : count - 1, LIFT * strike];
  const operator = new Operator(count, 1);
  const [
    {
      layers: [values],
      samples,
    },
    spots,
  ] = [operator, ratios.map((ratio) => ratio * boundary)];
  operator.setNodes(ratios, inward === 1, inward === -1);
  const later = new Float64Array(count);
  if (lost > earned) takeLarger(spots, payoff, later);
  later.forEach((value, j) => (later[j] = value + lift));

  const solution = (): Solution => ({
    nodes: ratios.map((ratio) => ratio * boundary),
    values: later.map((value) => value - lift),
  });
  let move = 1e-3 * range;
  for (let now = times.length - 1; now > 0; now--) {
    const [dt, { slope, cash }] = [times[now] - times[now - 1], exercise(times[now - 1])];
    const { damping } = grid.scheme;
    const scheme = damping && times.length - now <= damping.steps ? damping.scheme : grid.scheme;
    /** Steps with the boundary moving outward by this log, and gives the slope's miss there: above 0 if that is too little. */
    const miss = (outward: number): number => {
      const [middle, next] = [0.5, 1].map((share) => boundary * Math.exp(-inward * share * outward));
      for (let j = 0; j < count; j++) spots[j] = ratios[j] * middle;
      diffusion.sampler(spots)(times[now] - dt / 2, samples[0]);
      for (let j = 0; j < count; j++) samples[1][j] = samples[0][j] /= middle * middle;
      operator.loadVariances();
      operator.setWallGrowth(Math.log((slope * next + cash + lift) / later[edge]) / dt);
      values.set(later);
      operator.load(ONE_LAYER);
      operator.step(ONE_LAYER, scheme, 1, dt, drift - (inward * outward) / dt, 0, 0);
      operator.unload(ONE_LAYER);
      return inward * (interpolate(ratios, values, 1, PASTING_POINTS).slope / next - slope);
    };
    let [from, fromMiss] = [move, miss(move)];
    let stride = Math.sign(fromMiss) * Math.max(Math.abs(move) / 4, 1e-7 * range);
    let toMiss = miss(from + stride);
    while (toMiss * fromMiss > 0) {
      if (Math.abs(stride) > range) cannotServe("it loses the boundary on this grid");
      [from, fromMiss, stride] = [from + stride, toMiss, 2 * stride];
      toMiss = miss(from + stride);
    }
    move = findRoot(miss, from, from + stride, 1e-9 * range, fromMiss, toMiss);
    miss(move);
    boundary *= Math.exp(-inward * move);
    later.set(values);
    later[edge] = slope * boundary + cash + lift;
    const { event } = grid.stops.find(({ time }) => time === times[now - 1]) ?? {};
    if (event !== undefined) problem.apply(event, spaceOf(solution().nodes), [solution().values]);
  }
  return solution();
}
