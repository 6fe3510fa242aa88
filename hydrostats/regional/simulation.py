"""Simulated regions. Every run of a site is one row of one array, so all the regions are one batch."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from scipy import special as sc

from ..distributions.special import Array, quiet
from ..distributions.statistics import lmoment_weights
from .growth import GrowthFamily
from .kappa import Kappa, reduced_quantile
from .sites import dispersion, regional_average

_BLOCK = 1000  # runs at a time, so that a site's values stay in the processor's cache
# A quantile function is worked out at some normal scores, and read from a finer table drawn through them.
_REACH, _STEP = 6.0, 0.001
_SCORES, _FINE = np.linspace(-_REACH, _REACH, 401), np.arange(-_REACH + _STEP / 2, _REACH, _STEP)
_SINGLE_PRECISION = 30  # it is twice as fast, and ample unless ξ lies more than this many means from 0
_STOCKED = 2**20  # 4 MB, and enough for 500 regions of 25 gauges and 80 years
_SKEW_NODES = 16
_WIDEST = 1.8  # range of L-CV over the sites, as a multiple of its mean, that keeps each well above 0
_MATCHING_RUNS = 200  # enough to find the mean of V₁ within 1%


def _blocks(runs: int) -> Iterator[slice]:
    return (slice(first, min(first + _BLOCK, runs)) for first in range(0, runs, _BLOCK))


@lru_cache(maxsize=256)
def _weights(n: int) -> Array:
    """Sorted rows times this give l₁ to l₄."""
    return np.stack([np.ones(n), *lmoment_weights(n)], axis=1) / n


def kappa_regions(kappa: Kappa, n: Array, runs: int, seed: int) -> Array:
    """t, t₃ and t₄, shaped (3, runs, sites), of homogeneous regions of independent sites."""
    rng = np.random.default_rng([seed, 0])
    kind: Any = np.float32 if max(abs(kappa.xi), kappa.alpha) < _SINGLE_PRECISION else np.float64
    found = np.empty((len(n), runs, 4))
    for rows in _blocks(runs):
        for site, length in enumerate(n.tolist()):
            p = rng.random((rows.stop - rows.start, length), kind)
            p.sort()
            p[:, 0].clip(np.finfo(kind).epsneg / 2, out=p[:, 0])  # a draw may be exactly 0
            found[site, rows] = reduced_quantile(p, kappa.k, kappa.h) @ _weights(length).astype(kind)
    l1, l2, l3, l4 = found.T
    return np.stack([kappa.alpha * l2 / (kappa.xi + kappa.alpha * l1), l3 / l2, l4 / l2])


class Trials(NamedTuple):
    """Regions like the real one, each fitted as the real one was. Arrays are (runs, sites) or (runs,)."""

    family: GrowthFamily
    true_t3: float
    true_t: Array
    means: Array  # each site's sample mean, whose true value is 1
    t: Array
    t3: Array
    spread: float

    def true_growth(self, p: Array) -> Array:
        """(runs, sites, P), for probabilities shaped (P,) or (sites, P)."""
        return 1 + self.true_t[..., None] * self.family.factors(self.true_t3, p.ravel()).reshape(p.shape)

    def fitted_growth(self, p: Array) -> Array:
        """(runs, 1, P) or (runs, sites, P). The curves are smooth in t₃, so a short table serves."""
        distinct, back = np.unique(p, return_inverse=True)
        nodes = np.linspace(self.t3.min(), self.t3.max() + 1e-9, _SKEW_NODES)
        table = self.family.factors(nodes, distinct)
        factors = np.stack([np.interp(self.t3, nodes, column) for column in table.T], axis=1)
        return (1 + self.t[:, None] * factors)[:, np.atleast_2d(back.reshape(p.shape))]

    def plausible_factors(self, p: Array) -> Array:
        """(runs, P): K of the curves whose L-skewness is the region's, less each trial's error in it.

        `p` is (P,) or (runs, P).
        """
        t3 = 2 * self.true_t3 - self.t3
        nodes = np.linspace(t3.min(), t3.max() + 1e-9, _SKEW_NODES)
        theta = np.stack([np.interp(t3, nodes, column) for column in self.family.theta(nodes).T], axis=1)
        return self.family.family.quantile(p, 1 - p, theta)

    def plausible_t(self, t: float) -> Array:
        """(runs, sites): each site's L-CV, if the regional `t` errs as the trial's did."""
        return self.true_t * t / self.t[:, None]


@lru_cache(maxsize=2)
def _stock(seed: int) -> Array:
    return np.random.default_rng([seed, 3]).standard_normal(_STOCKED, np.float32)


class _Normals:
    """Standard normal draws. The first are kept, since every choice of gauges on a page needs the same."""

    def __init__(self, seed: int) -> None:
        self.left, self.rng = _stock(seed), np.random.default_rng([seed, 4])

    def take(self, rows: int, columns: int) -> Array:
        if rows * columns > len(self.left):
            return self.rng.standard_normal((rows, columns), np.float32)
        taken, self.left = self.left[: rows * columns], self.left[rows * columns :]
        return taken.reshape(rows, columns)


def _correlated_lmoments(
    factors: Array, years: list[Array], correlation: float, runs: int, seed: int
) -> Array:
    """l₁ to l₄, shaped (4, runs, sites). A year's normal score is shared in part by all sites."""
    table, normals = np.interp(_FINE, _SCORES, factors).astype(np.float32), _Normals(seed)
    found = np.empty((len(years), runs, 4))
    for rows in _blocks(runs):
        size = rows.stop - rows.start
        shared = normals.take(size, max(own.max() for own in years) + 1)
        shared = (correlation**0.5 * shared + _REACH) / _STEP
        for site, own in enumerate(years):
            place = normals.take(size, len(own)) * ((1 - correlation) ** 0.5 / _STEP)
            place += shared.take(own, axis=1)
            place.sort()
            values = table.take(place.astype(np.intp), mode="clip")
            found[site, rows] = values @ _weights(len(own)).astype(np.float32)
    return found.T


