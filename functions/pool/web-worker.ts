import type { Task } from "./messages";
import { performTask } from "./perform";

self.onmessage = ({ data }: MessageEvent<Task>) => self.postMessage(performTask(data));
