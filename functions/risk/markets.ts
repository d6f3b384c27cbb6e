import type { Market } from "../../src/market/market";
import { decodeMarket, isMarketText } from "../../src/market/text";
import { refuse, show, showAlternatives, VolcellError } from "../../src/text/errors";
import type { Table } from "../../src/text/values";

export const MAX_MARKETS = 2_000;

export function nameKey(name: string): string {
  return name.trim().toLowerCase();
}

/** A range of markets, by name. Other cells are labels; a damaged market fails only the trades that need it. */
export class MarketSet {
  private readonly markets: Market[] = [];
  private readonly byName = new Map<string, Market>();
  private damaged: string | undefined;

  constructor(
    private readonly argument: string,
    table: Table,
  ) {
    const texts = [...new Set(table.flat().filter(isMarketText))];
    if (texts.length > MAX_MARKETS) refuse(argument, `${texts.length} markets`, `use at most ${MAX_MARKETS}`);
    for (const text of texts) this.add(text);
    if (this.markets.length === 0) {
      if (this.damaged) throw new VolcellError(this.damaged);
      refuse(argument, table[0]?.[0], "use a range of the texts that MARKET.CREATE gives");
    }
  }

  private add(text: string): void {
    let market: Market;
    try {
      market = decodeMarket(text, `${this.argument} (${show(text)})`);
    } catch (error) {
      if (!(error instanceof VolcellError)) throw error;
      this.damaged ??= error.message;
      return;
    }
    this.markets.push(market);
    if (market.name === undefined) return;
    if (this.byName.has(nameKey(market.name)))
      refuse(this.argument, market.name, "two markets have this name: keep one");
    this.byName.set(nameKey(market.name), market);
  }

  /** A lone market serves trades that name no underlying, and any trade if it has no name itself. */
  find(underlying: string): Market | undefined {
    const [first] = this.markets;
    const isLone = this.markets.length === 1 && !this.damaged && (underlying === "" || first.name === undefined);
    return isLone ? first : this.byName.get(nameKey(underlying));
  }

  get(underlying: string): Market {
    const names = [...this.byName.values()].map(({ name }) => show(name));
    const known =
      names.length === 0 ? 'give each of them a name, as in "name=SX5E"' : `use ${showAlternatives(names.slice(0, 8))}`;
    const wanted = `no market in ${this.argument} has that name: ${known}${this.damaged ? `. ${this.damaged.slice(0, -1)}` : ""}`;
    return this.find(underlying) ?? refuse("underlying", underlying, wanted);
  }
}
