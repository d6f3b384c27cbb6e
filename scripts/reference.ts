// The function reference, from the catalogue: docs/functions.md, and the same page as the add-in's help.
import { Marked } from "marked";
import { CATALOGUE } from "../functions/catalogue/index";
import { COMMON_SETTINGS, methodSettings, SETTINGS_FIELD } from "../functions/catalogue/settings";
import type { Field, FunctionSpec } from "../functions/catalogue/spec";
import { METHODS } from "../src/methods/engine";
import { MEASURES } from "../src/risk/measures";
import { describeBounds } from "../src/text/values";

const code = (text: unknown): string => `\`${String(text)}\``;
const escape = (text: string): string => text.replace(/[\\|*<_]/g, "\\$&");

/** A heading's anchor, as GitHub makes it. */
export function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replace(/ /g, "-");
}

const link = (heading: string): string => `[${heading}](#${anchorOf(heading)})`;

function describeField(field: Field): string {
  const { help, choices, alsoCalled, min, max, above, whole } = field;
  const isBounded = whole || [min, max, above].some((bound) => bound !== undefined);
  return [
    escape(help),
    choices?.some((choice) => !help.includes(choice)) && `One of ${choices.map(code).join(", ")}.`,
    isBounded && `${describeBounds(field).replace(/^a/, "A")}.`,
    field.perTrade && "A column is one trade a row.",
    alsoCalled?.length && `Also called ${alsoCalled.map(code).join(", ")}.`,
    field === SETTINGS_FIELD && `See ${link("Settings")}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function table(title: string, fields: readonly Field[]): string {
  const rows = fields.map(
    (field) =>
      `| ${code(field.name)} | ${field.default === undefined ? "" : code(field.default)} | ${describeField(field)} |`,
  );
  return [`| ${title} | Default | Meaning |`, "|---|---|---|", ...rows].join("\n");
}

/** Where an earlier function has the same table, a link to it stands in. */
function functionSection({ name, help, parameters, example }: FunctionSpec, shown: Map<string, string>): string[] {
  const signature = parameters.map((field) => (field.optional ? `[${field.name}]` : field.name)).join(", ");
  const lists = parameters.filter((field) => field.labels?.length && field !== SETTINGS_FIELD);
  const tables = [
    table("Argument", parameters),
    ...lists.map((list) => table(`Label in ${code(list.name)}`, list.labels ?? [])),
  ].join("\n\n");
  const twin = shown.get(tables);
  if (!twin) shown.set(tables, name);
  return [
    `### ${name}`,
    code(`${name}(${signature})`),
    escape(help),
    twin ? `The arguments are those of ${link(twin)}.` : tables,
    `\`\`\`\n${example}\n\`\`\``,
  ];
}

export function referenceMarkdown(): string {
  const groups = [...new Set(CATALOGUE.map(({ group }) => group))].map((group) => ({
    group,
    specs: CATALOGUE.filter((spec) => spec.group === group),
  }));
  const shown = new Map<string, string>();
  const blocks = [
    "# Functions",
    "<!-- Generated from the catalogue by `npm run docs`. -->",
    "Excel uses these names as written. Google Sheets has `_` for the dot. Arguments in brackets may be left out.",
    [
      "| Group | Functions |\n|---|---|",
      ...groups.map(({ group, specs }) => `| ${group} | ${specs.map(({ name }) => link(name)).join(", ")} |`),
    ].join("\n"),
    ...groups.flatMap(({ group, specs }) => [`## ${group}`, ...specs.flatMap((spec) => functionSection(spec, shown))]),
    "## Measures",
    `A pricer's \`measures\` names any of ${MEASURES.map(code).join(", ")}, or is \`all\`.`,
    "## Settings",
    table("Label", COMMON_SETTINGS),
    ...METHODS.filter((method) => methodSettings(method).length > 0).map((method) =>
      table(`With ${code(method)}`, methodSettings(method)),
    ),
  ];
  return `${blocks.join("\n\n")}\n`;
}

const STYLE = `:root { color-scheme: light dark; }
body { font: 15px/1.5 "Segoe UI", system-ui, sans-serif; max-width: 60rem; margin: 0 auto; padding: 0 1rem 4rem; }
h3 { margin-top: 2.5rem; }
table { border-collapse: collapse; width: 100%; margin: 1rem 0; }
th, td { border-bottom: 1px solid #8885; padding: 0.3rem 0.6rem 0.3rem 0; text-align: left; vertical-align: top; }
pre { background: #8882; padding: 0.6rem; white-space: pre-wrap; overflow-wrap: anywhere; }`;

export function referenceHtml(): string {
  const marked = new Marked({
    renderer: { heading: ({ depth, text }) => `<h${depth} id="${anchorOf(text)}">${text}</h${depth}>\n` },
  });
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Volcell's functions</title>
<link rel="icon" href="icon-32.png">
<style>${STYLE}</style>
${marked.parse(referenceMarkdown(), { async: false })}</html>
`;
}
