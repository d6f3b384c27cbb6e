import { type Carry, discount } from "../../../market/carry";
import type { Compound } from "../../../products/compound";
import { payoffSign } from "../../../products/vanilla";
import { addJets, cashOf, constantJet, NOTHING, payoffPieces, type QuadProblem, type Value } from "../problem";

export function compoundProblem(carry: Carry, { stages }: Compound): QuadProblem {
  const [today, later] = [stages.filter(({ time }) => time === 0), stages.filter(({ time }) => time > 0)];
  return {
    times: later.map(({ time }) => time),
    layerCount: 1,
    observe(index, holding) {
      const stage = later[index];
      const factor = discount(carry, stage.time);
      if (index === later.length - 1) return { layers: [payoffPieces(stage, factor)] };
      const [sign, strike] = [payoffSign(stage.type), factor * stage.strike];
      const exercised: Value = { slope: 0, cash: -sign * strike, held: [[0, sign]] };
      const [above, below] = sign === 1 ? [exercised, NOTHING] : [NOTHING, exercised];
      return { layers: [holding.compare(0, cashOf(strike), above, below)] };
    },
    result: (layer) =>
      today.reduceRight((underlying, { type, strike }) => {
        const exercised = addJets(constantJet(-payoffSign(type) * strike), underlying, payoffSign(type));
        return exercised.price > 0 ? exercised : constantJet(0);
      }, layer(0)),
  };
}
