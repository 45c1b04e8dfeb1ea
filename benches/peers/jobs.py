"""Times the Python peers on one thread, and prints their answers as JSON."""

import json
import math
import time
from collections.abc import Callable

import aggregate
import chainladder

import numpy as np
import QuantLib as ql
import scipy
from scipy import special, stats

RUNS = 5
SPAN = 50.0
POINTS = 2**16


def timed(peer: str, job: Callable[[], object]) -> dict[str, object]:
    """The least processor time of several runs."""
    seconds = []
    for _ in range(RUNS):
        start = time.process_time()
        answer = job()
        seconds.append(time.process_time() - start)
    return {"peer": peer, "seconds": min(seconds), "answer": answer}


def var_by_numpy() -> float:
    """Claims rounded to the grid, which is padded to twice its length."""
    edges = SPAN * (0.5 + np.arange(POINTS))
    masses = np.diff(special.ndtr((np.log(edges) - 7) / 1.5), prepend=0)
    spectrum = np.exp(100 * (np.fft.rfft(masses, 2 * POINTS) - 1))
    cumulative = np.fft.irfft(spectrum)[:POINTS].cumsum()
    return SPAN * int(cumulative.searchsorted(0.995))


def var_by_aggregate() -> float:
    program = f"agg Total 100 claims sev {math.exp(7)} * lognorm 1.5 poisson"
    return float(aggregate.build(program, bs=SPAN, log2=16, normalize=False).q(0.995))


def ruin_by_numpy(paths: int = 100_000) -> float:
    """Every path that is still solvent and within the horizon takes one claim a step."""
    random = np.random.default_rng(1)
    premium = 1.1 * math.exp(0.5)
    # Time is in expected claims, of which ten years have 200.
    times, claims, ruins = np.zeros(paths), np.zeros(paths), 0
    while len(times):
        times += random.standard_exponential(len(times))
        claims += np.exp(random.standard_normal(len(times)))
        in_time, solvent = times <= 200, claims <= 50 + premium * times
        ruins += int(np.count_nonzero(in_time & ~solvent))
        going = in_time & solvent
        times, claims = times[going], claims[going]
    return ruins / paths


def time_bootstrap() -> dict[str, object]:
    """The mean and standard deviation of the total reserve."""
    triangle = chainladder.load_sample("genins")

    def bootstrap() -> list[float]:
        samples = chainladder.BootstrapODPSample(n_sims=10_000, random_state=1).fit_transform(triangle)
        reserves = chainladder.Chainladder().fit(samples).ibnr_.sum("origin").values.ravel()
        return [float(reserves.mean()), float(reserves.std(ddof=1))]

    return timed(f"chainladder {chainladder.__version__}", bootstrap)


def time_fits() -> dict[str, object]:
    """Only the fitting is timed. The answer is each family's log-likelihood."""
    losses = np.loadtxt("src/samples/data/danish-fire-losses.csv", delimiter=",", skiprows=1, usecols=1)
    families = {
        "lognormal": stats.lognorm, "gamma": stats.gamma, "weibull": stats.weibull_min,
        "pareto": stats.lomax, "burr": stats.burr12,
    }

    def fit() -> dict[str, tuple[float, ...]]:
        with np.errstate(all="ignore"):
            return {name: family.fit(losses, floc=0) for name, family in families.items()}

    timing = timed(f"scipy {scipy.__version__}", fit)
    return timing | {"answer": {name: float(families[name].logpdf(losses, *found).sum()) for name, found in fit().items()}}


def swaptions() -> list[ql.Swaption]:
    """Ten-year options to receive from 2% to 8% for thirty years: calls on coupon bonds at par."""
    today = ql.Settings.instance().evaluationDate = ql.Date(1, 7, 2025)
    year, basis, calendar = ql.Period(1, ql.Years), ql.SimpleDayCounter(), ql.NullCalendar()
    curve = ql.YieldTermStructureHandle(ql.FlatForward(today, 0.04, basis))
    engine = ql.JamshidianSwaptionEngine(ql.HullWhite(curve, 0.1, 0.01))
    floating = ql.IborIndex("Yearly", year, 0, ql.USDCurrency(), calendar, ql.Unadjusted, False, basis, curve)
    dates = ql.MakeSchedule(today + 10 * year, today + 40 * year, year)

    def swaption(coupon: float) -> ql.Swaption:
        swap = ql.VanillaSwap(ql.Swap.Receiver, 1, dates, coupon, basis, dates, floating, 0, basis)
        option = ql.Swaption(swap, ql.EuropeanExercise(dates[0]))
        option.setPricingEngine(engine)
        return option

    return [swaption(0.02 + 0.06 * index / 999) for index in range(1000)]


def time_quantlib() -> dict[str, object]:
    """Only the repricing is timed, not the building or the reading."""
    options = swaptions()

    def reprice() -> None:
        for option in options:
            option.recalculate()

    return timed(f"QuantLib {ql.__version__}", reprice) | {"answer": [option.NPV() for option in options]}


if __name__ == "__main__":
    numpy = f"numpy {np.__version__}"
    print(json.dumps({
        "var": [timed(numpy, var_by_numpy), timed(f"aggregate {aggregate.__version__}", var_by_aggregate)],
        "paths": [timed(numpy, ruin_by_numpy)],
        "bootstrap": [time_bootstrap()],
        "fits": [time_fits()],
        "options": [time_quantlib()],
    }))
