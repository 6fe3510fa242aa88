"""Estimate a family's parameters for every row of a (B, n) batch. One fit is the case B = 1."""

from enum import IntEnum
from functools import cache
from typing import NamedTuple

import numpy as np

from ...distributions.family import Family, Triple, columns
from ...distributions.special import Array, Pair, quiet
from ...distributions.statistics import sample_lmoments
from .criteria import CRITERIA
from .matching import match, place
from .newton import Objective, minimise
from .threshold import THRESHOLDS, ThresholdSearch

METHODS = {
    "mom": "moments",
    "lmom": "L-moments",
    "mle": "maximum likelihood",
    "mps": "maximum product of spacings",
    "ad": "least Anderson-Darling distance",
    "cvm": "least Cramér-von Mises distance",
}
BLOCK = 16_000  # values in one call of a formula, so that its temporaries stay in the cache
_CHUNK = 500_000  # values in one pass of the engine, which bounds memory
_MOST_STARTS = {"mle": 36, "mps": 16, "ad": 16, "cvm": 16}  # a CDF costs more than a density


class Status(IntEnum):
    OK = 0
    ON_BOUND = 1
    NOT_CONVERGED = 2
    UNBOUNDED = 3  # this and the next give no estimate
    FAILED = 4


_LOST = (Status.NOT_CONVERGED, Status.FAILED)


class Estimates(NamedTuple):
    theta: Array  # NaN in rows that are not usable
    status: Array

    @property
    def usable(self) -> Array:
        return self.status < Status.UNBOUNDED


def methods_of(family: Family) -> tuple[str, ...]:
    return tuple(m for m in METHODS if m in CRITERIA or family.matches_moments)


