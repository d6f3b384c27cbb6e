import { parentPort } from "node:worker_threads";
import type { Task } from "../functions/pool/messages";
import { performTask } from "../functions/pool/perform";

parentPort?.on("message", (task: Task) => parentPort?.postMessage(performTask(task)));
