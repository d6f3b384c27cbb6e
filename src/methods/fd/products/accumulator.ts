import type { Carry } from "../../../market/carry";
import { lineAt } from "../../../math/line";
import { lastOf } from "../../../math/lists";
import type { Accumulator } from "../../../products/accumulator";
import { ledgerOf } from "../../../products/accumulator-ledger";
import { FixingOutcomes } from "../../../products/accumulator-outcomes";
import type { Statistic } from "../../../products/rules";
import { accrueRow, type Accruals, type Regions } from "../accrual";
import type { GridProblem, Space } from "../problem";
import { firstDateFocuses, usualGap } from "./spacing";

const STRIKE_WEIGHT = 0.25;

function regionsOf(space: Space, { side, strike, knockOut }: Accumulator): Regions {
  const onSafeSide = (level: number): Float64Array =>
    side === 1 ? space.shareBelow(level) : space.shareBelow(level).map((share) => 1 - share);
  const alive = onSafeSide(knockOut);
  return [space.spots, alive, side * (strike - knockOut) < 0 ? onSafeSide(strike) : alive];
}

export function accumulatorProblem(carry: Carry, trade: Accumulator, statistic?: Statistic): GridProblem {
  const { fixings, strike, knockOut } = trade;
  const ledger = ledgerOf(carry, trade, statistic);
  const outcomes = new FixingOutcomes(trade, ledger);
  const { states } = outcomes;
  // P is then zero throughout, so it needs no steps.
  const sharesAreWorthless = trade.room === Infinity && statistic !== undefined && statistic !== "expectedShares";
  let known: { space: Space; regions: Regions } | undefined;

  const accruals: Accruals = {
    regions: (space) => (known = known?.space === space ? known : { space, regions: regionsOf(space, trade) }).regions,
    take(index, accrue) {
      const { first, last } = states.live(index);
      // Ascending, since a state reads only itself and the one above.
      for (let state = first; state <= last; state++) {
        outcomes.resolve(index, state);
        accrue(outcomes, state);
      }
      return { first: 2 * first, count: 2 * (last - first + 1) - Number(sharesAreWorthless) };
    },
  };

  const times = fixings.map(({ time }) => time);
  const [horizon, gap] = [lastOf(times), usualGap(times)];
  return {
    times,
    focuses: [
      { level: knockOut, years: Math.min(gap, horizon / 8), weight: 1 },
      { level: strike, years: Math.sqrt(gap * horizon), weight: STRIKE_WEIGHT },
      ...firstDateFocuses(carry.spot, times),
    ],
    endsAbove: trade.side === 1 ? knockOut : undefined,
    endsBelow: trade.side === 1 ? undefined : knockOut,
    layerCount: 2 * (states.last + 1),
    accruals,
    apply: (index, space, layers) =>
      accruals.take(index, (resolved, state) => accrueRow(accruals.regions(space), resolved, state, layers)),
    result(spots, [toCome, share]) {
      const pending = ledger.pending();
      for (let j = 0; j < spots.length; j++) toCome[j] += trade.accrued * share[j] + lineAt(pending, spots[j]);
      return toCome;
    },
  };
}
