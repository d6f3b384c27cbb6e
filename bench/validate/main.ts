// Prices seeded trades by two methods each, and reports how often the accuracy promise and the error estimate hold.
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { formatValue } from "../../cli/format";
import { createNodePool } from "../../cli/node-pool";
import { median } from "../../src/math/lists";
import { ACCURACIES } from "../../src/methods/engine";
import { refuse } from "../../src/text/errors";
import type { Cell } from "../../src/text/values";
import { checkTrade, GREEKS, type Verdict } from "./check";
import { STUDIES } from "./studies";
import type { Study } from "./study";

const BARS = { accuracy: 0.99, error: 0.95, coarse: 0.95, delta: 0.99, gamma: 0.99, vega: 0.99 };
type Check = keyof typeof BARS;

interface Judged extends Verdict {
  readonly study: Study;
}

function applies(check: Check, { study }: Judged): boolean {
  return check === "coarse"
    ? study.coarse === true
    : check === "accuracy" || check === "error" || study.greeks === true;
}

function shareHolding(check: Check, verdicts: readonly Judged[]): number | undefined {
  const tried = verdicts.filter((verdict) => !verdict.skipped && applies(check, verdict));
  return tried.length ? tried.filter(({ misses }) => !(check in misses)).length / tried.length : undefined;
}

function summary(name: string, verdicts: readonly Judged[]): Cell[] {
  const percent = (check: Check): string => {
    const share = shareHolding(check, verdicts);
    return share === undefined ? "" : `${(100 * share).toFixed(1)}%`;
  };
  const middle = (part: "looseness" | "coarseRatio"): string => {
    const values = verdicts.flatMap((verdict) => verdict[part] ?? []);
    return values.length ? median(values).toFixed(2) : "";
  };
  const count = verdicts.filter(({ skipped }) => !skipped).length;
  return [
    name,
    count,
    percent("accuracy"),
    percent("error"),
    middle("looseness"),
    ...GREEKS.map(percent),
    percent("coarse"),
    middle("coarseRatio"),
  ];
}

async function main(): Promise<void> {
  const { values } = parseArgs({
    options: {
      only: { type: "string", default: "" },
      seed: { type: "string", default: "1" },
      share: { type: "string", default: "1" },
      accuracy: { type: "string", default: "standard" },
      misses: { type: "boolean" },
    },
  });
  const accuracy =
    ACCURACIES.find((name) => name === values.accuracy) ??
    refuse("--accuracy", values.accuracy, `use one of ${ACCURACIES.join(", ")}`);
  const pool = createNodePool({ cacheCharacters: 0 });
  const [rows, all]: [Cell[][], Judged[]] = [[], []];
  for (const [index, study] of STUDIES.entries()) {
    if (!new RegExp(values.only, "i").test(study.name)) continue;
    const seeds = Array.from(
      { length: Math.ceil(study.count * Number(values.share)) },
      (_, i) => 1_000_000 * Number(values.seed) + 10_000 * index + i,
    ).values();
    const [verdicts, start]: [Judged[], number] = [[], performance.now()];
    const work = async (): Promise<void> => {
      for (const seed of seeds) verdicts.push({ ...(await checkTrade(pool, study, seed, accuracy)), study });
    };
    await Promise.all(Array.from({ length: availableParallelism() }, work));
    console.error(`${study.name}: ${((performance.now() - start) / 1000).toFixed(0)} s`);
    for (const { formula, misses, skipped } of values.misses ? verdicts : []) {
      const lines = Object.entries(skipped ? { skipped } : misses).map(([check, text]) => `  ${check}: ${text}`);
      if (lines.length) console.log([formula, ...lines].join("\n"));
    }
    rows.push(summary(study.name, verdicts));
    all.push(...verdicts);
  }
  pool.close();
  const header = [
    "",
    "trades",
    "accuracy",
    "within 2 errors",
    "error / tolerance",
    ...GREEKS,
    "coarse: within 2 errors",
    "error / true",
  ];
  console.log(formatValue([header, ...rows, summary("All", all)]));
  const missed = (Object.keys(BARS) as Check[]).filter((check) => (shareHolding(check, all) ?? 1) < BARS[check]);
  if (missed.length) console.log(`Under the bar: ${missed.join(", ")}`);
  process.exitCode = missed.length ? 1 : 0;
}

void main();
