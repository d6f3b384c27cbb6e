// Runs native QuantLib through its Python bindings. Each script in peer/ prints its cases as JSON.
import { spawnSync } from "node:child_process";
import path from "node:path";
import { once } from "../src/math/once";

export interface PeerCase {
  /** The median time of one run. */
  readonly ms: number;
  readonly value: number;
}

// Debian's bindings belong to its own python3, which may not be the first on the PATH.
const PYTHONS = [process.env.QUANTLIB_PYTHON, "/usr/bin/python3", "python3", "python"];

export const INSTALL_PEER =
  "QuantLib was not found, so Volcell is timed alone. Install it with `apt-get install quantlib-python`, or `pip install QuantLib`.";

export const findPeer = once(() => {
  for (const python of PYTHONS.filter((name) => name !== undefined)) {
    const { status, stdout } = spawnSync(python, ["-c", "import QuantLib; print(QuantLib.__version__)"], {
      encoding: "utf8",
    });
    if (status === 0) return { python, version: stdout.trim() };
  }
  return undefined;
});

/** Empty where QuantLib is missing. */
export function runPeer(script: string): Readonly<Record<string, PeerCase | undefined>> {
  const peer = findPeer();
  if (!peer) return {};
  const { status, stdout, stderr } = spawnSync(peer.python, ["-B", path.join("bench", "peer", `${script}.py`)], {
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`${script}.py failed:\n${stderr}`);
  return JSON.parse(stdout) as Record<string, PeerCase>;
}

/** QuantLib's TR-BDF2 solve of a plain vanilla on 500 x 1,080. */
export function yardstickMs(): number | undefined {
  return runPeer("yardstick").vanilla?.ms;
}
