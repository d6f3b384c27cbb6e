// An accumulator's fixing, on folded layers. See src/products/accumulator-outcomes.ts for A and P.
import { add, LANE_BYTES, Lanes, mul, splat, splatAt, sub } from "../lanes/simd";
import { LIFT, size } from "./operator";

// Each outcome's terms: the shares added, the ending, and the slope and cash of a delivered share.
const OUTCOME: usize = 4 * 8;

// @inline
function shareAfter(terms: usize, layer: usize, i: usize, spot: Lanes): Lanes {
  return layer ? load<Lanes>(layer + i) : add(mul(splatAt(terms, 2), spot), splatAt(terms, 3));
}

// @inline
function toComeAfter(terms: usize, layer: usize, i: usize, share: Lanes): Lanes {
  return add(layer ? load<Lanes>(layer + i) : splatAt(terms, 1), mul(splatAt(terms, 0), share));
}

/**
 * Writes A at `target`, and P after it. `regions` holds each node's spot, its share of being alive, and that of being
 * alive and geared. `terms` holds the knocked, the geared and the plain outcome; a layer's address is 0 where they
 * take its place.
 */
export function accrue(
  target: usize,
  regions: usize,
  terms: usize,
  gearedA: usize,
  gearedP: usize,
  plainA: usize,
  plainP: usize,
): void {
  const bytes = size;
  const geared = terms + OUTCOME;
  const plain = geared + OUTCOME;
  const one = splat(1);
  for (let outcome = terms; outcome <= plain; outcome += OUTCOME) store<f64>(outcome, load<f64>(outcome, 8) + LIFT, 8);
  for (let i: usize = 0; i < bytes; i += LANE_BYTES) {
    const spot = load<Lanes>(regions + i);
    const alive = load<Lanes>(regions + bytes + i);
    const ifGeared = load<Lanes>(regions + 2 * bytes + i);
    const ifKnocked = sub(one, alive);
    const ifPlain = sub(alive, ifGeared);
    const knockedShare = shareAfter(terms, 0, i, spot);
    const gearedShare = shareAfter(geared, gearedP, i, spot);
    const plainShare = shareAfter(plain, plainP, i, spot);
    const lives = add(
      mul(ifGeared, toComeAfter(geared, gearedA, i, gearedShare)),
      mul(ifPlain, toComeAfter(plain, plainA, i, plainShare)),
    );
    store<Lanes>(target + i, add(lives, mul(ifKnocked, toComeAfter(terms, 0, i, knockedShare))));
    store<Lanes>(
      target + bytes + i,
      add(add(mul(ifGeared, gearedShare), mul(ifPlain, plainShare)), mul(ifKnocked, knockedShare)),
    );
  }
}
