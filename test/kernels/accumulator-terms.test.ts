// The grid against the term sheet itself, written again here and run over simulated paths.
import { expectWithin, row } from "../support/formulas";
import { seededNormals } from "../support/seeded";

const [SPOT, VOL, RATE, YIELD, FIXINGS, PERIOD, YEARS] = [100, 0.35, 0.08, 0.01, 12, 5, 0.5];

function simulate({
  side = 1,
  gearing = 2,
  lag = 0,
  knockOutLag = lag,
  periodEnd = false,
  onKnockOut = false,
  guaranteed = 0,
  cap = Infinity,
}) {
  const [strike, knockOut, dt, paths, normal] = [
    100 - 4 * side,
    100 + 12 * side,
    YEARS / FIXINGS,
    200_000,
    seededNormals(7),
  ];
  const sums = [0, 0, 0, 0].map(() => [0, 0]);
  for (let path = 0; path < paths; path++) {
    let [spot, held, total, value, knocked, life] = [SPOT, 0, 0, 0, 0, YEARS];
    for (let i = 1; i <= FIXINGS; i++) {
      spot *= Math.exp((RATE - YIELD - VOL ** 2 / 2) * dt + VOL * Math.sqrt(dt) * normal());
      knocked = Number(side * (spot - knockOut) >= 0);
      const due = knocked
        ? i <= guaranteed
          ? guaranteed - i + 1
          : Number(onKnockOut)
        : side * (spot - strike) <= 0
          ? gearing
          : 1;
      held += Math.min(due, cap - total);
      total += Math.min(due, cap - total);
      const ends = knocked || total >= cap;
      const last = Math.min(Math.ceil(i / PERIOD) * PERIOD, FIXINGS);
      if (!ends && i < last) continue;
      const delivery = ends && !periodEnd ? i * dt + knockOutLag / 252 : last * dt + lag / 252;
      value +=
        side * held * Math.exp(-RATE * delivery) * (spot * Math.exp((RATE - YIELD) * (delivery - i * dt)) - strike);
      held = 0;
      if (!ends) continue;
      life = i * dt;
      break;
    }
    [value, knocked, life, total].forEach((x, k) => ((sums[k][0] += x / paths), (sums[k][1] += (x * x) / paths)));
  }
  return sums.map(([mean, square]) => ({ mean, error: Math.sqrt((square - mean * mean) / paths) }));
}

test.each([
  ["lag=40; knockOutLag=120; accrueOnKnockOut=true", { lag: 40, knockOutLag: 120, onKnockOut: true }],
  ["lag=60; settleAt=period-end; guaranteed=6", { side: -1, lag: 60, periodEnd: true, guaranteed: 6 }],
  ["maxShares=13.5; guaranteed=10; knockOutLag=90", { cap: 13.5, guaranteed: 10, knockOutLag: 90 }],
  ["maxShares=7.2; settleAt=period-end", { side: -1, gearing: 0.4, cap: 7.2, periodEnd: true }],
])("%s", (terms, sheet: any) => {
  const { side = 1, gearing = 2 } = sheet;
  const measures = row(
    `${side === 1 ? "AC" : "DE"}CUMULATOR.FD(MARKET.CREATE(${SPOT}, ${VOL}, ${RATE}, ${YIELD}), ${100 - 4 * side}, ${100 + 12 * side}, ${YEARS}, 1, ${gearing},
      "fixings=${FIXINGS}; period=${PERIOD}; ${terms}", "price, knockProbability, expectedLife, expectedShares")`,
  );
  simulate(sheet).forEach(({ mean, error }, i) => expectWithin(measures[i], mean, 3.5 * error));
});
