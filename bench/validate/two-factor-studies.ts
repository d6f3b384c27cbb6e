// The two-factor grid's rows.
import { FORMULA, type Study } from "./study";
import { vanilla } from "./trades";

const HESTON = { tested: "method=fd", promise: "grid", greeks: true } as const;

export const TWO_FACTOR_STUDIES: readonly Study[] = [
  {
    name: "Vanillas, Heston: grid against Fourier",
    count: 100,
    trade: vanilla,
    models: ["heston"],
    reference: FORMULA,
    ...HESTON,
  },
];
