import QuantLib as ql
from common import TODAY, process, report, timed_price

dates = [TODAY + 73 * i for i in range(1, 6)]
option = ql.VanillaOption(ql.PlainVanillaPayoff(ql.Option.Put, 110), ql.BermudanExercise(dates))
engine = ql.FdBlackScholesVanillaEngine(process(100, 0.2, 0.1), 1600, 12800, 0, ql.FdmSchemeDesc.TrBDF2())
report({"bermudan": timed_price(option, engine)})
