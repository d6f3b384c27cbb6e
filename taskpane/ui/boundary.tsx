import { Button } from "@fluentui/react-button";
import { Component, type ReactNode } from "react";
import { messageOf } from "./format";
import { Notice } from "./layout";

/** Keeps a fault in one tab from blanking the pane: in Excel it cannot be reloaded without restarting the functions. */
export class Boundary extends Component<{ children: ReactNode }, { fault?: string }> {
  override state: { fault?: string } = {};

  static getDerivedStateFromError(error: unknown): { fault: string } {
    return { fault: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.fault === undefined) return this.props.children;
    return (
      <div className="vc-stack">
        <Notice intent="error">This tab failed ({this.state.fault}). Please report it.</Notice>
        <div className="vc-buttons">
          <Button onClick={() => this.setState({ fault: undefined })}>Start the tab again</Button>
        </div>
      </div>
    );
  }
}
