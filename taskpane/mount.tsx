import { createRoot } from "react-dom/client";
import { App } from "./app";
import type { PaneHost } from "./workbook";

/** Draws the pane inside `container`, whose height it fills. */
export function mountPane(container: HTMLElement, host: PaneHost): void {
  createRoot(container).render(<App host={host} />);
}
