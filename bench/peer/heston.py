import QuantLib as ql
from common import TODAY, curve, report, timed_price

# Andreasen and Huge's table A.
process = ql.HestonProcess(curve(0.0), curve(0.0), ql.QuoteHandle(ql.SimpleQuote(100)), 0.09, 1, 0.09, 0.9, 0.0)
option = ql.VanillaOption(ql.PlainVanillaPayoff(ql.Option.Call, 100), ql.EuropeanExercise(TODAY + 5 * 365))
report({"sweep": timed_price(option, ql.FdHestonVanillaEngine(ql.HestonModel(process), 25, 200, 50))})
