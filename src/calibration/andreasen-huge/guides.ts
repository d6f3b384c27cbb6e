// Steps only add value, so an expiry that runs too high where it has no quotes puts later quotes out of reach. Guides are
// faint quotes that fill those gaps from the SVI fit, which has seen all expiries at once.
import { countAtOrBelow, emptyJet } from "../../math/interpolation";
import { SviSmile } from "../../models/svi";
import { fitSvi } from "../svi/fit";
import type { Target, TargetSlice } from "../targets";

/** A guide's error counts this share of a typical quote's. */
const GUIDE_SCALE = 0.1;
/** Guides stand this many standard deviations apart, by their own vol, and half as far from any quote. */
const GUIDE_SPACING = 0.8;
const GUIDES_A_SIDE = 5;

function guidesOf({ time, targets }: TargetSlice, smile: SviSmile): Target[] {
  const jet = emptyJet();
  const deviationAt = (y: number): number => (smile.evaluate(y, jet), Math.sqrt(jet.value));
  const ys = targets.map(({ y }) => y);
  const places = [0];
  for (const sign of [-1, 1])
    for (let i = 0, y = 0; i < GUIDES_A_SIDE; i++) places.push((y += sign * GUIDE_SPACING * deviationAt(y)));
  return places.flatMap((y): Target[] => {
    const above = countAtOrBelow(ys, y);
    const nearest = targets[above > 0 && !(ys[above] - y < y - ys[above - 1]) ? above - 1 : above];
    const distance = Math.abs(y - nearest.y) / deviationAt(y);
    if (distance < GUIDE_SPACING / 2) return [];
    // Near a quote, the guide takes on SVI's error there, so that the smile has no step.
    const ratio = (nearest.vol * Math.sqrt(time)) / deviationAt(nearest.y);
    const deviation = deviationAt(y) * ratio ** Math.exp(-0.5 * distance ** 2);
    return [{ y, vol: deviation / Math.sqrt(time), scale: GUIDE_SCALE }];
  });
}

export function withGuides(slices: readonly TargetSlice[]): TargetSlice[] {
  return fitSvi(slices).map((fitted, i) => ({
    time: slices[i].time,
    targets: [...slices[i].targets, ...guidesOf(slices[i], new SviSmile(fitted))].sort((a, b) => a.y - b.y),
  }));
}
