import { readTableFile } from "../../cli/table-file";
import type { Value } from "../../functions/cells/table";
import { evaluateFormula } from "../../functions/formula";
import { useKernelBuild } from "../../src/kernels/load";
import { yardstickMs } from "../peer";
import type { BenchRow, Suite } from "../suite";
import { formulaMs } from "../timing";

export const SLICES =
  "{0.1,0.00421401,0.03072891,-0.4142592,0.06857813,0.15067135;0.25,0.01096063,0.05152922,-0.4142592,0.1063701,0.2337032;" +
  "0.5,0.02235319,0.07515615,-0.4142592,0.14873486,0.32678179;1,0.04645941,0.10911378,-0.4142592,0.21292753,0.46781796}";

export const accumulatorSuite: Suite = {
  name: "accumulator",
  async run() {
    const quotes = await readTableFile("examples/sx5e-2010-03-01.csv");
    const created = (formula: string): Value => evaluateFormula(formula, { ranges: { quotes } });
    const skewed = created(`MODEL.SVI(MARKET.CREATE(100, , 0.04, 0.019, DATE(2010,3,1)), ${SLICES})`);
    const time = (rest: string, market: Value = skewed): number =>
      formulaMs(`ACCUMULATOR.PRICE(market, "88%", "105%", "1Y", 600, 2, , ${rest})`, { market });
    const sized = '"price", "spaceSteps=500; timeSteps=1080"';
    const peerMs = yardstickMs();
    const [simdMs, standardMs, allMs] = [time(sized), time('"price, error"'), time('"all"')];
    useKernelBuild("scalar");
    const scalarMs = time(sized);
    useKernelBuild("simd");
    const perStep = (ms: number): string => `${((1e6 * ms) / (500 * 1080)).toFixed(1)} ns a node-step`;
    const onSx5e = (name: string, terms: string): BenchRow[] => {
      const market = created(`MARKET.CREATE(2772.7, quotes, 0.01, 0, DATE(2010,3,1), ${terms})`);
      return [
        { work: `On SX5E ${name}: price and error`, ms: time('"price, error"', market), peerMs },
        { work: "All its measures", ms: time('"all"', market), peerMs },
      ];
    };
    return [
      { work: "Daily local-vol accumulator on 500 x 1,080", ms: simdMs, peerMs, bar: 5, note: perStep(simdMs) },
      { work: "The same without SIMD", ms: scalarMs, peerMs, note: perStep(scalarMs) },
      { work: "At standard accuracy, with its error", ms: standardMs, peerMs, bar: 10 },
      { work: "All its measures", ms: allMs, peerMs, bar: 3 },
      ...onSx5e("with cash dividends", "{0.2,25;0.7,25;1.2,25}"),
      ...onSx5e("by Andreasen-Huge", ', "fit=andreasen-huge"'),
    ];
  },
};
