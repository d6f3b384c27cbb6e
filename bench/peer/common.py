"""Shared by the peer's scripts: a flat Black-Scholes market, and timing."""
import json
import statistics
import time

import QuantLib as ql

TODAY = ql.Date(1, 3, 2010)
DAY_COUNT = ql.Actual365Fixed()
ql.Settings.instance().evaluationDate = TODAY


def curve(rate):
    return ql.YieldTermStructureHandle(ql.FlatForward(TODAY, rate, DAY_COUNT))


def process(spot, vol, rate=0.0, dividend_yield=0.0):
    vols = ql.BlackVolTermStructureHandle(ql.BlackConstantVol(TODAY, ql.NullCalendar(), vol, DAY_COUNT))
    return ql.BlackScholesMertonProcess(ql.QuoteHandle(ql.SimpleQuote(spot)), curve(dividend_yield), curve(rate), vols)


def timed(run, seconds=0.7):
    """The median time of `run`, which must do all its work afresh, and its result."""
    times, end = [], time.perf_counter() + seconds
    while not times or time.perf_counter() < end:
        start = time.perf_counter()
        value = run()
        times.append(1000 * (time.perf_counter() - start))
    return {"ms": statistics.median(times), "value": value}


def timed_price(option, engine):
    option.setPricingEngine(engine)

    def run():
        option.recalculate()
        return option.NPV()

    return timed(run)


def report(cases):
    print(json.dumps(cases))
