import { Button } from "@fluentui/react-button";
import { type ReactElement, useState } from "react";
import { pricerNamed, PRICERS } from "../../functions/catalogue/index";
import { type ChosenMarket, usePane } from "../pane-context";
import { addressOf } from "../cells/address";
import { areaAt } from "../cells/areas";
import { BlockBuilder } from "../cells/block-builder";
import { callText } from "../cells/formula-text";
import { insertBlock, settingsReference } from "../cells/insert";
import { marketLabelOf, readMarketCell } from "../cells/market-cell";
import { resolveArguments } from "../cells/pricing-cell";
import { usePricingCell } from "../cells/use-pricing-cell";
import { tablesOf } from "../ui/field-text";
import { Chooser, Fields, type Option } from "../ui/fields";
import { labelOf, METHOD_TITLES } from "../ui/format";
import { Fold, Hint, Section } from "../ui/layout";
import { useReveal } from "../ui/reveal";
import { TaskStatus, useTask, type Work } from "../ui/task";
import { FIRST_MARKET, MARKET_FIELDS } from "./flat-market";
import { argumentsOf, exampleTrade, readTradeArguments, settingFieldsOf, termsOf, type Trade } from "./trade";
import { addAllMeasures, addMarket, addTerms } from "./trade-block";
import { type Valuation, valueInStages } from "./valuation";
import { ValuationView } from "./valuation-view";

const FAMILIES = PRICERS.filter(({ method }) => !method);
const REACHES: readonly Option[] = [...[5, 10, 20, 40].map((n): Option => [String(n / 100), `±${n}%`]), ["0", "None"]];

