import { type BrandVariants, createDarkTheme, createLightTheme } from "@fluentui/react-theme";
import { useSyncExternalStore } from "react";

/** Shades around Excel's green, which is 80. */
const GREENS: BrandVariants = {
  10: "#03160C",
  20: "#052212",
  30: "#073119",
  40: "#094021",
  50: "#0A4F29",
  60: "#0C5F32",
  70: "#0F703B",
  80: "#107C41",
  90: "#218D51",
  100: "#4DB578",
  110: "#60BD82",
  120: "#7FCB9A",
  130: "#9FD8B3",
  140: "#BEE5CB",
  150: "#D7EFDF",
  160: "#EBF7EF",
};

export const LIGHT_THEME = createLightTheme(GREENS);
export const DARK_THEME = createDarkTheme(GREENS);

function useMediaQuery(query: string): boolean {
  return useSyncExternalStore(
    (changed) => {
      const list = matchMedia(query);
      list.addEventListener("change", changed);
      return () => list.removeEventListener("change", changed);
    },
    () => matchMedia(query).matches,
  );
}

/** The host's theme decides, except in high contrast, where the system picks the background. */
export function useDark(hostIsDark: boolean | undefined): boolean {
  const systemIsDark = useMediaQuery("(prefers-color-scheme: dark)");
  return useMediaQuery("(forced-colors: active)") ? systemIsDark : (hostIsDark ?? systemIsDark);
}
