import { Button } from "@fluentui/react-button";
import { Input } from "@fluentui/react-input";
import { type ReactElement, useState } from "react";
import { CATALOGUE } from "../../functions/catalogue/index";
import type { Field, FunctionSpec } from "../../functions/catalogue/spec";
import { toTable } from "../../functions/cells/table";
import { parseFormula } from "../../functions/formula";
import { usePane } from "../pane-context";
import { BlockBuilder } from "../cells/block-builder";
import { evaluateAll } from "../cells/evaluate";
import { inDialect, nameInDialect, withSettings } from "../cells/formula-text";
import { insertBlock, settingsReference } from "../cells/insert";
import { formatCount, plainHelp } from "../ui/format";
import { Hint, Section } from "../ui/layout";
import { TaskStatus, useTask, type Work } from "../ui/task";

/** The functions that mention every word, those with them in their name first. */
function searchFunctions(query: string): FunctionSpec[] {
  const words = query
    .toLowerCase()
    .split(/[\s._=(]+/)
    .filter(Boolean);
  const mentions = (text: string): boolean => words.every((word) => text.toLowerCase().includes(word));
  const wordsOf = ({ name, help, group, parameters }: FunctionSpec): string =>
    [
      name,
      help,
      group,
      ...parameters
        .flatMap((field) => [field, ...(field.name === "terms" ? (field.labels ?? []) : [])])
        .map((field) => field.name),
    ].join(" ");
  const named = CATALOGUE.filter(({ name }) => mentions(name));
  return [...named, ...CATALOGUE.filter((spec) => !named.includes(spec) && mentions(wordsOf(spec)))];
}

function Parameter({ field }: { field: Field }): ReactElement {
  const labels = field.labels?.map(({ name }) => name).join(", ");
  return (
    <div>
      <dt>{field.optional ? `[${field.name}]` : field.name}</dt>{" "}
      <dd>
        {plainHelp(field.help)} {labels && <span className="vc-hint">Labels: {labels}.</span>}
      </dd>
    </div>
  );
}

function FunctionHelp({ spec }: { spec: FunctionSpec }): ReactElement {
  const pane = usePane();
  const inserting = useTask();

  async function insert(work: Work): Promise<string | undefined> {
    // Working it out first tells how far it will spill.
    const [value] = await evaluateAll([parseFormula(spec.example)], {}, work.call);
    const table = toTable(value) ?? [[""]];
    const builder = new BlockBuilder(await pane.workbook.selection());
    builder.spill(withSettings(spec, spec.example, await settingsReference(pane)), table.length, table[0].length);
    const address = await insertBlock(pane, builder.origin, builder.build());
    return address && `Inserted at ${address}.`;
  }

  return (
    <div className="vc-stack">
      <p>{plainHelp(spec.help)}</p>
      <dl className="vc-parameters">
        {spec.parameters.map((field) => (
          <Parameter key={field.name} field={field} />
        ))}
      </dl>
      <code>{inDialect(spec.example, pane.workbook.dialect)}</code>
      <div className="vc-buttons">
        <Button size="small" onClick={() => inserting.start("Inserting", insert)}>
          Insert this example
        </Button>
      </div>
      <TaskStatus task={inserting} />
    </div>
  );
}

function FunctionEntry({ spec }: { spec: FunctionSpec }): ReactElement {
  const [open, setOpen] = useState(false);
  const { dialect } = usePane().workbook;
  return (
    <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{nameInDialect(spec.name, dialect)}</summary>
      {open && <FunctionHelp spec={spec} />}
    </details>
  );
}

export function FunctionList(): ReactElement {
  const [query, setQuery] = useState("");
  const found = searchFunctions(query);
  return (
    <Section title="Functions">
      <Input
        type="search"
        aria-label="Search the functions"
        placeholder="Search: barrier, vega, Heston…"
        value={query}
        onChange={(_, { value }) => setQuery(value)}
      />
      <div role="status">
        <Hint>{found.length ? formatCount(found.length, "function") : "No function mentions that."}</Hint>
      </div>
      <div className="vc-functions">
        {found.map((spec) => (
          <FunctionEntry key={spec.name} spec={spec} />
        ))}
      </div>
    </Section>
  );
}
