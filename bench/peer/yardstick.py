import QuantLib as ql
from common import TODAY, process, report, timed_price

option = ql.VanillaOption(ql.PlainVanillaPayoff(ql.Option.Call, 100), ql.EuropeanExercise(TODAY + 365))
engine = ql.FdBlackScholesVanillaEngine(process(100, 0.25, 0.03, 0.01), 1080, 500, 0, ql.FdmSchemeDesc.TrBDF2())
report({"vanilla": timed_price(option, engine)})
