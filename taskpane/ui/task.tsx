// Work that takes time: one at a time, with progress, a cancel button and its error.
import { Button } from "@fluentui/react-button";
import { ProgressBar } from "@fluentui/react-progress";
import { type ReactElement, useEffect, useRef, useState } from "react";
import type { Value } from "../../functions/cells/table";
import type { Job } from "../../functions/job";
import { VolcellError } from "../../src/text/errors";
import { usePane } from "../pane-context";
import { messageOf } from "./format";
import { Notice } from "./layout";

export interface Work {
  readonly signal: AbortSignal;
  /** Runs a function with the workbook's defaults, unless others are given. Throws where a cell would show an error. */
  call(name: string, args: Job["args"], defaults?: Job["defaults"]): Promise<Value>;
  /** Says what is going on, and the share that is done where it is known. */
  report(label: string, share?: number): void;
  /** Throws if the task was cancelled or replaced. Call it before showing what was awaited outside `call`. */
  checkWanted(): void;
}

export type TaskState =
  | { readonly kind: "idle" }
  | { readonly kind: "busy"; readonly label: string; readonly share?: number }
  | { readonly kind: "done" | "failed"; readonly message: string };

export interface Task {
  readonly state: TaskState;
  /** Replaces the work under way. Text that `body` gives is shown as its result. */
  start(label: string, body: (work: Work) => Promise<string | void>): void;
  cancel(): void;
}

const IDLE: TaskState = { kind: "idle" };

export function useTask(): Task {
  const pane = usePane();
  const [state, setState] = useState<TaskState>(IDLE);
  const current = useRef<AbortController>(undefined);
  useEffect(() => () => current.current?.abort(), []);

  function cancel(): void {
    current.current?.abort();
    setState(IDLE);
  }

  function start(firstLabel: string, body: (work: Work) => Promise<string | void>): void {
    current.current?.abort();
    const { signal } = (current.current = new AbortController());
    const show = (next: TaskState): void => void (signal.aborted || setState(next));
    let label = firstLabel;
    const work: Work = {
      signal,
      async call(name, args, defaults = pane.settings.defaults) {
        work.checkWanted();
        const onProgress = (done: number, total: number): void => work.report(label, done / total);
        const outcome = await pane.run({ name, args, defaults }, { signal, onProgress });
        work.checkWanted();
        if ("error" in outcome) throw new VolcellError(outcome.message);
        return outcome.value;
      },
      report(next, share) {
        label = next;
        show({ kind: "busy", label, share });
      },
      checkWanted() {
        if (signal.aborted) throw new Error("Cancelled");
      },
    };
    work.report(label);
    body(work).then(
      (message) => show(message ? { kind: "done", message } : IDLE),
      (error: unknown) => show({ kind: "failed", message: messageOf(error) }),
    );
  }

  return { state, start, cancel };
}

/** Tasks that only write to the sheet cannot be called back, so they offer no cancel. */
export function TaskStatus({ task, cancellable = true }: { task: Task; cancellable?: boolean }): ReactElement | null {
  const { state } = task;
  if (state.kind === "idle") return null;
  if (state.kind !== "busy")
    return <Notice intent={state.kind === "done" ? "success" : "error"}>{state.message}</Notice>;
  return (
    <div className="vc-busy">
      <div>
        <span role="status">{state.label}…</span>
        <ProgressBar value={state.share} thickness="large" aria-label={state.label} />
      </div>
      {cancellable && (
        <Button size="small" onClick={task.cancel}>
          Cancel
        </Button>
      )}
    </div>
  );
}