@quiet
def realistic_regions(
    family: GrowthFamily,
    ratios: Array,
    years: list[Array],
    correlation: float,
    runs: int,
    seed: int,
    spread: float | None = None,
    shuffle: bool = True,
) -> Trials:
    """Hosking and Wallis's table 6.1, for sites whose (t, t₃, t₄) are the rows of `ratios`.

    Every site has the regional L-skewness, and the L-CVs rise evenly over a range of `spread`. By default
    that is the range at which the simulated V₁ averages the observed one, so that H₁ matches too. With
    `shuffle`, each run deals the L-CVs to the sites anew, since nobody knows which has which.
    """
    rng, n = np.random.default_rng([seed, 1]), np.array([len(own) for own in years])
    t, t3, _ = regional_average(ratios, n)
    # A site's values are 1 + t·K with the same K everywhere, so one simulation of K serves every spread.
    factors = family.factors(t3, sc.ndtr(_SCORES))[0]
    l1, l2, l3, _ = _correlated_lmoments(factors, years, correlation, runs, seed)
    places = np.tile(np.linspace(-0.5, 0.5, len(n)), (runs, 1))
    places = rng.permuted(places, axis=1) if shuffle else places

    def scatter(spread: float) -> float:
        true_t = t + spread * places[:_MATCHING_RUNS]
        site_t = true_t * l2[:_MATCHING_RUNS] / (1 + true_t * l1[:_MATCHING_RUNS])
        squares = (site_t - regional_average(site_t, n)[:, None]) ** 2
        return float(np.sqrt(regional_average(squares, n)).mean())

    if spread is None:
        spread = _reaching(scatter, dispersion(ratios, n)[0], _WIDEST * min(t, 1 - t))
    true_t = t + spread * places
    means = 1 + true_t * l1
    fitted = regional_average(true_t * l2 / means, n), regional_average(l3 / l2, n)
    return Trials(family, t3, true_t, means, *fitted, spread)


def _reaching(rising: Callable[[float], float], target: float, most: float) -> float:
    """Where a smooth rising function meets `target`, kept from 0 to `most`."""
    nodes = np.linspace(0, most, 19)
    return float(np.interp(target, np.maximum.accumulate([rising(node) for node in nodes]), nodes))


@quiet
def by_ratios(value: Array, true: Array, fitted: Array) -> Array:
    """Plausible true values as Hosking and Wallis have them: the estimate, times each trial's true/fitted.

    That is sound for floods. It is not for a curve that nears 0, where the ratio grows without end.
    """
    return np.where(value > 0, value * np.where(fitted > 0, true / fitted, np.inf), 0)


def error_bounds(draws: Array, level: float) -> tuple[Array, Array]:
    """Lower and upper bounds, from plausible true values along the first axis."""
    ends = np.array([1 - level, 1 + level]) / 2
    ordered = np.sort(np.moveaxis(draws, 0, -1).copy(), axis=-1)
    lower, upper = np.moveaxis(ordered[..., np.rint(ends * (len(draws) - 1)).astype(int)], -1, 0)
    return np.maximum(lower, 0), np.maximum(upper, 0)
