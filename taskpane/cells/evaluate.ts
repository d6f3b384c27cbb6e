// Evaluates parts of a formula on the pane's thread, with every call to our functions run as a job.
import type { AstExpression } from "@borgar/fx";
import { findFunction } from "../../functions/catalogue/index";
import type { Value } from "../../functions/cells/table";
import { evaluateExpression } from "../../functions/formula";
import type { Job } from "../../functions/job";
import { withWaitingCalls } from "../../functions/waiting";
import { VolcellError } from "../../src/text/errors";

export type Call = (name: string, args: Job["args"]) => Promise<Value>;

export function cannotFollow(what: string): never {
  throw new VolcellError(`The pane cannot follow ${what} inside a formula. Refer to plain cells that hold its value.`);
}

/** `ranges` holds the values of the references in `nodes`. A skipped argument is null. */
export function evaluateAll(
  nodes: readonly (AstExpression | null)[],
  ranges: Readonly<Record<string, Value>>,
  call: Call,
): Promise<Value[]> {
  return withWaitingCalls(
    (recall) => nodes.map((node) => (node ? evaluateExpression(node, { ranges, call: recall }) : null)),
    ({ name, args }) => (findFunction(name) ? call(name, args) : cannotFollow(name)),
  );
}

/** A node and all below it, outermost first. */
export function nodesOf(node: AstExpression | null): AstExpression[] {
  if (!node) return [];
  return [node, ...("arguments" in node ? node.arguments.flatMap(nodesOf) : [])];
}

/** The cells and names that a formula mentions, each once. */
export function referencesIn(root: AstExpression): string[] {
  return [...new Set(nodesOf(root).flatMap((node) => (node.type === "ReferenceIdentifier" ? [node.value] : [])))];
}
