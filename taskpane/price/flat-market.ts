// The market of the Price tab's own form.
import { functionNamed } from "../../functions/catalogue/index";
import type { Field } from "../../functions/catalogue/spec";
import type { Texts } from "../ui/field-text";

/** MARKET.CREATE's first arguments, in its order. */
export const MARKET_FIELDS: readonly Field[] = functionNamed("MARKET.CREATE")
  .parameters.slice(0, 5)
  .map((field) =>
    field.name === "vol"
      ? { ...field, optional: false, help: "A flat vol such as 25%, or a term structure such as 3M, 22%; 1Y, 25%." }
      : field,
  );

export const FIRST_MARKET: Texts = { spot: "100", vol: "25%", rate: "3%", dividendYield: "1%" };
