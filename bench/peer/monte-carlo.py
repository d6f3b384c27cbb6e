import QuantLib as ql
from common import TODAY, process, report, timed

BARRIER_PATHS = 8192
EXPIRY = TODAY + 365


def priced(option, engine):
    """One run: each takes seconds."""
    option.setPricingEngine(engine)
    return timed(option.NPV, seconds=0)


call = ql.PlainVanillaPayoff(ql.Option.Call, 100)
barrier = ql.BarrierOption(ql.Barrier.UpOut, 130, 0, call, ql.EuropeanExercise(EXPIRY))
barrier_engine = ql.MCBarrierEngine(
    process(100, 0.25, 0.03), "lowdiscrepancy", timeSteps=360, brownianBridge=True, requiredSamples=BARRIER_PATHS, seed=1
)
put = ql.VanillaOption(ql.PlainVanillaPayoff(ql.Option.Put, 40), ql.AmericanExercise(TODAY, EXPIRY))
put_engine = ql.MCAmericanEngine(
    process(36, 0.2, 0.06),
    "pseudorandom",
    timeSteps=50,
    requiredSamples=100_000,
    nCalibrationSamples=100_000,
    polynomOrder=3,
    seed=1,
)
report({"barrier": priced(barrier, barrier_engine), "put": priced(put, put_engine)})
