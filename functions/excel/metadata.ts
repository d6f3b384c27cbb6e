// Excel's functions.json, from the catalogue.
import type { FunctionSpec } from "../catalogue/spec";

/** Any argument may be a range, and any result may spill. */
const MATRIX = { type: "any", dimensionality: "matrix" } as const;

/** `helpUrl` gives the address of a function's help. */
export function excelMetadata(catalogue: readonly FunctionSpec[], helpUrl: (name: string) => string): object {
  return {
    allowErrorForDataTypeAny: true,
    functions: catalogue.map(({ name, help, parameters }) => ({
      id: name,
      name,
      description: help,
      helpUrl: helpUrl(name),
      parameters: parameters.map((field, i) => ({
        name: field.name,
        description: field.help,
        ...MATRIX,
        // Excel takes no required parameter after an optional one. The engine still asks for what it needs.
        ...(parameters.slice(0, i + 1).some(({ optional }) => optional) && { optional: true }),
      })),
      result: { dimensionality: MATRIX.dimensionality },
      options: { cancelable: true },
    })),
  };
}
