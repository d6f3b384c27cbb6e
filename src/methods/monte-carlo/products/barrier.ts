// Vanillas, barriers and touches. Each path carries its chance of not having knocked.
import { discount } from "../../../market/carry";
import type { Market } from "../../../market/market";
import { lastOf } from "../../../math/lists";
import type { Barrier, Corridor } from "../../../products/barrier";
import type { Statistic } from "../../../products/rules";
import { type Payoff, payoffLine, payoffSign, type Vanilla } from "../../../products/vanilla";
import { DateView } from "../date-view";
import type { Row } from "../memory";
import { type Monitoring, monitoringOf, Trigger, Watch } from "../monitoring";
import type { PathOptions } from "../options";
import { nearestBarrier, type PathPayoff, type PathProblem } from "../problem";
import type { Simulation } from "../simulation";
import { mergeDates, nodeAt } from "../timeline";

/** What a path adds up to: money for the price, or else a statistic. */
interface Ledger {
  readonly payoff?: Payoff;
  /** What a hit at this time is worth today. */
  hit(time: number): number;
  /** What never knocking is worth, besides the payoff. */
  readonly missed: number;
  /** Whether the time of a hit matters. */
  readonly timed: boolean;
}

function ledgerOf(market: Market, trade: Barrier, statistic: Statistic | undefined): Ledger {
  const { expiry, payoff, rebate, rebateAtHit, knock } = trade;
  if (statistic === "knockProbability") return { hit: () => 1, missed: 0, timed: false };
  if (statistic) return { hit: (time) => time, missed: expiry, timed: true };
  const atExpiry = rebate * discount(market, expiry);
  if (knock === "in") return { payoff, hit: () => 0, missed: atExpiry, timed: false };
  const timed = rebateAtHit && rebate !== 0;
  return { payoff, hit: (time) => (timed ? rebate * discount(market, time) : atExpiry), missed: 0, timed };
}

/** The payoff's worth where the spot ends inside the corridor. */
function expectPayoff(view: DateView, out: Row, payoff: Payoff, factor: number, corridor?: Corridor): void {
  const { shares, cash } = payoffLine(payoff);
  const [from, to] = payoffSign(payoff.type) === 1 ? [payoff.strike, Infinity] : [-Infinity, payoff.strike];
  const [lower, upper] = [Math.max(from, corridor?.lower ?? from), Math.min(to, corridor?.upper ?? to)];
  view.between(out, lower, upper, factor * shares, factor * cash);
}

export function vanillaProblem(market: Market, vanilla: Vanilla): PathProblem {
  return {
    dates: [vanilla.expiry],
    smooth: "conditioned",
    unbounded: vanilla.type === "call",
    payoff(simulation) {
      const view = new DateView(simulation, simulation.paths.assets[0]);
      const values = simulation.memory.row();
      return {
        observe: () => false,
        finish() {
          view.look();
          expectPayoff(view, values, vanilla, discount(market, vanilla.expiry));
          return values;
        },
      };
    },
  };
}

function barrierPayoff(
  simulation: Simulation,
  market: Market,
  trade: Barrier,
  ledger: Ledger,
  monitoring: Monitoring,
  sampled: boolean,
): PathPayoff {
  const { kernel, memory, times, steps } = simulation;
  const [asset] = simulation.paths.assets;
  const [values, alive, inside, paid] = memory.rows(4);
  const onDates = monitoring.looks === "dates";
  const dated = new Map(onDates ? trade.corridors.map((corridor) => [nodeAt(times, corridor.time), corridor]) : []);
  const view = new DateView(simulation, asset);
  const watch = onDates ? undefined : new Watch(simulation, asset, monitoring, trade.corridors);
  const trigger = sampled ? new Trigger(simulation) : undefined;
  const hitsAt = times.map((time) => ledger.hit(time));
  const hitsDuring = times.map((time, step) => ledger.hit((time + (times[step - 1] ?? 0)) / 2));

  function survive(chance: Row | undefined, hit: number): void {
    if (chance === undefined) return;
    if (hit !== 0) kernel.combine(values, 1, values, hit, alive, 0);
    kernel.multiply(alive, alive, trigger ? trigger.draw(chance) : chance);
    if (hit !== 0) kernel.combine(values, 1, values, -hit, alive, 0);
  }

  /** Before the last date's own check, which is taken together with the payoff. */
  function pay(payoff: Payoff): void {
    const factor = discount(market, trade.expiry);
    expectPayoff(view, paid, payoff, factor, dated.get(steps));
    kernel.addProduct(values, trade.knock === "out" ? 1 : -1, alive, paid);
    if (trade.knock === "out" || simulation.conditions) return;
    expectPayoff(view, paid, payoff, factor);
    kernel.combine(values, 1, values, 1, paid, 0);
  }

  return {
    begin() {
      kernel.fill(values, 0);
      kernel.fill(alive, 1);
      trigger?.begin();
    },
    observe(step) {
      survive(watch?.during(step), hitsDuring[step]);
      survive(watch?.after(step), hitsAt[step]);
      const corridor = dated.get(step);
      if (corridor || step === steps) view.look();
      if (step === steps && ledger.payoff) pay(ledger.payoff);
      if (!corridor) return;
      view.survive(inside, corridor.lower, corridor.upper);
      survive(inside, hitsAt[step]);
    },
    finish() {
      kernel.combine(values, 1, values, ledger.missed, alive, 0);
      return values;
    },
  };
}

export function barrierProblem(
  market: Market,
  trade: Barrier,
  options: PathOptions,
  statistic?: Statistic,
): PathProblem {
  const { corridors, continuous, expiry, payoff } = trade;
  const ledger = ledgerOf(market, trade, statistic);
  const monitoring = monitoringOf(
    continuous,
    corridors.map(({ time }) => time),
    options,
  );
  const bridges = monitoring.looks === "bridge";
  const sampled = bridges && options.correction === "bridge-sampled";
  const [{ lower, upper, time }] = corridors;
  return {
    dates: mergeDates(expiry, monitoring.dates),
    between: bridges && ledger.timed ? "timed" : monitoring.between,
    smooth: monitoring.looks === "dates" ? "conditioned" : bridges && !sampled ? "always" : undefined,
    barriers: nearestBarrier(market.spot, corridors[0], continuous ? 0 : time),
    unbounded: payoff?.type === "call" && (trade.knock === "in" || lastOf(corridors).upper === Infinity),
    nanoseconds: bridges && Number.isFinite(upper - lower) ? 8 : undefined,
    unbarred:
      payoff && trade.knock === "in" ? vanillaProblem(market, { kind: "vanilla", ...payoff, expiry }) : undefined,
    label: monitoring.label,
    payoff: (simulation) => barrierPayoff(simulation, market, trade, ledger, monitoring, sampled),
  };
}
