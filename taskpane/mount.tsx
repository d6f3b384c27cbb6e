import { createRoot } from "react-dom/client";
import type { PaneHost } from "./workbook";

/** Draws the pane inside `container`. */
export function mountPane(container: HTMLElement, host: PaneHost): void {
  createRoot(container).render(<p data-dark={host.dark}>Volcell</p>);
}
