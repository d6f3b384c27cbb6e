import type { Pool } from "../functions/pool/pool";

export interface ExcelRuntime {
  readonly run: Pool["run"];
  loadSettings(): Promise<unknown>;
  saveSettings(text: string): Promise<void>;
}

export function showPane(container: HTMLElement, runtime: ExcelRuntime): void {
  void runtime.loadSettings().then(() => (container.textContent = "Volcell's functions are ready."));
}
