import { useEffect, useRef } from "react";
import { usePane } from "../pane-context";
import { findPricingFormula, type PricingFormula } from "./pricing-cell";

/** Long enough that holding an arrow key down reads no cell on the way. */
const SETTLE_MS = 150;

/** While `active`, calls back each time a pricing cell comes to be selected. */
export function usePricingCell(active: boolean, onSelect: (formula: PricingFormula) => void): void {
  const { workbook } = usePane();
  const listener = useRef(onSelect);
  listener.current = onSelect;
  // Coming back to the tab with the same cell selected must not undo what was typed since.
  const lastSeen = useRef<string>(undefined);

  useEffect(() => {
    if (!active) return;
    let timer: ReturnType<typeof setTimeout>;
    let latest = 0;

    async function look(): Promise<void> {
      const turn = ++latest;
      const { sheet, row, column } = await workbook.selection();
      const formula = await findPricingFormula(workbook, { sheet, row, column });
      const seen = formula && JSON.stringify([formula.place, formula.call]);
      if (turn !== latest || seen === lastSeen.current) return;
      lastSeen.current = seen;
      if (formula) listener.current(formula);
    }

    function lookSoon(): void {
      clearTimeout(timer);
      // Excel refuses to say while a cell is being edited or a chart is selected: there is then nothing to show.
      timer = setTimeout(() => look().catch(() => undefined), SETTLE_MS);
    }

    lookSoon();
    const stop = workbook.watchSelection(lookSoon);
    return () => {
      latest++;
      clearTimeout(timer);
      stop();
    };
  }, [active, workbook]);
}