export function PriceTab({ active }: { active: boolean }): ReactElement {
  const pane = usePane();
  const { workbook, market } = pane;
  const [trade, setTrade] = useState(() => exampleTrade(pricerNamed("ACCUMULATOR.PRICE")));
  /** The terms that a cell or an example gave. They stand with the arguments, and stay there while they are edited. */
  const [mainTerms, setMainTerms] = useState<readonly string[]>([]);
  const [flat, setFlat] = useState(FIRST_MARKET);
  const [reach, setReach] = useState("0.2");
  const [origin, setOrigin] = useState<string>();
  const [priced, setPriced] = useState<{ valuation: Valuation; basis: string }>();
  const [pricing, choosing, inserting] = [useTask(), useTask(), useTask()];
  const [results, reveal] = useReveal();

  // A price is shown only beside the inputs that it came from, some of which other tabs change.
  const basisOf = (chosen: ChosenMarket | undefined): string => JSON.stringify([chosen?.text, pane.settings.defaults]);
  const valuation = priced?.basis === basisOf(market) ? priced.valuation : undefined;

  function edit<Change>(apply: (change: Change) => void): (change: Change) => void {
    return (change) => {
      apply(change);
      for (const task of [pricing, choosing, inserting]) task.cancel();
      setPriced(undefined);
      setOrigin(undefined);
    };
  }

  function fill(next: Trade): void {
    setTrade(next);
    setMainTerms(Object.keys(next.texts));
  }

  async function marketText(work: Work, chosen: ChosenMarket | undefined): Promise<string> {
    return chosen?.text ?? String(await work.call("MARKET.CREATE", tablesOf(MARKET_FIELDS, flat)));
  }

  /** The chosen market as its cell now has it. */
  async function currentMarket(work: Work): Promise<ChosenMarket | undefined> {
    if (!market?.place) return market;
    const chosen = await readMarketCell(workbook, market.place);
    work.checkWanted();
    pane.setMarket(chosen);
    return chosen;
  }

  async function price(work: Work, wanted: Trade, chosen: ChosenMarket | undefined): Promise<void> {
    const sticky = wanted.settings.sticky || pane.settings.defaults.common?.sticky;
    const request = { trade: wanted, market: await marketText(work, chosen), reach: Number(reach), sticky };
    await valueInStages(work, request, (next) => setPriced({ valuation: next, basis: basisOf(chosen) }));
  }

  usePricingCell(active, (formula) =>
    pricing.start(`Pricing ${addressOf(formula.place)}`, async (work) => {
      setPriced(undefined);
      const { pricer, args, marketPlace } = await resolveArguments(workbook, formula, work.call);
      work.checkWanted();
      const read = readTradeArguments(pricer, args);
      const chosen = { text: read.market ?? "", place: marketPlace };
      fill(read.trade);
      reveal();
      pane.setMarket(chosen);
      setOrigin(
        `${pricer.name} in ${addressOf(formula.place)}${read.count > 1 ? `: the first of its ${read.count} trades` : ""}.`,
      );
      await price(work, read.trade, chosen);
    }),
  );

  async function insert(work: Work): Promise<string | undefined> {
    const chosen = await currentMarket(work);
    const { pricer } = trade;
    const text = await marketText(work, chosen);
    // A trade that cannot be priced is refused here, not left in the sheet as #VALUE!.
    await work.call(pricer.name, argumentsOf(trade, text, "price, error, method"));
    const measures = await work.call(pricer.name, argumentsOf(trade, text, "all")).catch(() => undefined);
    work.checkWanted();

    const builder = new BlockBuilder(await workbook.selection());
    builder.heading(labelOf(pricer.product.family.toLowerCase()));
    const marketAddress = addMarket(builder, chosen, flat);
    const terms = addTerms(builder, trade);
    const args = { market: marketAddress, ...terms, settings: terms.settings ?? (await settingsReference(pane)) };
    builder.heading("Results");
    if (Array.isArray(measures)) addAllMeasures(builder, pricer.name, args, measures.length);
    else builder.line("Price", { formula: `=${callText(pricer.name, args)}`, style: "result" });
    work.checkWanted();
    const address = await insertBlock(
      pane,
      builder.origin,
      builder.build(),
      chosen?.place ? [areaAt(chosen.place)] : [],
    );
    const apart =
      terms.settings && workbook.dialect.settingsName ? " Its own settings replace all of the workbook's." : "";
    return address && `Inserted at ${address}.${apart}`;
  }

  const mainFields = [
    ...trade.pricer.product.parameters,
    ...termsOf(trade)
      .filter(({ name }) => mainTerms.includes(name))
      .map((field) => ({ ...field, optional: true })),
  ];
  const otherTerms = termsOf(trade).filter(({ name }) => !mainTerms.includes(name));
  const siblings = PRICERS.filter(({ product }) => product === trade.pricer.product);
  const setTexts = edit((texts: Trade["texts"]) => setTrade({ ...trade, texts }));

  return (
    <form
      className="vc-tab"
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        setPriced(undefined);
        inserting.cancel();
        pricing.start("Pricing", async (work) => price(work, trade, await currentMarket(work)));
        reveal();
      }}
    >
      <Section title="Market">
        {market ? (
          <p>
            {marketLabelOf(market.text)} {market.place && <span className="vc-hint">in {addressOf(market.place)}</span>}
          </p>
        ) : (
          <Fields fields={MARKET_FIELDS} texts={flat} onChange={edit(setFlat)} areArguments />
        )}
        <div className="vc-buttons">
          <Button
            size="small"
            onClick={() =>
              choosing.start("Reading the cell", async () =>
                edit(pane.setMarket)(await readMarketCell(workbook, await workbook.selection())),
              )
            }
          >
            Use the selected market
          </Button>
          {market && (
            <Button size="small" onClick={() => edit(pane.setMarket)(undefined)}>
              Use a flat vol
            </Button>
          )}
        </div>
        <TaskStatus task={choosing} />
      </Section>

      <Section title="Trade">
        <Hint>Select a pricing cell to fill this in from it.</Hint>
        <div className="vc-fields vc-pair">
          <Chooser
            label="Product"
            value={siblings[0].name}
            options={FAMILIES.map(({ name, product }) => [name, labelOf(product.family.toLowerCase())])}
            onChange={edit((name) => fill(exampleTrade(pricerNamed(name))))}
          />
          <Chooser
            label="Priced by"
            value={trade.pricer.name}
            options={siblings.map(({ name, method }) => [name, method ? METHOD_TITLES[method] : "Best method"])}
            onChange={edit((name) => setTrade({ ...trade, pricer: pricerNamed(name) }))}
          />
        </div>
        <Fields fields={mainFields} texts={trade.texts} onChange={setTexts} areArguments />
        <Fold title="More terms">
          <Fields fields={otherTerms} texts={trade.texts} onChange={setTexts} />
        </Fold>
        <Fold title="Settings for this trade" open={Object.values(trade.settings).some(Boolean)}>
          <Fields
            fields={settingFieldsOf(trade).map((field) => ({ ...field, default: undefined }))}
            texts={trade.settings}
            blank="workbook's"
            onChange={edit((settings) => setTrade({ ...trade, settings }))}
          />
          <Chooser label="Spot ladder" value={reach} options={REACHES} onChange={edit(setReach)} />
        </Fold>
      </Section>

      <div className="vc-stack" ref={results}>
        <div className="vc-buttons">
          <Button appearance="primary" type="submit">
            Price
          </Button>
          <Button onClick={() => inserting.start("Inserting", insert)}>Insert in the sheet</Button>
        </div>
        {origin && <Hint>{origin}</Hint>}
        <TaskStatus task={inserting} />
        <TaskStatus task={pricing} />
        {valuation && <ValuationView valuation={valuation} />}
      </div>
    </form>
  );
}
