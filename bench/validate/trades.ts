// Seeded trades of each product, as formulas that are open after their terms.
import { runJob } from "../../functions/job";
import { evaluateFormula } from "../../functions/formula";
import { type Draw, type Setting, SPOT } from "./draw";

export interface Trade {
  readonly formula: string;
  readonly notional: number;
  /** How many dates a grid must stop at. */
  readonly dates: number;
  /** A simpler trade of the same value for the reference to price, or that value itself. */
  readonly twin?: string | number;
}

export type TradeMaker = (draw: Draw, setting: Setting) => Trade;

const TICK = 0.01;

function optionOf(draw: Draw, { level }: Setting, types: readonly string[]): { payoff: string; notional: number } {
  const type = draw.oneOf(...types);
  return {
    payoff: `"${type}", ${Math.max(level(draw.between(-1.5, 1.5)), 6)}`,
    notional: type.startsWith("digital") ? 1 : SPOT,
  };
}

/** One in six is a tick from the spot. */
function barrierAt(draw: Draw, { level }: Setting, side: number): number {
  return draw.chance(1 / 6) ? SPOT + side * TICK : level(side * draw.between(0.1, 2));
}

function corridorOf(draw: Draw, setting: Setting): { side: string; levels: string } {
  const [side, lower, upper] = [
    draw.oneOf("up", "down", "double"),
    barrierAt(draw, setting, -1),
    barrierAt(draw, setting, 1),
  ];
  return { side, levels: side === "double" ? `{${lower},${upper}}` : String(side === "up" ? upper : lower) };
}

const ALL_TYPES = ["call", "put", "call", "put", "digital-call", "digital-put"];

export const vanilla: TradeMaker = (draw, setting) => {
  const { payoff, notional } = optionOf(draw, setting, ALL_TYPES);
  return { formula: `VANILLA.PRICE(${setting.market}, ${payoff}, ${setting.expiry}, `, notional, dates: 1 };
};

export const barrier =
  (isContinuous: boolean): TradeMaker =>
  (draw, setting) => {
    const [{ side, levels }, dates] = [corridorOf(draw, setting), isContinuous ? 1 : draw.oneOf(2, 6, 12, 52, 250)];
    const monitoring = `monitoring=${isContinuous ? "continuous" : dates}`;
    if (draw.chance(0.25)) {
      const [kind, payAt] = draw.oneOf(["touch", "hit"], ["touch", "expiry"], ["no-touch", "expiry"]);
      return {
        formula: `TOUCH.PRICE(${setting.market}, ${setting.expiry}, "${side}-${kind}", ${levels}, "${monitoring}; payAt=${payAt}"`,
        notional: 1,
        dates,
      };
    }
    const { payoff, notional } = optionOf(draw, setting, ALL_TYPES);
    const terms = `${monitoring}; rebate=${draw.chance(0.3) ? 0.02 * notional : 0}`;
    return {
      formula: `BARRIER.PRICE(${setting.market}, ${payoff}, ${setting.expiry}, "${side}-${draw.oneOf("out", "in")}", ${levels}, "${terms}"`,
      notional,
      dates,
    };
  };

export const anyBarrier: TradeMaker = (draw, setting) => barrier(draw.chance(0.5))(draw, setting);

function americanOn({ market, expiry }: Setting, payoff: string): Trade {
  return { formula: `AMERICAN.PRICE(${market}, ${payoff}, ${expiry}, `, notional: SPOT, dates: 1 };
}

export const american: TradeMaker = (draw, setting) =>
  americanOn(setting, optionOf(draw, setting, ["put", "call"]).payoff);

/** For a strike at the spot. NaN where there is none, or where the market is refused. */
function boundaryToday({ market, expiry }: Setting, type: string): number {
  const args = [evaluateFormula(market), type, SPOT, expiry, "dates=1", "accuracy=fast"];
  const outcome = runJob({ name: "AMERICAN.BOUNDARY", args });
  return "value" in outcome && Array.isArray(outcome.value) ? Number(outcome.value[1][1]) : NaN;
}

/** Held, but within a third of a standard deviation of today's boundary, which is about in proportion to the strike. */
export const americanNearBoundary: TradeMaker = (draw, setting) => {
  const gap = setting.deviation * draw.between(0, 1 / 3);
  for (const [type, side] of [
    ["put", -1],
    ["call", 1],
  ] as const) {
    const boundary = boundaryToday(setting, type);
    const strike = Number(((SPOT * SPOT * Math.exp(side * gap)) / boundary).toPrecision(8));
    if (strike > 6 && strike < 10 * SPOT && draw.chance(0.8)) return americanOn(setting, `"${type}", ${strike}`);
  }
  return american(draw, setting);
};

export const bermudan: TradeMaker = (draw, setting) => {
  const [{ payoff }, dates] = [optionOf(draw, setting, ["put", "put", "call"]), draw.oneOf(2, 4, 12, 50)];
  return {
    formula: `BERMUDAN.PRICE(${setting.market}, ${payoff}, ${setting.expiry}, ${dates}, `,
    notional: SPOT,
    dates,
  };
};

export const accumulator: TradeMaker = (draw, setting) => {
  const side = draw.chance(0.7) ? 1 : -1;
  const daily = Math.max(1, Math.round(252 * setting.expiry));
  const dates = daily > 520 || draw.chance(0.2) ? Math.ceil(daily / 5) : daily;
  const knockOut = draw.chance(1 / 6) ? SPOT + draw.oneOf(-TICK, TICK) : setting.level(side * draw.between(0.05, 0.7));
  const strike = Number(
    (Math.min(side * SPOT, side * knockOut) * side * (setting.level(-side * draw.between(0.1, 1)) / SPOT)).toPrecision(
      8,
    ),
  );
  const terms = [
    `fixings=${dates}; period=${draw.oneOf(1, 5, 21)}; lag=${draw.oneOf(0, 2)}`,
    draw.chance(0.3) && `guaranteed=${Math.ceil(dates / 10)}`,
    draw.chance(0.3) && "settleAt=period-end",
    draw.chance(0.3) && "accrueOnKnockOut=true",
    dates <= 65 && draw.chance(0.25) && `maxShares=${draw.between(0.4, 1.5) * dates}`,
  ];
  const name = side === 1 ? "ACCUMULATOR" : "DECUMULATOR";
  const formula = `${name}.PRICE(${setting.market}, ${strike}, ${knockOut}, ${setting.expiry}, 1, ${draw.oneOf(2, 2, 1, 0.5)}, "${terms.filter(Boolean).join("; ")}"`;
  return { formula, notional: SPOT * dates, dates };
};

export const lookback: TradeMaker = (draw, setting) => {
  const [strike, dates] = [draw.chance(0.5) ? "" : setting.level(draw.between(-1, 1)), draw.oneOf(2, 6, 12)];
  return {
    formula: `LOOKBACK.PRICE(${setting.market}, "${draw.oneOf("call", "put")}", ${strike}, ${setting.expiry}, ${dates}, `,
    notional: SPOT,
    dates,
  };
};

export const compound: TradeMaker = (draw, { market, expiry, level, deviation }) => {
  const strikes = [SPOT * deviation * draw.between(0.05, 0.6), level(draw.between(-1, 1))];
  const types = `${draw.oneOf("call", "put")},${draw.oneOf("call", "put")}`;
  return {
    formula: `COMPOUND.PRICE(${market}, {${strikes}}, {${draw.between(0.1, 0.9) * expiry},${expiry}}, "types=${types}"`,
    notional: SPOT,
    dates: 2,
  };
};
