import { isMarketText } from "../../src/market/text";
import { VolcellError } from "../../src/text/errors";
import type { ChosenMarket } from "../pane-context";
import type { Place, Workbook } from "../workbook";
import { addressOf } from "./address";
import { areaAt, offset } from "./areas";

export async function readMarketCell(workbook: Workbook, where: Place): Promise<ChosenMarket> {
  const place = offset(where, 0, 0);
  const [[text]] = (await workbook.read(areaAt(place))).values;
  if (isMarketText(text)) return { text, place };
  throw new VolcellError(`${addressOf(place)} holds no market. Select a cell with the text that MARKET.CREATE gives.`);
}

/** The readable start of a market's text. */
export function marketLabelOf(text: string): string {
  return text.split("|", 1)[0].trim().slice(0, 200);
}
