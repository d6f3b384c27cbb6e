import QuantLib as ql
from common import TODAY, process, report, timed_price

# Undamped Douglas reaches each accuracy soonest: Crank-Nicolson is the same scheme here, and TR-BDF2 and damping are slower.
SCHEME = ql.FdmSchemeDesc.Douglas()

call = ql.PlainVanillaPayoff(ql.Option.Call, 100)
barrier = ql.BarrierOption(ql.Barrier.UpOut, 130, 0, call, ql.EuropeanExercise(TODAY + 365))
put = ql.VanillaOption(ql.PlainVanillaPayoff(ql.Option.Put, 40), ql.AmericanExercise(TODAY, TODAY + 365))
barrier_market, put_market = process(100, 0.25, 0.05, 0.02), process(36, 0.2, 0.06)

report(
    {
        "barrier": timed_price(barrier, ql.FdBlackScholesBarrierEngine(barrier_market, 8000, 200, 0, SCHEME)),
        "grid": timed_price(put, ql.FdBlackScholesVanillaEngine(put_market, 12000, 800, 0, SCHEME)),
        "integral": timed_price(put, ql.QdFpAmericanEngine(put_market, ql.QdFpAmericanEngine.accurateScheme())),
    }
)
