// Times Volcell beside native QuantLib. Arguments name the suites to run; with none, all run.
import os from "node:os";
import { formatValue } from "../cli/format";
import { findPeer, INSTALL_PEER } from "./peer";
import type { BenchRow } from "./suite";
import { SUITES } from "./suites/index";

function cells({ work, ms, peerMs, bar, note = "" }: BenchRow): (string | number)[] {
  if (peerMs === undefined) return [work, ms, "", "", "", note];
  const verdict = bar === undefined ? "" : `${bar} ${peerMs / ms >= bar ? "held" : "MISSED"}`;
  return [work, ms, peerMs, peerMs / ms, verdict, note];
}

async function main(names: readonly string[]): Promise<void> {
  const unknown = names.find((name) => !SUITES.some((suite) => suite.name === name));
  if (unknown)
    throw new Error(`No suite is called ${unknown}. There are: ${SUITES.map(({ name }) => name).join(", ")}.`);
  const peer = findPeer();
  console.log(`${os.cpus()[0].model}, ${os.availableParallelism()} cores, Node ${process.version}`);
  console.log(peer ? `QuantLib ${peer.version}` : INSTALL_PEER);
  for (const suite of SUITES.filter(({ name }) => names.length === 0 || names.includes(name))) {
    const rows = (await suite.run()).map(cells);
    console.log(`\n${formatValue([[suite.name, "ms", "peer ms", "ratio", "bar", ""], ...rows], 3)}`);
  }
}

main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
