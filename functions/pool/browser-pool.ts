import type { Reply } from "./messages";
import { createPool, type Pool } from "./pool";

const MAX_WORKERS = 8;

/** A pool over Web Workers that run `web-worker.ts`. One core is left to the page and its host. */
export function createBrowserPool(startWorker: () => Worker): Pool {
  return createPool({
    size: Math.min(MAX_WORKERS, Math.max(2, (navigator.hardwareConcurrency || 2) - 1)),
    spawn({ onReply, onCrash }) {
      const worker = startWorker();
      worker.onmessage = ({ data }: MessageEvent<Reply>) => onReply(data);
      worker.onmessageerror = () => onCrash("its reply could not be read");
      worker.onerror = (event) => {
        event.preventDefault();
        onCrash(event.message || "its script could not be loaded");
      };
      return { post: (task) => worker.postMessage(task), end: () => worker.terminate() };
    },
  });
}
