// Trades whose value is that of a simpler one, or has a closed form that the product does not use.
import { blackPrice } from "../../src/math/black";
import { SPOT } from "./draw";
import { type TradeMaker, vanilla } from "./trades";

const NEXT_TO_NO_STRIKE = '"1e-10%"';

/** Stochastic local vol must give its surface's vanillas back. */
export const calibratedVanilla: TradeMaker = (draw, setting) => {
  const trade = vanilla(draw, setting);
  return { ...trade, twin: trade.formula.replace(setting.market, setting.surface) };
};

/** Margrabe's option to exchange two lognormal assets. The best and the worst of two follow from it. */
export const exchange: TradeMaker = (draw, { market, expiry, vol, rate, dividendYield }) => {
  const [otherVol, otherYield, correlation] = [
    vol * draw.between(0.4, 1),
    draw.between(0, 0.05),
    draw.between(-0.9, 0.95),
  ];
  const basket = `MODEL.BASKET(${market}, ${correlation}, MARKET.CREATE(${SPOT}, ${otherVol}, ${rate}, ${otherYield}))`;
  const [own, other] = [dividendYield, otherYield].map((paid) => SPOT * Math.exp(-paid * expiry));
  const spreadVol = Math.sqrt(vol ** 2 + otherVol ** 2 - 2 * correlation * vol * otherVol);
  const margrabe = blackPrice(1, own, other, spreadVol * Math.sqrt(expiry));
  const [strike, terms, twin] = draw.oneOf<[string, string, number]>(
    ["0", '"weights=1,-1"', margrabe],
    [NEXT_TO_NO_STRIKE, '"on=best; weights=1,1"', other + margrabe],
    [NEXT_TO_NO_STRIKE, '"on=worst; weights=1,1"', own - margrabe],
  );
  return {
    formula: `BASKET.PRICE(${basket}, "call", ${strike}, ${expiry}, ${terms}`,
    notional: SPOT,
    dates: 1,
    twin,
  };
};

/** Under a flat vol each return is lognormal, and all are alike. */
export const sumOfReturns: TradeMaker = (draw, { market, expiry, vol, rate, dividendYield }) => {
  const dates = draw.oneOf(4, 12, 52, 250);
  const [growth, variance] = [Math.exp(((rate - dividendYield) * expiry) / dates), (vol * vol * expiry) / dates];
  const [name, each] = draw.oneOf<[string, number]>(
    ["VARIANCE", growth * growth * Math.expm1(variance) + (growth - 1) ** 2],
    ["STRADDLES", blackPrice(1, growth, 1, Math.sqrt(variance)) + blackPrice(-1, growth, 1, Math.sqrt(variance))],
  );
  const twin = dates * each * Math.exp(-rate * expiry);
  return { formula: `${name}.PRICE(${market}, ${expiry}, ${dates}, `, notional: 1, dates, twin };
};
