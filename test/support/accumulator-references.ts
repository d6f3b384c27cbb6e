// Computed outside this code: exact Gaussian transitions on Gauss-Legendre panels, cross-checked by simulation, and
// local vol by a fine extrapolated grid. Each formula is open after its terms, for measures and settings to follow.
export const ACCUMULATOR_REFERENCES: [note: string, formula: string, value: number, tolerance: number][] = [
  [
    "Le Floc'h, every 15 days",
    'ACCUMULATOR.PRICE(MODEL.DISPLACED(MARKET.CREATE(2016, 0.3, 0, 0), 0.5), 1814.4, 2217.6, 0.986301369863014, 1200, 0.5, "fixings=24; period=2; accrueOnKnockOut=true"',
    751313.476895,
    75.0,
  ],
  [
    "plain",
    'ACCUMULATOR.PRICE(MARKET.CREATE(563, 0.295, 0.002, 0.009), 522.689, 611.791, 0.5, 500, 2, "fixings=125; period=21"',
    -989592.727569,
    99.0,
  ],
  [
    "paid at the period's end",
    'ACCUMULATOR.PRICE(MARKET.CREATE(32500, 0.412, 0.036, 0.047), 29191.9, 34862, 0.5, 500, 2, "fixings=125; period=21; settleAt=period-end"',
    -76484305.9823,
    7600.0,
  ],
  [
    "guarantee",
    'ACCUMULATOR.PRICE(MARKET.CREATE(100, 0.245, 0.015, 0.006), 94.857, 111.265, 0.5, 500, 2, "fixings=125; period=21; guaranteed=21"',
    -122363.445778,
    12.0,
  ],
  [
    "capped shares",
    'ACCUMULATOR.PRICE(MARKET.CREATE(563, 0.321, 0.058, 0.036), 496.676, 611.448, 0.5, 500, 2, "fixings=125; period=21; maxShares=40500"',
    773686.603767,
    77.0,
  ],
  [
    "cash dividends",
    'ACCUMULATOR.PRICE(MARKET.CREATE(100, 0.305, 0.007, 0.043, , {0.124,1.5;0.384,1.5}), 81.0026, 113.48, 0.5, 500, 2, "fixings=125; period=21"',
    440269.255228,
    44.0,
  ],
  [
    "decumulator",
    'DECUMULATOR.PRICE(MARKET.CREATE(100, 0.187, 0.065, 0.014), 117.122, 91.5186, 1, 300, 2, "fixings=250; period=10; guaranteed=10"',
    295776.030101,
    30.0,
  ],
  [
    "spot close to the knock-out",
    'ACCUMULATOR.PRICE(MARKET.CREATE(32500, 0.299, 0.013, 0.006), 28600, 32565, 1, 500, 2, "fixings=250; period=21"',
    -39607423.9184,
    4100.0,
  ],
  [
    "spot past the knock-out before the next fixing",
    'ACCUMULATOR.PRICE(MARKET.CREATE(32500, 0.42, 0.038, 0.016), 28600, 32175, 1, 500, 2, "fixings=250; period=21; accrueOnKnockOut=true"',
    -44328645.5498,
    4400.0,
  ],
  [
    "calendar and lags",
    'ACCUMULATOR.PRICE(MARKET.CREATE(24.5, 0.263, 0.068, 0.028, DATE(2026,3,16)), 21.9153, 25.725, DATE(2027,3,16), 500, 2, "holidays=2026-04-03,2026-04-06,2026-05-01,2026-10-01,2026-12-25,2027-01-01; lag=2; knockOutLag=4; guaranteed=21"',
    -39967.0343857,
    4.0,
  ],
  [
    "calendar, period end",
    'ACCUMULATOR.PRICE(MARKET.CREATE(24.5, 0.323, 0.015, 0.032, DATE(2026,3,16)), 22.05, 26.215, DATE(2027,3,16), 500, 2, "holidays=2026-04-03,2026-04-06,2026-05-01,2026-10-01,2026-12-25,2027-01-01; lag=2; settleAt=period-end"',
    -153494.411573,
    15.0,
  ],
  [
    "running trade",
    'ACCUMULATOR.PRICE(MARKET.CREATE(563, 0.251, 0.001, 0.047, DATE(2026,8,27)), 574.26, 664.34, DATE(2027,3,16), 500, 2, "start=2026-03-16; holidays=2026-04-03,2026-04-06,2026-05-01,2026-10-01,2026-12-25,2027-01-01; accrued=7000"',
    -5008531.48567,
    500.0,
  ],
  [
    "Dupire local vol",
    'ACCUMULATOR.PRICE(MODEL.SVI(MARKET.CREATE(100, , 0.037, 0.004), {0.1,0.00432606,0.03283424,-0.31064907,0.04530114,0.13861253;0.25,0.01125209,0.05508763,-0.31064907,0.07022996,0.21488979;0.5,0.02294761,0.08041232,-0.31064907,0.09812012,0.30022814;1,0.04769485,0.11693312,-0.31064907,0.14024172,0.42911191;2,0.0972153,0.16422931,-0.31064907,0.20352944,0.62275981}), 90, 110, 0.986301369863014, 1200, 0.5, "fixings=360; period=30; accrueOnKnockOut=true"',
    189381.600538,
    55.0,
  ],
  [
    "Dupire local vol",
    'ACCUMULATOR.PRICE(MODEL.SVI(MARKET.CREATE(100, , 0.04, 0.019), {0.1,0.00421401,0.03072891,-0.4142592,0.06857813,0.15067135;0.25,0.01096063,0.05152922,-0.4142592,0.1063701,0.2337032;0.5,0.02235319,0.07515615,-0.4142592,0.14873486,0.32678179;1,0.04645941,0.10911378,-0.4142592,0.21292753,0.46781796;2,0.09469714,0.15282223,-0.4142592,0.30987605,0.68082124}), 88, 105, 1, 500, 2, "fixings=250; period=21; accrueOnKnockOut=true"',
    -435605.608884,
    47.0,
  ],
  [
    "Dupire local vol",
    'DECUMULATOR.PRICE(MODEL.SVI(MARKET.CREATE(100, , 0.029, 0.021), {0.1,0.00409216,0.02870701,-0.26004961,0.03975859,0.1476284;0.25,0.01064372,0.04819594,-0.26004961,0.06159548,0.22871136;0.5,0.02170688,0.07043022,-0.26004961,0.08596156,0.31918554;1,0.0451161,0.10264047,-0.26004961,0.12259672,0.45521625;2,0.09195909,0.14470221,-0.26004961,0.17724967,0.65814921}), 110, 95, 0.5, 500, 2, "fixings=125; period=21; accrueOnKnockOut=true"',
    -106459.816916,
    11.0,
  ],
];
