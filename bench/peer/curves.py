import QuantLib as ql
from common import TODAY, process, report, timed_price

# The trade, scheme and proportions of barriers-americans.py, at growing sizes.
put = ql.VanillaOption(ql.PlainVanillaPayoff(ql.Option.Put, 40), ql.AmericanExercise(TODAY, TODAY + 365))
market = process(36, 0.2, 0.06)
douglas = ql.FdmSchemeDesc.Douglas()
grids = {f"grid {n}": ql.FdBlackScholesVanillaEngine(market, 15 * n, n, 0, douglas) for n in (25, 50, 100, 200, 400, 800)}
schemes = {"fast": ql.QdFpAmericanEngine.fastScheme(), "accurate": ql.QdFpAmericanEngine.accurateScheme()}
integrals = {f"integral {name}": ql.QdFpAmericanEngine(market, scheme) for name, scheme in schemes.items()}

report({name: timed_price(put, engine) for name, engine in {**grids, **integrals}.items()})
