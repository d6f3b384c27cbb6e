// Strikes from deltas, and smiles from ATM vols, risk reversals and butterflies, as in Clark, Foreign Exchange Option
// Pricing (2011), chapter 3.
import { blackPrice } from "../math/black";
import { interpolate } from "../math/interpolation";
import { logNormalCdf, normalCdf } from "../math/normal";
import { findRoot } from "../math/roots";

export interface DeltaRule {
  readonly forward: number;
  /** The root of the time to expiry. */
  readonly root: number;
  /** The foreign discount factor for a spot delta; 1 for a forward delta. */
  readonly scale: number;
  /** Whether the premium, paid in the foreign currency, comes off the delta. */
  readonly isAdjusted: boolean;
}

export interface SmilePoint {
  readonly strike: number;
  readonly vol: number;
}

export interface Wings {
  readonly delta: number;
  /** The call's vol less the put's. */
  readonly riskReversal: number;
  readonly butterfly: number;
}

/** In standard deviations: no quoted delta lies further out. */
const FARTHEST = 12;
const MAX_ROUNDS = 100;

/** `sign` is 1 for a call and -1 for a put; `delta` is unsigned. NaN where no strike has that delta. */
export function strikeOfDelta(
  { forward, root, scale, isAdjusted }: DeltaRule,
  sign: number,
  delta: number,
  vol: number,
): number {
  const deviation = vol * root;
  if (!(deviation > 1e-8 && deviation < 10)) return NaN;
  // z is -d2, so the strike rises with it.
  const logStrike = (z: number): number => deviation * (z - deviation / 2);
  const logDelta = (z: number): number =>
    isAdjusted ? logStrike(z) + logNormalCdf(-sign * z) : logNormalCdf(sign * (deviation - z));
  const miss = (z: number): number => logDelta(z) - Math.log(delta / scale);
  const rise = (z: number): number => logDelta(z + 1e-5) - logDelta(z - 1e-5);
  const high = FARTHEST + deviation;
  // An adjusted call's delta rises and then falls: the market takes the strike past the peak.
  const low = isAdjusted && sign > 0 ? findRoot(rise, -FARTHEST, high, 1e-8) : -FARTHEST;
  return miss(low) * miss(high) < 0 ? forward * Math.exp(logStrike(findRoot(miss, low, high, 1e-13))) : NaN;
}

/** Where a call's delta and a put's cancel. */
export function deltaNeutralStrike({ forward, root, isAdjusted }: DeltaRule, vol: number): number {
  return forward * Math.exp((isAdjusted ? -0.5 : 0.5) * (vol * root) ** 2);
}

/** The put and the call of each pair of wings, where the butterflies are the smile's own. */
export function smileWings(rule: DeltaRule, atm: SmilePoint, wings: readonly Wings[]): SmilePoint[][] {
  return wings.map(({ delta, riskReversal, butterfly }) =>
    [-1, 1].map((sign) => {
      const vol = atm.vol + butterfly + (sign * riskReversal) / 2;
      return { strike: strikeOfDelta(rule, sign, delta, vol), vol };
    }),
  );
}

/**
 * A broker's butterfly prices a strangle with both strikes and both prices at the one vol, ATM + butterfly. The smile's
 * butterflies are those with which the smile, a polynomial of the log vol in delta, gives each such strangle that price.
 * Undefined where there are none.
 */
export function brokerWings(rule: DeltaRule, atm: SmilePoint, quoted: readonly Wings[]): SmilePoint[][] | undefined {
  const { forward, root } = rule;
  const place = (strike: number): number => normalCdf(Math.log(strike / forward) / (atm.vol * root));
  const strangles = quoted.map(({ delta, butterfly }) => {
    const vol = atm.vol + butterfly;
    const [put, call] = [-1, 1].map((sign) => strikeOfDelta(rule, sign, delta, vol));
    const price = (volAt: (strike: number) => number): number =>
      blackPrice(-1, forward, put, volAt(put) * root) + blackPrice(1, forward, call, volAt(call) * root);
    return { price, target: price(() => vol), vega: (price(() => 1.001 * vol) - price(() => vol)) / (0.001 * vol) };
  });
  let wings = quoted;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const found = smileWings(rule, atm, wings);
    const points = [atm, ...found.flat()].sort((a, b) => a.strike - b.strike);
    const [places, logVols] = [points.map(({ strike }) => place(strike)), points.map(({ vol }) => Math.log(vol))];
    const smile = (strike: number): number => Math.exp(interpolate(places, logVols, place(strike), 5).value);
    const misses = strangles.map(({ price, target, vega }) => (target - price(smile)) / vega);
    if (!points.every(({ strike }) => strike > 0) || misses.some(Number.isNaN)) return undefined;
    if (misses.every((miss) => Math.abs(miss) < 1e-10)) return found;
    wings = wings.map((wing, i) => ({ ...wing, butterfly: wing.butterfly + 0.7 * misses[i] }));
  }
  return undefined;
}
