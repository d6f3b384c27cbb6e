import { evaluateFormula } from "../../functions/formula";
import { type PeerCase, runPeer } from "../peer";
import type { BenchRow, Suite } from "../suite";
import { formulaMs } from "../timing";

// By the reflection formula, and by QuantLib's high-precision integral equation.
const BARRIER_PRICE = 2.1335074;
export const PUT_PRICE = 4.4866744;

export const barriersAmericansSuite: Suite = {
  name: "barriers-americans",
  run() {
    const ranges = {
      equity: evaluateFormula("MARKET.CREATE(100, 0.25, 0.05, 0.02)"),
      stock: evaluateFormula("MARKET.CREATE(36, 0.2, 0.06)"),
    };
    function row(work: string, formula: string, exact: number, peer?: PeerCase, bar?: number): BenchRow {
      const miss = (value: number): string => Math.abs(value - exact).toExponential(1);
      const note = `off by ${miss(Number(evaluateFormula(formula, { ranges })))}${peer ? `, the peer by ${miss(peer.value)}` : ""}`;
      return { work, ms: formulaMs(formula, ranges), peerMs: peer?.ms, bar, note };
    }
    const { barrier, grid, integral } = runPeer("barriers-americans");
    const put = (name: string, settings: string): string => `AMERICAN.${name}(stock, "put", 40, 1, , , "${settings}")`;
    return [
      row(
        "Up-and-out call on the grid",
        'BARRIER.FD(equity, "call", 100, 1, "up-out", 130)',
        BARRIER_PRICE,
        barrier,
        100,
      ),
      row("American put on the grid, precise", put("FD", "accuracy=precise"), PUT_PRICE, grid, 100),
      row("The same by auto", put("PRICE", "accuracy=precise"), PUT_PRICE, integral, 1),
      ...["psor", "policy", "penalty", "body-fitted"].map((solver) =>
        row(`The same by ${solver}`, put("FD", `accuracy=precise; solver=${solver}`), PUT_PRICE, grid),
      ),
      row("The same on a binomial tree", put("PRICE", "accuracy=precise; method=tree"), PUT_PRICE, grid),
    ];
  },
};
