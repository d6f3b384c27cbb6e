// Works out the arguments of the pricing call in a cell, as the host would pass them.
import type { AstExpression, CallExpression } from "@borgar/fx";
import { findFunction, PRICERS } from "../../functions/catalogue/index";
import type { PricerSpec } from "../../functions/catalogue/pricers";
import type { Value } from "../../functions/cells/table";
import { parseFormula } from "../../functions/formula";
import { VolcellError } from "../../src/text/errors";
import type { Table } from "../../src/text/values";
import type { Area, Place, Workbook } from "../workbook";
import { addressOf, parseArea } from "./address";
import { areaAt } from "./areas";
import { type Call, cannotFollow, evaluateAll, nodesOf, referencesIn } from "./evaluate";

/** More than any one request to Excel on the web may carry. */
const MOST_CELLS_READ = 500_000;

export interface PricingFormula {
  readonly place: Place;
  readonly pricer: PricerSpec;
  readonly call: CallExpression;
}

export interface PricingCell {
  readonly place: Place;
  readonly pricer: PricerSpec;
  readonly args: readonly Value[];
  /** The cell that the market argument names, if it names just one. */
  readonly marketPlace?: Place;
}

/** The outermost call to a pricer in the cell, if it has one. */
export async function findPricingFormula(workbook: Workbook, place: Place): Promise<PricingFormula | undefined> {
  const [[formula]] = (await workbook.read(areaAt(place))).formulas;
  let nodes: AstExpression[];
  try {
    nodes = formula ? nodesOf(parseFormula(formula)) : [];
  } catch {
    return undefined;
  }
  for (const call of nodes) {
    if (call.type !== "CallExpression" || call.callee.type !== "Identifier") continue;
    const spec = findFunction(call.callee.name);
    const pricer = PRICERS.find((known) => known === spec);
    if (pricer) return { place, pricer, call };
  }
  return undefined;
}

export async function readValues(workbook: Workbook, area: Area): Promise<Table> {
  if (area.rows * area.columns > MOST_CELLS_READ)
    throw new VolcellError(`${addressOf(area)} is too large: the pane reads at most ${MOST_CELLS_READ} cells.`);
  return (await workbook.read(area)).values;
}

export async function resolveArguments(
  workbook: Workbook,
  { place, pricer, call }: PricingFormula,
  run: Call,
): Promise<PricingCell> {
  if (nodesOf(call).some((node) => node.type === "UnaryExpression" && node.operator === "#"))
    cannotFollow("a # reference");
  const areas = new Map<string, Area>();
  const ranges: Record<string, Value> = {};
  await Promise.all(
    referencesIn(call).map(async (reference) => {
      const area = parseArea(reference, place.sheet) ?? (await workbook.findName(reference)) ?? cannotFollow(reference);
      areas.set(reference, area);
      // That range holds the workbook's defaults, which every job of the pane carries anyway.
      ranges[reference] = reference === workbook.dialect.settingsName ? null : await readValues(workbook, area);
    }),
  );

  const [market] = call.arguments;
  const marketArea = market?.type === "ReferenceIdentifier" ? areas.get(market.value) : undefined;
  const marketPlace = marketArea?.rows === 1 && marketArea.columns === 1 ? marketArea : undefined;
  return { place, pricer, args: await evaluateAll(call.arguments, ranges, run), marketPlace };
}
