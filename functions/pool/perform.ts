// A worker's side of the pool. This is the only file here that loads the engine.
import { VolcellError } from "../../src/text/errors";
import { type Job, type PreparedJob, prepareJob, toFailure } from "../job";
import type { Reply, Step, Task } from "./messages";

function take(prepared: PreparedJob, step: Step): Reply {
  if (step.kind === "part") return { kind: "part", part: prepared.part(step.index, step.count) };
  if (step.kind === "join") return { kind: "done", outcome: { value: prepared.join(step.parts) } };
  const count = prepared.count();
  return count > 1 ? { kind: "split", count } : { kind: "done", outcome: { value: prepared.whole() } };
}

let lastJob: Job;

/** Never throws. */
export function performTask({ job, step }: Task): Reply {
  lastJob = job ?? lastJob;
  try {
    return take(prepareJob(lastJob), step);
  } catch (error) {
    return { kind: error instanceof VolcellError ? "done" : "broken", outcome: toFailure(error) };
  }
}
