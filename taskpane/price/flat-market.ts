// The market of the Price tab's own form.
import { findFunction } from "../../functions/catalogue/index";
import type { Field } from "../../functions/catalogue/spec";
import type { Texts } from "../ui/field-text";

/** MARKET.CREATE's first arguments, in its order. */
export const MARKET_FIELDS: readonly Field[] = findFunction("MARKET.CREATE")?.parameters.slice(0, 5) ?? [];

export const FIRST_MARKET: Texts = { spot: "100", vol: "25%", rate: "3%", dividendYield: "1%" };
