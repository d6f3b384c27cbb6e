import { Button } from "@fluentui/react-button";
import { type ReactElement, useEffect, useId, useRef } from "react";

export interface Question {
  readonly title: string;
  readonly text: string;
  /** The words on the button that says yes. */
  readonly action: string;
}

/** The browser's own modal dialog: it holds the focus, closes on Escape, and gives the focus back. */
export function Confirm({
  question,
  onAnswer,
}: {
  question: Question;
  onAnswer: (yes: boolean) => void;
}): ReactElement {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog
      ref={dialog}
      role="alertdialog"
      aria-labelledby={`${id}title`}
      aria-describedby={`${id}text`}
      onClose={() => onAnswer(dialog.current?.returnValue === "yes")}
    >
      <div className="vc-stack">
        <h2 id={`${id}title`}>{question.title}</h2>
        <p id={`${id}text`}>{question.text}</p>
        <div className="vc-buttons">
          <Button onClick={() => dialog.current?.close()}>Cancel</Button>
          <Button appearance="primary" onClick={() => dialog.current?.close("yes")}>
            {question.action}
          </Button>
        </div>
      </div>
    </dialog>
  );
}
