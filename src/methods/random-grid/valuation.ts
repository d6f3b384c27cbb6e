// From two-factor grids to a price, its error and its readings.
import type { Market } from "../../market/market";
import type { Jet } from "../../math/interpolation";
import { once } from "../../math/once";
import { VolcellError } from "../../text/errors";
import { LOOSENESS, type Reading, type Request, type Valuation } from "../engine";
import type { GridName } from "../fd/mesh";
import { type GridProduct, gridProblem } from "../fd/products/index";
import { LEVELS, type Refined } from "../fd/refinement";
import { FIRST_RUNG, refineTwoFactor } from "./extrapolation";
import { type Profiles, TwoFactorFamily } from "./family";
import { isSized, type Sizes } from "./layout";
import type { SchemeName } from "./schemes";
import { discreteAim } from "./targets";
import { MOST_SECONDS, READING_SECONDS, REFINING_SECONDS } from "./work";

export interface TwoFactorOptions extends Partial<Sizes> {
  readonly grid?: GridName;
  readonly scheme?: SchemeName;
}

const SLV_LOOSENESS = 10;
// Grids this quick are always solved, as the coarsest alone can agree by luck.
const FREE_SECONDS = 0.03;
// Where a price can be accurate long before its Greeks are, they take grids as costly as this, at standard accuracy.
const SHARP_SECONDS = 0.06;
const SCHEME_LABELS: Readonly<Record<SchemeName, string>> = { lod: "LOD", "hundsdorfer-verwer": "Hundsdorfer-Verwer" };

export function defaultScheme({ model }: Market): SchemeName {
  return model.kind === "slv" ? "lod" : "hundsdorfer-verwer";
}

/** Whether the least that refinement needs is within the work limit. */
export function canRefine(family: TwoFactorFamily): boolean {
  return family.seconds(LEVELS[FIRST_RUNG]) <= MOST_SECONDS;
}

/** The highest rung up to `highest` whose grid takes at most so long, or else `lowest`. */
function rungWithin(family: TwoFactorFamily, seconds: number, lowest: number, highest: number): number {
  let rung = highest;
  while (rung > lowest && family.seconds(LEVELS[rung]) > seconds) rung--;
  return rung;
}

function finite(value: number): number {
  if (Number.isFinite(value)) return value;
  throw new VolcellError(
    "market: the two-factor grid is unstable at this correlation and vol of variance; lower either, or give more timeSteps.",
  );
}

export function valueOnTwoFactors(
  market: Market,
  product: GridProduct,
  { options, accuracy, tolerance: gridTolerance }: Request<TwoFactorOptions>,
): Valuation<GridProduct> {
  const { spot, model } = market;
  const isSlv = model.kind === "slv";
  const tolerance = (price: number): number => (isSlv ? SLV_LOOSENESS : 1) * gridTolerance(price);
  const problem = gridProblem(market, product);
  const modelSizes = isSlv ? model : {};
  const hasSizes = isSized(options) || isSized(modelSizes);
  const asked = new TwoFactorFamily(market, problem, options.scheme ?? defaultScheme(market), options.grid);
  // A grid of given sizes takes its error and its bumped Greeks from the default one, refined.
  const family = once(() => (hasSizes ? new TwoFactorFamily(market, problem, defaultScheme(market)) : asked));

  const smooth = once(() => family().profiles("local-vols"));
  const priced = once(() => (isSlv && product.kind === "vanilla" ? family().profiles(discreteAim(market)) : smooth()));
  function refineTo(profiles: Profiles, wanted: (price: number) => number): Refined {
    if (!canRefine(family()))
      throw new VolcellError(
        "fixings: this trade has too many dates and states for the two-factor grid; use method=mc.",
      );
    return refineTwoFactor(
      family().scheme,
      (level) => profiles(level)(spot).value,
      wanted,
      (level) => family().seconds(level) <= REFINING_SECONDS,
      rungWithin(family(), FREE_SECONDS, FIRST_RUNG, FIRST_RUNG + 1),
    );
  }
  const refined = once(() => refineTo(priced(), tolerance));
  const sizes = once(() =>
    hasSizes ? asked.layouts[0].completed(options, modelSizes) : asked.layouts[0].size(LEVELS[refined().rung]),
  );
  const best = once(() => (hasSizes ? asked.sized(sizes())(spot) : asked.jetAt(refined().rung, priced(), spot)));
  const price = once(() => {
    const [least, most] = problem.bounds ?? [product.kind === "vanilla" ? 0 : -Infinity, Infinity];
    const taken = problem.exercise?.(0);
    return Math.min(Math.max(finite(best().value), least, taken ? taken.slope * spot + taken.cash : least), most);
  });

  const readingRung = once(() => {
    const free = rungWithin(family(), SHARP_SECONDS / LOOSENESS[accuracy], FIRST_RUNG, LEVELS.length - 1);
    const wanted = Math.max(refined().rung - 1, problem.hasSharpGreeks ? free : Math.min(free, FIRST_RUNG + 1));
    return rungWithin(family(), READING_SECONDS, 1, wanted);
  });
  const toReading = ({ value, slope, curvature }: Jet): Required<Reading> => ({
    price: finite(value),
    delta: slope,
    gamma: curvature,
  });

  return {
    price,
    error: once(() => {
      if (!hasSizes) return finite(refined().error);
      const check = refineTo(priced(), (value) => Math.max(Math.abs(price() - value), 0.1 * tolerance(value)) / 2);
      return finite(Math.abs(price() - check.price) + check.error);
    }),
    describe() {
      price();
      const { timeSteps, spaceSteps, volSteps } = sizes();
      return [
        "fd",
        `${SCHEME_LABELS[asked.scheme]} on two factors`,
        isSlv && "calibrated on the same grid",
        `${timeSteps} x ${spaceSteps} x ${volSteps} steps in time, spot and variance`,
        !hasSizes && "extrapolated",
        !hasSizes && !refined().converged && "ACCURACY NOT REACHED within the work limit",
        asked.model.outline.note(),
      ]
        .filter(Boolean)
        .join(", ");
    },
    bumps: { spot: 2e-3, vol: 2e-3, rate: 1e-4 },
    spotGreeks() {
      if (hasSizes && !isSlv) return toReading(best());
      return toReading(family().jetAt(Math.max(refined().rung, readingRung()), smooth(), spot));
    },
    reading(moved, trade) {
      const isSame = moved === market && trade === product;
      const profiles = isSame ? smooth() : family().profiles("local-vols", moved, gridProblem(moved, trade));
      return toReading(family().jetAt(readingRung(), profiles, moved.spot));
    },
    statistic(name) {
      const counted = gridProblem(market, product, name);
      const own = new TwoFactorFamily(market, counted, family().scheme);
      const { value } = own.jetAt(readingRung(), own.profiles("local-vols"), spot);
      return Math.min(Math.max(finite(value), 0), name === "knockProbability" ? 1 : Infinity);
    },
  };
}
