import type { ReactElement } from "react";
import { missesAccuracy } from "../../functions/catalogue/measures";
import { Hint, Notice } from "./layout";

/** How a price was reached: small print, unless it warns. */
export function MethodLine({ method }: { method: string }): ReactElement {
  return missesAccuracy(method) ? <Notice intent="warning">{method}</Notice> : <Hint>{method}</Hint>;
}
