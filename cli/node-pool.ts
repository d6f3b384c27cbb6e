import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Reply, SpawnWorker } from "../functions/pool/messages";
import { createPool, type Pool, type PoolOptions } from "../functions/pool/pool";

/** An idle thread does not keep the process alive. webpack bundles the worker from this URL. */
export const spawnThread: SpawnWorker = ({ onReply, onCrash }) => {
  const thread = new Worker(/* webpackChunkName: "worker" */ new URL("./node-worker.ts", import.meta.url));
  thread.on("message", (reply: Reply) => {
    thread.unref();
    onReply(reply);
  });
  thread.on("error", (error) => onCrash(error.message));
  thread.on("exit", (code) => onCrash(`exit code ${code}`));
  return {
    post(task) {
      thread.postMessage(task);
      thread.ref();
    },
    end: () => void thread.terminate(),
  };
};

/** A pool over Node's threads: by default, one for each core. They start on first use. */
export function createNodePool(options: Partial<PoolOptions> = {}): Pool {
  return createPool({ spawn: spawnThread, size: availableParallelism(), ...options });
}
