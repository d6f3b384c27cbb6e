// The selected pricing cell, to choose settings by.
import { Button } from "@fluentui/react-button";
import { type ReactElement, useEffect, useState } from "react";
import { METHODS } from "../../src/methods/engine";
import { VolcellError } from "../../src/text/errors";
import { usePane } from "../pane-context";
import { argumentsOf, readTradeArguments } from "../price/trade";
import { addressOf } from "../cells/address";
import { type PricingFormula, resolveArguments } from "../cells/pricing-cell";
import { usePricingCell } from "../cells/use-pricing-cell";
import { Chooser } from "../ui/fields";
import { formatNumber, formatPrice, METHOD_TITLES } from "../ui/format";
import { Hint, Section } from "../ui/layout";
import { MethodLine } from "../ui/method-line";
import { useReveal } from "../ui/reveal";
import { TaskStatus, useTask } from "../ui/task";
import { GridChart } from "./grid-chart";
import { type Grid, gridOf, type Subject, type Trial, tryEachScheme } from "./inspection";
import { SchemeChart } from "./scheme-chart";

const SIZED_METHODS = METHODS.filter((method) => method !== "analytic");

interface Inspected {
  readonly subject: Subject;
  readonly price: string;
  readonly method: string;
  /** Or why there is none. */
  readonly grid?: Grid | string;
}

export function CellInspector({ active }: { active: boolean }): ReactElement {
  const { workbook, settings } = usePane();
  const [formula, setFormula] = useState<PricingFormula>();
  const [inspected, setInspected] = useState<Inspected>();
  const [method, setMethod] = useState<(typeof SIZED_METHODS)[number]>("fd");
  const [trials, setTrials] = useState<readonly Trial[]>([]);
  const [looking, comparing] = [useTask(), useTask()];
  const [results, reveal] = useReveal();

  usePricingCell(active, (next) => {
    comparing.cancel();
    setTrials([]);
    setFormula(next);
  });

  useEffect(() => {
    if (!formula) return;
    setInspected(undefined);
    looking.start("Drawing the grid", async (work) => {
      const { pricer, args } = await resolveArguments(workbook, formula, work.call);
      const { trade, market = "" } = readTradeArguments(pricer, args);
      const subject = { address: addressOf(formula.place), trade, market };
      const [[price, error, used]] = (await work.call(
        pricer.name,
        argumentsOf(trade, market, "price, error, method"),
      )) as [[number, number, string]];
      const priced = { subject, price: `${formatPrice(price, error)} ± ${formatNumber(error, 2)}`, method: used };
      setInspected(priced);
      const grid = await gridOf(work, subject).catch((failure: unknown) => {
        if (failure instanceof VolcellError) return failure.message;
        throw failure;
      });
      setInspected({ ...priced, grid });
    });
  }, [formula, settings.defaults]);

  function compare(subject: Subject): void {
    setTrials([]);
    comparing.start("Trying each scheme", async (work) => {
      if ((await tryEachScheme(work, subject, method, setTrials)) === 0)
        throw new VolcellError(`${METHOD_TITLES[method]} cannot price this trade.`);
    });
    reveal();
  }

  const grid = inspected?.grid;
  return (
    <Section title="The selected cell">
      {!formula && <Hint>Select a pricing cell to see its grid, and what each scheme costs.</Hint>}
      {inspected && (
        <div>
          <p>
            {inspected.subject.address}: <b>{inspected.price}</b>
          </p>
          <MethodLine method={inspected.method} />
        </div>
      )}
      <TaskStatus task={looking} />
      <div className="vc-charts">
        {grid && (
          <div className="vc-stack">
            {typeof grid === "string" ? <Hint>There is no grid to draw. {grid}</Hint> : <GridChart grid={grid} />}
            {typeof grid !== "string" && !inspected.method.startsWith("fd") && (
              <Hint>This cell uses another method: the grid is the one that method=fd would take.</Hint>
            )}
          </div>
        )}
        <div className="vc-stack" ref={results}>
          {inspected && (
            <div className="vc-stepper">
              <Chooser
                label="Schemes of"
                value={method}
                options={SIZED_METHODS.map((name) => [name, METHOD_TITLES[name]])}
                onChange={(name) => {
                  comparing.cancel();
                  setTrials([]);
                  setMethod(name as typeof method);
                }}
              />
              <Button size="small" onClick={() => compare(inspected.subject)}>
                Compare
              </Button>
            </div>
          )}
          <TaskStatus task={comparing} />
          {trials.length > 0 && <SchemeChart trials={trials} />}
        </div>
      </div>
    </Section>
  );
}
