// A call as plain data, so that it runs alike in a Web Worker, a Node worker or inline.
import { VolcellError } from "../src/text/errors";
import { nearestLabel } from "../src/text/labels";
import type { Table } from "../src/text/values";
import { CATALOGUE, findFunction } from "./catalogue/index";
import type { FunctionSpec, WorkbookDefaults } from "./catalogue/spec";
import { Inputs } from "./cells/inputs";
import { checkResult, toTable, type Value } from "./cells/table";

export interface Job {
  readonly name: string;
  readonly args: readonly (Value | undefined)[];
  readonly defaults?: WorkbookDefaults;
}

/** What a cell shows: a value, or #VALUE! with a message. */
export type Outcome = { readonly value: Value } | { readonly error: "#VALUE!"; readonly message: string };

export function bindArguments({ name, args }: Job): { spec: FunctionSpec; inputs: Inputs } {
  const spec = findFunction(name);
  if (!spec)
    throw new VolcellError(
      `There is no function ${name}. Did you mean ${
        nearestLabel(
          name,
          CATALOGUE.map((known) => known.name),
        ).label
      }?`,
    );
  const tables = new Map<string, Table>();
  args.forEach((value, i) => {
    const table = toTable(value);
    if (!table) return;
    if (i >= spec.parameters.length)
      throw new VolcellError(
        `${spec.name} takes at most ${spec.parameters.length} arguments: ${spec.parameters.map((field) => field.name).join(", ")}.`,
      );
    tables.set(spec.parameters[i].name, table);
  });
  return { spec, inputs: new Inputs(spec.parameters, tables) };
}

/** Throws a VolcellError where the cell would show #VALUE!. */
export function evaluateJob(job: Job): Value {
  const { spec, inputs } = bindArguments(job);
  return checkResult(spec.run(inputs, { defaults: job.defaults }));
}

export function toFailure(error: unknown): Extract<Outcome, { error: string }> {
  const message =
    error instanceof VolcellError
      ? error.message
      : `Volcell failed on these inputs (${String(error)}). Please report it.`;
  return { error: "#VALUE!", message };
}

/** Never throws. */
export function runJob(job: Job): Outcome {
  try {
    return { value: evaluateJob(job) };
  } catch (error) {
    return toFailure(error);
  }
}
