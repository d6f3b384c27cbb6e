import { Button } from "@fluentui/react-button";
import type { ReactElement } from "react";
import { usePane } from "../pane-context";
import { SAMPLES } from "../samples/bundled";
import { insertSheet, settingsReference } from "../cells/insert";
import { Hint, Section } from "../ui/layout";
import { TaskStatus, useTask } from "../ui/task";
import { FunctionList } from "./function-list";

export function StartTab(): ReactElement {
  const pane = usePane();
  const adding = useTask();
  return (
    <div className="vc-tab">
      <Section title="Sample sheets">
        <Hint>Each goes on a new sheet. Change the blue cells.</Hint>
        <div className="vc-samples">
          {SAMPLES.map(({ name, summary, widths, build }) => (
            <Button
              key={name}
              disabledFocusable={adding.state.kind === "busy"}
              onClick={() =>
                adding.start(`Adding ${name}`, async () => {
                  const settings = await settingsReference(pane);
                  return `Added the sheet ${await insertSheet(pane, name, widths, (origin) => build(origin, settings))}.`;
                })
              }
            >
              {name} <span className="vc-hint">{summary}</span>
            </Button>
          ))}
        </div>
        <TaskStatus task={adding} cancellable={false} />
      </Section>
      <FunctionList />
    </div>
  );
}
