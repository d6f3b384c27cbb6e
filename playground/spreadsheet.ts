// Starts Univer, the open-source spreadsheet.
import { LocaleType, type Plugin, type PluginCtor, Univer } from "@univerjs/core";
import { FUniver } from "@univerjs/core/facade";
import { CalculationMode, UniverSheetsCorePreset } from "@univerjs/preset-sheets-core";
import english from "@univerjs/preset-sheets-core/locales/en-US";

export function startUniver(container: HTMLElement): { univer: Univer; api: FUniver } {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const univer = new Univer({
    locale: LocaleType.EN_US,
    locales: { [LocaleType.EN_US]: english },
    darkMode: dark.matches,
  });
  const { plugins } = UniverSheetsCorePreset({
    container,
    ribbonType: "simple",
    // Spilled results are not saved, and saved ones may be another release's.
    formula: { initialFormulaComputing: CalculationMode.FORCED },
    // "90%" is text on purpose.
    sheets: { disableForceStringAlert: true, disableForceStringMark: true },
  });
  for (const entry of plugins) {
    const [plugin, config] = Array.isArray(entry) ? entry : [entry];
    univer.registerPlugin(plugin as PluginCtor<Plugin>, config);
  }
  const api = FUniver.newAPI(univer);
  dark.addEventListener("change", () => api.toggleDarkMode(dark.matches));
  return { univer, api };
}
