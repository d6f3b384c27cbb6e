// One fixing of an accumulator, forwards (Le Floc'h, listing 1): it knocks, accrues plain shares or accrues geared ones.
// `accrued` and `rooms` are those of a trade that is still alive.
import { add, div, ifLess, LANE_BYTES, Lanes, larger, mul, smaller, splat, splatAt, sub } from "../lanes/simd";
import { size } from "./block";
import { TINY } from "./elementary";

/** The doubles of a fixing's `terms`, in order. Lines are one delivered share's worth, against the spot. */
const enum Term {
  Side,
  KnockedShares,
  PlainShares,
  GearedShares,
  SameShares,
  EarlySlope,
  EarlyCash,
  PeriodSlope,
  PeriodCash,
  /** 0 at a period's end, else 1. */
  Kept,
  KnockedWorth,
  FilledWorth,
}

// @inline
function term(terms: usize, which: Term): Lanes {
  return splatAt(terms, <usize>which);
}

// @inline
function worth(terms: usize, slope: Term, chance: Lanes, mass: Lanes): Lanes {
  return add(mul(term(terms, slope), mass), mul(term(terms, slope + 1), chance));
}

/** What an outcome that does not knock pays now: `fills` is 1 where it reaches the cap, else 0. */
// @inline
function paid(terms: usize, held: Lanes, fills: Lanes, chance: Lanes, mass: Lanes): Lanes {
  const early = add(mul(held, worth(terms, Term.EarlySlope, chance, mass)), mul(chance, term(terms, Term.FilledWorth)));
  return ifLess(splat(0), fills, early, mul(held, worth(terms, Term.PeriodSlope, chance, mass)));
}

/** At a known spot. It knocks where `watched` is at or past `knockOut`. */
export function takeFixing(
  values: usize,
  alive: usize,
  accrued: usize,
  rooms: usize,
  spots: usize,
  strike: f64,
  watched: usize,
  knockOut: f64,
  terms: usize,
): void {
  const zero = splat(0);
  const side = term(terms, Term.Side);
  const knockedShares = term(terms, Term.KnockedShares);
  const plainShares = term(terms, Term.PlainShares);
  const gearedShares = term(terms, Term.GearedShares);
  const sameShares = term(terms, Term.SameShares);
  const sells = load<f64>(terms + 8 * <usize>Term.Side) < 0;
  const aboveStrike = sells ? gearedShares : plainShares;
  const belowStrike = sells ? plainShares : gearedShares;
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES) {
    const spot = load<Lanes>(spots + i);
    const past = mul(side, sub(load<Lanes>(watched + i), splat(knockOut)));
    const room = load<Lanes>(rooms + i);
    const added = smaller(
      ifLess(past, zero, ifLess(splat(strike), spot, aboveStrike, belowStrike), knockedShares),
      room,
    );
    const held = add(load<Lanes>(accrued + i), added);
    const left = ifLess(past, zero, sub(room, added), zero);
    const ending = ifLess(past, zero, term(terms, Term.FilledWorth), term(terms, Term.KnockedWorth));
    const early = add(mul(held, worth(terms, Term.EarlySlope, splat(1), spot)), ending);
    const pays = ifLess(sameShares, left, mul(held, worth(terms, Term.PeriodSlope, splat(1), spot)), early);
    const weight = load<Lanes>(alive + i);
    store<Lanes>(values + i, add(load<Lanes>(values + i), mul(weight, pays)));
    store<Lanes>(alive + i, ifLess(sameShares, left, weight, zero));
    store<Lanes>(accrued + i, mul(held, term(terms, Term.Kept)));
    store<Lanes>(rooms + i, left);
  }
}

/**
 * At a spot that is known only in law. The chances and the masses, E[spot; outcome], are for the spot above the
 * knock-out and above the strike; `spots` is its mean. The shares that go on to the next fixing are their mean.
 */
export function takeFixingInLaw(
  values: usize,
  alive: usize,
  accrued: usize,
  rooms: usize,
  spots: usize,
  knockChances: usize,
  knockMasses: usize,
  strikeChances: usize,
  strikeMasses: usize,
  terms: usize,
): void {
  const one = splat(1);
  const sells = load<f64>(terms + 8 * <usize>Term.Side) < 0;
  for (let i: usize = 0, end = size; i < end; i += LANE_BYTES) {
    const spot = load<Lanes>(spots + i);
    let knocks = load<Lanes>(knockChances + i);
    let knockMass = load<Lanes>(knockMasses + i);
    let gains = load<Lanes>(strikeChances + i);
    let gainMass = load<Lanes>(strikeMasses + i);
    if (sells) {
      knocks = sub(one, knocks);
      knockMass = sub(spot, knockMass);
      gains = sub(one, gains);
      gainMass = sub(spot, gainMass);
    }
    const held = load<Lanes>(accrued + i);
    const room = load<Lanes>(rooms + i);
    const plain = larger(sub(gains, knocks), splat(0));
    const geared = sub(one, gains);
    const plainShares = smaller(term(terms, Term.PlainShares), room);
    const gearedShares = smaller(term(terms, Term.GearedShares), room);
    const plainFills = ifLess(term(terms, Term.SameShares), sub(room, plainShares), splat(0), one);
    const gearedFills = ifLess(term(terms, Term.SameShares), sub(room, gearedShares), splat(0), one);

    const knockedShares = add(held, smaller(term(terms, Term.KnockedShares), room));
    let pays = mul(knockedShares, worth(terms, Term.EarlySlope, knocks, knockMass));
    pays = add(pays, mul(knocks, term(terms, Term.KnockedWorth)));
    pays = add(pays, paid(terms, add(held, plainShares), plainFills, plain, sub(gainMass, knockMass)));
    pays = add(pays, paid(terms, add(held, gearedShares), gearedFills, geared, sub(spot, gainMass)));
    const weight = load<Lanes>(alive + i);
    store<Lanes>(values + i, add(load<Lanes>(values + i), mul(weight, pays)));

    const plainLives = mul(plain, sub(one, plainFills));
    const gearedLives = mul(geared, sub(one, gearedFills));
    const lives = add(plainLives, gearedLives);
    const added = div(add(mul(plainLives, plainShares), mul(gearedLives, gearedShares)), larger(lives, splat(TINY)));
    const left = mul(weight, lives);
    store<Lanes>(alive + i, ifLess(left, splat(1e-30), splat(0), left));
    store<Lanes>(accrued + i, mul(add(held, added), term(terms, Term.Kept)));
    store<Lanes>(rooms + i, sub(room, added));
  }
}
