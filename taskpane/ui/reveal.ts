import { type RefObject, useEffect, useRef } from "react";

/** After `reveal`, the pane scrolls to keep this element in view as results fill it, until the user does anything. */
export function useReveal(): [element: RefObject<HTMLDivElement | null>, reveal: () => void] {
  const element = useRef<HTMLDivElement>(null);
  const following = useRef(false);

  useEffect(() => {
    const target = element.current as HTMLDivElement;
    const observer = new ResizeObserver(() => {
      const panel = target.closest("[role=tabpanel]") as HTMLElement;
      if (!following.current || panel.hidden) return;
      const [box, view] = [target.getBoundingClientRect(), panel.getBoundingClientRect()];
      const margin = 12;
      panel.scrollTop += Math.max(0, Math.min(box.bottom - view.bottom + margin, box.top - view.top - margin));
    });
    observer.observe(target);
    const listeners = new AbortController();
    for (const event of ["pointerdown", "wheel", "keydown"])
      addEventListener(event, () => (following.current = false), {
        capture: true,
        passive: true,
        signal: listeners.signal,
      });
    return () => {
      observer.disconnect();
      listeners.abort();
    };
  }, []);

  return [element, () => (following.current = true)];
}