@quiet
def estimate(family: Family, method: str, x: Array, thorough: bool = False) -> Estimates:
    """Fit each row of `x`. A `thorough` search starts from many shapes; a usual one only where it must."""
    size = max(_CHUNK // x.shape[1], 1)
    if len(x) > size:
        parts = [estimate(family, method, x[i : i + size], thorough) for i in range(0, len(x), size)]
        return Estimates(*(np.concatenate(part) for part in zip(*parts, strict=True)))

    y = np.sort(family.forward(x), axis=1)
    pinned = method == "mle" and family.threshold_is_minimum
    y, centre, spread = standardise(family, y, pinned)
    valid = np.isfinite(y[:, 0] + y[:, -1]) & (y[:, -1] > y[:, 0]) & (family.located | (y[:, 0] > 0))
    theta = np.full((len(y), 2 + len(family.shapes)), np.nan)
    status = np.full(len(y), Status.FAILED.value)
    if valid.any():
        y = y if valid.all() else y[valid]
        if method in CRITERIA:
            theta[valid], status[valid] = _Search(family, method, y, pinned).run(thorough)
        else:
            theta[valid], status[valid] = match(family, method, y)
    theta[:, 0] = centre + spread * theta[:, 0]
    theta[:, 1] += np.log(spread)
    status[(status < Status.UNBOUNDED) & ~np.isfinite(theta).all(1)] = Status.FAILED
    theta[status >= Status.UNBOUNDED] = np.nan
    return Estimates(theta, status)


def standardise(family: Family, y: Array, from_minimum: bool = False) -> tuple[Array, Array, Array]:
    """Sorted rows freed of their unit, with the centre and the spread that were taken out."""
    mean = y.mean(1)
    if not family.located:
        return y / mean[:, None], np.zeros(len(y)), mean
    centre = y[:, 0] if from_minimum else mean
    y = y - centre[:, None]
    spread = np.abs(y).mean(1)
    y /= spread[:, None]
    return y, centre, spread


def objective_for(family: Family, method: str, y: Array, owner: Array, fixed_location: bool) -> Objective:
    """The criterion as the optimiser calls it. Its problem i belongs to row `owner[i]` of `y`."""
    criterion = CRITERIA[method]

    def objective(points: Array, rows: Array) -> Array:
        if fixed_location:
            points = np.concatenate([np.zeros((*points.shape[:2], 1)), points], axis=-1)
        size = max(BLOCK // (points.shape[1] * y.shape[1]), 1)
        values = np.empty(points.shape[:2])
        for i in range(0, len(rows), size):
            values[i : i + size] = criterion(family, y[owner[rows[i : i + size]], None], points[i : i + size])
        return values

    return objective


def shape_box(family: Family, n: int, below: bool, above: bool) -> tuple[Array, Array, Array]:
    """The bounds of theta, and those of them that stop short of a singular shape `below` and `above`."""
    box = [(-np.inf, np.inf)] * 2 + [(shape.lower, shape.upper) for shape in family.shapes]
    lower, upper = np.array(box).T
    singular = np.full((2, len(box)), np.nan)
    # Within 1/(2n) of a singular shape there is no interior maximum, and searches only crawl.
    margin = 0.5 / n
    for i, shape in enumerate(family.shapes, 2):
        if below and shape.singular_below is not None:
            lower[i] = singular[0, i] = shape.singular_below + margin
        if above and shape.singular_above is not None:
            upper[i] = singular[1, i] = shape.singular_above - margin
    return lower, upper, singular


@cache
def _standard_tries(family: Family) -> tuple[Triple, list[Array], Array]:
    """For each starting shape: a centre and a spread that exist for any tail, and a low quantile."""
    shapes = list(np.array(family.tries).T)
    p = np.array([1e-4, 0.2, 0.5, 0.8])
    edge, low, middle, high = np.atleast_2d(
        family.standard_quantile(p, 1 - p, *(s[:, None] for s in shapes))
    ).T
    return (middle, high - low, None), shapes, edge


class _Search:
    """A multi-start search over standardised rows. More starts are just more rows for the optimiser."""

    def __init__(self, family: Family, method: str, y: Array, pinned: bool) -> None:
        self.family, self.method, self.y, self.pinned = family, method, y, pinned
        self.first = int(pinned or not family.located)  # the first free coordinate
        by_likelihood = method == "mle"
        self.lower, self.upper, self.singular = shape_box(family, y.shape[1], by_likelihood, by_likelihood)

    def run(self, thorough: bool) -> Pair:
        family, rows = self.family, np.arange(len(self.y))
        matched = None
        if family.matches_moments and len(family.shapes) < 2:
            matched = match(family, "lmom", self.y)[0][:, None]
        # The likelihood of a classic family has one interior maximum, but for very short or odd samples.
        simple = (
            self.method == "mle" and family.searches == 1 and matched is not None and self.y.shape[1] >= 25
        )
        most = _MOST_STARTS[self.method]
        count = most if thorough and not simple else family.searches - (matched is not None)
        starts = [] if matched is None else [self._feasible(matched, rows)]
        if count and (family.shapes or matched is None):
            starts.append(self._tries(rows, count))
        quick = family.name in THRESHOLDS and (simple or self.method in ("mps", "ad"))
        descend = self._descend_quickly if quick and not thorough and len(rows) > 1 else self._descend
        theta, value, status = descend(np.concatenate(starts, axis=1), rows)

        again = np.flatnonzero(status != Status.OK if thorough else np.isin(status, _LOST))
        if len(again) and family.shapes and count < min(len(family.tries), most):
            other = self._descend(self._tries(again, 2 * max(count, 2)), again)
            better = other[1] < value[again]
            theta[again[better]], value[again[better]], status[again[better]] = (a[better] for a in other)
        if matched is not None and self.method == "mle":
            # A start that beats every interior maximum is already on the slope to infinity.
            status[self._values(matched, rows)[:, 0] < value - 1e-6] = Status.UNBOUNDED
        return theta, status

    def _values(self, theta: Array, rows: Array) -> Array:
        values = objective_for(self.family, self.method, self.y, rows, False)(theta, np.arange(len(rows)))
        return np.where(np.isfinite(values), values, np.inf)

    def _tries(self, rows: Array, count: int) -> Array:
        """The `count` most promising of the family's starting shapes, placed on each row."""
        y = self.y[rows]
        low, middle, high = np.quantile(y, [0.2, 0.5, 0.8], axis=1)[..., None]
        spread = np.maximum(high - low, sample_lmoments(y)[1][:, None])
        standard, shapes, edge = _standard_tries(self.family)
        theta = place(self.family, (middle, spread, None), standard, shapes)
        if self.family.located and not self._has_threshold:
            # Some shapes give a lower tail so steep that it is a threshold in all but name.
            theta[..., 0] = np.minimum(theta[..., 0], y[:, :1] - np.exp(theta[..., 1]) * edge)
        theta = self._feasible(theta, rows)
        if count >= theta.shape[1]:
            return theta
        best = self._values(theta, rows).argsort(1, kind="stable")[:, :count]
        return np.take_along_axis(theta, best[..., None], axis=1)

    def _support(self, theta: Array) -> Pair:
        loc, log_scale, *shapes = columns(theta)
        ends = loc + np.exp(log_scale) * self.family.standard_quantile(
            np.array([0.0, 1]), np.array([1.0, 0]), *shapes
        )
        return ends[..., 0], ends[..., 1]

    def _feasible(self, theta: Array, rows: Array) -> Array:
        """Shift and stretch starts until their supports hold every value."""
        theta = np.clip(theta, self.lower + 0.02, self.upper - 0.02)
        if not self._has_threshold:
            return theta
        least, most = self.y[rows, :1] - 0.05 * (not self.pinned), self.y[rows, -1:] + 0.05
        low, high = self._support(theta)
        shift = np.where(np.isfinite(low), np.minimum(least - low, 0), np.maximum(most - high, 0))
        theta[..., 0] = 0 if self.pinned else theta[..., 0] + shift
        low, high = self._support(theta)
        stretch = np.where(np.isfinite(high - low), np.maximum((most - low) / (high - low), 1), 1)
        theta[..., 1] += np.log(stretch)
        return theta

    @property
    def _has_threshold(self) -> bool:
        family = self.family
        return family.threshold_is_minimum or any(s.singular_above is not None for s in family.shapes)

    def _descend_quickly(self, starts: Array, rows: Array) -> tuple[Array, Array, Array]:
        """As `_descend` from one start a row, which takes over where the quick search does not settle."""
        (low, high), singular = self._support(starts[:, 0]), self.singular[:, 2]
        threshold = np.where(np.isfinite(low), low, high)
        search = ThresholdSearch(self.family.name, self.y[rows], starts[:, 0], threshold)
        if self.method == "mle":
            theta, settled = search.by_likelihood(singular)
        else:
            theta, settled = search.by_criterion(objective_for(self.family, self.method, self.y, rows, False))
        past = (theta[:, 2] <= singular[0]) | (theta[:, 2] >= singular[1])
        value = np.where(past, np.inf, self._values(theta[:, None], rows)[:, 0])
        status = np.where(past, Status.UNBOUNDED.value, Status.OK.value)
        inside = ((theta > self.lower) & (theta < self.upper)).all(1) & (value < np.inf)
        left = ~(settled & (past | inside))
        if left.any():
            theta[left], value[left], status[left] = self._descend(starts[left], rows[left])
        return theta, value, status

    def _descend(self, starts: Array, rows: Array) -> tuple[Array, Array, Array]:
        """Run every start, and keep each row's best that does not run into a singularity."""
        count, first = starts.shape[1], self.first
        owner = np.repeat(rows, count)
        theta = starts.reshape(len(owner), -1).copy()
        objective = objective_for(self.family, self.method, self.y, owner, bool(first))
        theta[:, first:], value, converged = minimise(
            objective, theta[:, first:], self.lower[first:], self.upper[first:]
        )
        on_bound = ((theta <= self.lower) | (theta >= self.upper)).any(1)
        status = np.where(converged, on_bound.astype(int), Status.NOT_CONVERGED.value)
        if self._has_threshold and self.method in ("mle", "mps"):
            low, high = self._support(theta)
            gap = np.minimum(np.inf if self.pinned else self.y[owner, 0] - low, high - self.y[owner, -1])
            # On a pile of tied values, the scale can collapse instead.
            touching = (gap < np.where(converged, 1e-9, 1e-4)) | (theta[:, 1] < -20)
            status[touching | (theta[:, None] == self.singular).any((1, 2))] = Status.UNBOUNDED
        status[value == np.inf] = Status.FAILED
        # Of two searches that end level, the one that converged speaks for the row.
        rank = np.where(status < Status.UNBOUNDED, value + 1e-6 * status, 1e300 * status)
        best = rank.reshape(-1, count).argmin(1) + count * np.arange(len(rows))
        return theta[best], np.where(status < Status.UNBOUNDED, value, np.inf)[best], status[best]
