import { createContext, useContext } from "react";
import type { WorkbookDefaults } from "../functions/catalogue/spec";
import type { WorkbookSettings } from "../functions/workbook-settings";
import type { Question } from "./ui/confirm";
import type { PaneHost, Place } from "./workbook";

/** A market's text, and the cell that it came from, if any. */
export interface ChosenMarket {
  readonly text: string;
  readonly place?: Place;
}

/** What every tab shares. */
export interface Pane extends PaneHost {
  readonly settings: WorkbookSettings;
  /** Reads them again: in Sheets they sit in cells, and a co-author may change them anywhere. */
  reloadSettings(): Promise<WorkbookSettings>;
  saveDefaults(defaults: WorkbookDefaults): Promise<void>;
  confirm(question: Question): Promise<boolean>;
  /** What the Price tab prices on. Undefined is its own flat-vol market. */
  readonly market?: ChosenMarket;
  setMarket(market: ChosenMarket | undefined): void;
}

export const PaneContext = createContext<Pane | undefined>(undefined);

export function usePane(): Pane {
  return useContext(PaneContext) as Pane;
}
