import csv

import QuantLib as ql
from common import DAY_COUNT, TODAY, curve, report, timed


def rows(name):
    with open(f"examples/{name}.csv") as file:
        return [[float(cell) for cell in row] for row in list(csv.reader(file))[1:]]


def quote(value):
    return ql.QuoteHandle(ql.SimpleQuote(value))


SX5E_SPOT = 2772.7
SX5E = ql.CalibrationSet()
for years, strike, vol in rows("sx5e-2010-03-01"):
    payoff = ql.PlainVanillaPayoff(ql.Option.Put if strike < SX5E_SPOT else ql.Option.Call, strike)
    SX5E.push_back((ql.VanillaOption(payoff, ql.EuropeanExercise(TODAY + int(365 * years))), ql.SimpleQuote(vol)))


def andreasen_huge():
    """The mean vol error, with QuantLib's default interpolation and grid."""
    return ql.AndreasenHugeVolatilityInterpl(SX5E, quote(SX5E_SPOT), curve(0), curve(0)).calibrationError().third()


DAX_SPOT = 4468.17
DAX_RATES = rows("dax-2002-07-05-rates")
DAX_CURVE = ql.YieldTermStructureHandle(
    ql.ZeroCurve(
        [TODAY] + [TODAY + round(365 * years) for years, _ in DAX_RATES],
        [DAX_RATES[0][1]] + [rate for _, rate in DAX_RATES],
        DAY_COUNT,
    )
)
DAX = [
    ql.HestonModelHelper(
        ql.Period(round(365 * years), ql.Days),
        ql.NullCalendar(),
        DAX_SPOT,
        strike,
        quote(vol),
        DAX_CURVE,
        curve(0),
        ql.BlackCalibrationHelper.ImpliedVolError,
    )
    for years, strike, vol in rows("dax-2002-07-05")
]


def heston():
    """The sum of squared errors in vol points, from the start and with the engine of QuantLib's own test."""
    model = ql.HestonModel(ql.HestonProcess(DAX_CURVE, curve(0), quote(DAX_SPOT), 0.1, 1.0, 0.1, 0.5, -0.5))
    engine = ql.AnalyticHestonEngine(model, 64)
    for helper in DAX:
        helper.setPricingEngine(engine)
    model.calibrate(DAX, ql.LevenbergMarquardt(1e-8, 1e-8, 1e-8), ql.EndCriteria(400, 40, 1e-8, 1e-8, 1e-8))
    return sum((100 * helper.calibrationError()) ** 2 for helper in DAX)


report({"andreasenHuge": timed(andreasen_huge), "heston": timed(heston)})
