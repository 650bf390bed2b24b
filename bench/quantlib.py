"""Prints the milliseconds per path of QuantLib's Monte Carlo basket engine on the yardstick's trade, and its price."""

import json
import time

import QuantLib as ql

PATHS = 200_000
SPOTS = [35, 25, 20, 15, 5]


def process(spot: float, today: ql.Date) -> ql.BlackScholesProcess:
    days = ql.Actual365Fixed()
    return ql.BlackScholesProcess(
        ql.QuoteHandle(ql.SimpleQuote(spot)),
        ql.YieldTermStructureHandle(ql.FlatForward(today, 0.05, days)),
        ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, ql.NullCalendar(), 0.2, days)),
    )


def main() -> None:
    today = ql.Settings.instance().evaluationDate
    identity = [[float(i == j) for j in range(len(SPOTS))] for i in range(len(SPOTS))]
    processes = ql.StochasticProcessArray([process(spot, today) for spot in SPOTS], identity)
    payoff = ql.AverageBasketPayoff(ql.PlainVanillaPayoff(ql.Option.Call, 100), [1.0] * len(SPOTS))
    option = ql.BasketOption(payoff, ql.EuropeanExercise(today + 365))
    option.setPricingEngine(
        ql.MCEuropeanBasketEngine(processes, "pseudorandom", timeSteps=1, requiredSamples=PATHS, seed=1)
    )
    start = time.perf_counter()
    price = option.NPV()
    print(json.dumps({"perPath": 1000 * (time.perf_counter() - start) / PATHS, "price": price}))


main()
