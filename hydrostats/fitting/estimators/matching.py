"""The methods of moments and of L-moments: find the shape that has the sample's ratios, then place it."""

from collections.abc import Callable
from functools import cache

import numpy as np

from ...distributions.family import Family, Triple
from ...distributions.special import Array, Pair
from ...distributions.statistics import sample_lmoments, sample_moments
from .newton import minimise


def match(family: Family, method: str, y: Array) -> Pair:
    """Theta for each sorted row, and whether its ratios lie beyond the family's reach."""
    own = family.closed_form(method, y)
    if own is not None:
        return own
    sample = sample_moments(y) if method == "mom" else sample_lmoments(y)[:3]
    return match_statistics(family, method, sample)


def match_statistics(family: Family, method: str, sample: Triple) -> Pair:
    """The same from each row's mean, deviation and skew, or from its l1, l2 and t3."""
    shapes: list[Array] = []
    beyond = np.zeros(len(sample[2]), bool)
    if len(family.shapes) == 1:
        shape, beyond = _one_shape(family, method, _ratio(family, sample))
        shapes = [shape]
    elif family.shapes:
        found, beyond = _two_shapes(family, method, sample)
        shapes = list(found.T)
    return place(family, sample, _statistics(family, method)(*shapes), shapes), beyond


def place(family: Family, sample: Triple, standard: Triple, shapes: list[Array]) -> Array:
    """The theta that gives a standard form the sample's centre and, if it has a location, its spread."""
    scale = sample[1] / standard[1] if family.located else sample[0] / standard[0]
    loc = sample[0] - scale * standard[0] if family.located else 0.0
    return np.stack(np.broadcast_arrays(loc, np.log(scale), *shapes), axis=-1)


def _statistics(family: Family, method: str) -> Callable[..., Triple]:
    return family.standard_moments if method == "mom" else family.standard_lmoments


def _ratio(family: Family, statistics: Triple) -> Array:
    """The statistic that fixes a single shape, on a scale where it is nearly linear in it."""
    return np.arcsinh(statistics[2]) if family.located else np.log(statistics[1] / statistics[0])


@cache
def _table(family: Family, method: str) -> tuple[Array, Array, Array]:
    shapes = np.linspace(family.shapes[0].lower, family.shapes[0].upper, 8000)
    ratios = _ratio(family, _statistics(family, method)(shapes))
    finite = np.isfinite(ratios)
    ratios, first = np.unique(ratios[finite], return_index=True)
    shapes = shapes[finite][first]
    return ratios, shapes, np.gradient(shapes, ratios)


def _one_shape(family: Family, method: str, target: Array) -> Pair:
    ratios, shapes, slopes = _table(family, method)
    reachable = np.clip(target, ratios[0], ratios[-1])
    shape, slope = np.interp(reachable, ratios, shapes), np.interp(reachable, ratios, slopes)
    ends = sorted(shapes[[0, -1]])
    for _ in range(6):
        miss = _ratio(family, _statistics(family, method)(shape)) - reachable
        shape = np.clip(shape - slope * miss, *ends)
        if not (np.abs(miss) > 1e-6).any():
            break
    return shape, reachable != target


def _two_shapes(family: Family, method: str, sample: Triple) -> Pair:
    """Least squares on both ratios of a family with no location."""

    def ratios(statistics: Triple) -> Array:
        return np.stack([_ratio(family, statistics), np.arcsinh(statistics[2])], axis=-1)

    target = ratios(sample)

    def miss(points: Array, rows: Array) -> Array:
        found = ratios(_statistics(family, method)(*np.moveaxis(points, -1, 0)))
        return 1e4 * ((found - target[rows, None]) ** 2).sum(-1)

    tries = np.array(family.tries)
    nearest = np.nan_to_num(miss(tries[None], np.arange(len(target))), nan=np.inf).argmin(1)
    lower, upper = np.array([(shape.lower, shape.upper) for shape in family.shapes]).T
    best = minimise(miss, tries[nearest], lower, upper)
    return best.x, best.value > 1e-6
