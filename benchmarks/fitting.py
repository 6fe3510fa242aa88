"""The engine beside SciPy, pyextremes and lmoments3, on synthetic samples of 60."""

import warnings
from collections.abc import Iterator

import numpy as np
import pandas as pd
from lmoments3 import distr
from pyextremes.models import Distribution as PeerDistribution
from scipy import stats

import hydrostats as hs
from hydrostats.distributions.registry import CLASSIC, FAMILIES
from hydrostats.fitting.estimators.engine import estimate

from .common import Result, faster, seconds, within

GEV = FAMILIES["gev"]
# Each classic family in SciPy: the distribution, what is held fixed, and what is done to the data.
SCIPY = {
    "normal": (stats.norm, {}, None),
    "lognormal": (stats.lognorm, {"floc": 0}, None),
    "lognormal3": (stats.lognorm, {}, None),
    "gamma": (stats.gamma, {"floc": 0}, None),
    "gengamma": (stats.gengamma, {"floc": 0}, None),
    "pearson3": (stats.pearson3, {}, None),
    "logpearson3": (stats.pearson3, {}, np.log10),
    "gumbel": (stats.gumbel_r, {}, None),
    "gumbel_min": (stats.gumbel_l, {}, None),
    "gev": (stats.genextreme, {}, None),
    "gev_min": (stats.genextreme, {}, np.negative),
    "weibull": (stats.weibull_min, {"floc": 0}, None),
    "weibull3": (stats.weibull_min, {}, None),
    "rayleigh": (stats.rayleigh, {"floc": 0}, None),
    "glo": (stats.fisk, {}, None),
    "gpd": (stats.genpareto, {}, None),
    "exponential": (stats.expon, {"floc": 0}, None),
    "exponential2": (stats.expon, {}, None),
}


def _pyextremes(x: np.ndarray) -> tuple[float, float, float]:
    found = PeerDistribution(pd.Series(x), "genextreme").mle_parameters
    return found["c"], found["loc"], found["scale"]


def _refits(x: np.ndarray) -> Iterator[Result]:
    ours = seconds(lambda: estimate(GEV, "mle", x), 5)
    best = GEV.logpdf(x, estimate(GEV, "mle", x).theta).sum(1)
    for name, fit in (
        ("`scipy.stats.genextreme.fit` in a loop", stats.genextreme.fit),
        ("pyextremes in a loop", _pyextremes),
    ):
        found: list[tuple[float, ...]] = []
        theirs = seconds(lambda fit=fit, found=found: found.extend(map(fit, x)))
        gain = best - [
            stats.genextreme.logpdf(row, *params).sum() for row, params in zip(x, found, strict=True)
        ]
        worse = int((~(gain > -1e-6)).sum())
        note = f"; {worse} optima worse, {int((gain > 0.01).sum())} better"
        yield faster("1,000 GEV likelihood refits, n = 60", name, ours, theirs, 500, not worse, note)


def _scipy_fits(x: np.ndarray) -> None:
    for oracle, held, change in SCIPY.values():
        oracle.fit(x if change is None else change(x), **held)


def _our_fits(x: np.ndarray, families: tuple[str, ...]) -> None:
    for name in families:
        try:
            hs.fit(x, name, "mle")
        except hs.HydrostatsError:  # finding that there is no maximum is the whole of the work
            continue


def run() -> Iterator[Result]:
    warnings.simplefilter("ignore")  # the peers' own
    x = hs.distribution("gev", loc=100, scale=30, xi=0.1).sample((1000, 60))
    yield from _refits(x)
    ours = seconds(lambda: estimate(GEV, "lmom", x), 9)
    yield faster(
        "1,000 GEV L-moment refits",
        "lmoments3 in a loop",
        ours,
        seconds(lambda: [distr.gev.lmom_fit(row) for row in x], 3),
        50,
    )
    ours = seconds(lambda: hs.fit(x[0], "gev").test(999), 5)
    theirs = seconds(
        lambda: stats.goodness_of_fit(stats.genextreme, x[0], statistic="ad", n_mc_samples=999, rng=0)
    )
    yield faster(
        "Bootstrap A² test of a GEV, 999 replicates", "`scipy.stats.goodness_of_fit`", ours, theirs, 300
    )

    # The mean over ten samples, since one alone may happen to suit either side.
    theirs = seconds(lambda: [_scipy_fits(row) for row in x[:10]], 3) / 10
    ours = seconds(lambda: [_our_fits(row, CLASSIC) for row in x[:10]], 3) / 10
    yield faster(
        "Likelihood fits of the 18 classic families, one sample",
        "the same `scipy.stats` fits",
        ours,
        theirs,
        3,
    )
    ours = seconds(lambda: [_our_fits(row, tuple(FAMILIES)) for row in x[:10]], 3) / 10
    yield within("All 30 families, one sample", "SciPy's classic fits alone", ours, theirs, 3)
