// Sheets finds functions and their help by reading the source, so each needs a plain declaration with JSDoc.
import type { FunctionSpec } from "../catalogue/spec";

export function sheetsName(name: string): string {
  return name.replace(/\./g, "_");
}

/** Help as a comment can hold it, with functions named as they are in Sheets. */
function helpText(help: string): string {
  return help.replace(/\b[A-Z]{3,}\.[A-Z]{2,}\b/g, sheetsName).replace(/\*\//g, "* /");
}

function stub({ name, help, parameters }: FunctionSpec, engine: string): string {
  const comment = [
    helpText(help),
    "",
    ...parameters.map(
      (field) => `@param {any} ${field.optional ? `[${field.name}]` : field.name} ${helpText(field.help)}`,
    ),
    "@return A value, or a table that spills.",
    "@customfunction",
  ];
  return [
    "/**",
    ...comment.map((line) => ` * ${line}`.trimEnd()),
    " */",
    `function ${sheetsName(name)}(${parameters.map((field) => field.name).join(", ")}) {`,
    `  return ${engine}.callFunction("${name}", arguments);`,
    "}",
  ].join("\n");
}

/** `engine` is the global that holds `callFunction`. Stubs read it only when called, so files load in any order. */
export function sheetsStubs(catalogue: readonly FunctionSpec[], engine: string): string {
  return `${catalogue.map((spec) => stub(spec, engine)).join("\n\n")}\n`;
}
