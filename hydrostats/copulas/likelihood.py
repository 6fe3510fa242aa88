"""The copula's likelihood, and its maximum for every row of a batch."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..distributions.special import Array, Pair, quiet
from ..fitting.estimators.engine import Status
from ..fitting.estimators.newton import Objective, minimise
from .rotation import Rotated

_BLOCK = 16_000  # values in one call of a formula, so that its temporaries stay in the cache
_NARROW = 1e-6  # a cell with less than this half-width is a point
_FLOOR = 1e-6  # added to a cell's mean density, which is a difference and so ends in rounding noise


class Cells(NamedTuple):
    """Where observations lie on the scale of probability: within `half` of `middle`."""

    middle: Array
    half: Array


def in_blocks(criterion: Objective, n: int) -> Objective:
    def objective(points: Array, rows: Array) -> Array:
        size = max(_BLOCK // (points.shape[1] * n), 1)
        return np.concatenate(
            [criterion(points[i : i + size], rows[i : i + size]) for i in range(0, len(rows), size)]
        )

    return objective


def points_at(u: Array) -> Cells:
    return Cells(u, np.zeros(u.shape))


def rank_cells(first: Array, last: Array) -> Cells:
    """Ranks over n + 1. A run of ties is the whole stretch of ranks that it covers."""
    scale = 2 * (first.shape[-1] + 1)
    return Cells((first + last) / scale, np.where(last > first, last - first + 1, 0) / scale)


@quiet
def log_density(rotated: Rotated, u: Cells, v: Cells, theta: Array) -> Array:
    """The logarithm of the copula's density at each observation, or of its mean over the cell."""
    value = rotated.logpdf(u.middle, v.middle, theta)
    wide_u, wide_v = u.half > _NARROW, v.half > _NARROW
    cases: tuple[tuple[Array, Rotated, Cells, Cells, Callable[..., Array]], ...] = (
        (wide_v & ~wide_u, rotated, u, v, _strip),
        (wide_u & ~wide_v, rotated.transposed, v, u, _strip),
        (wide_u & wide_v, rotated, u, v, _rectangle),
    )
    for where, turned, first, second, mean_density in cases:
        if where.any():
            where = np.broadcast_to(where, value.shape)
            picked = (np.broadcast_to(a, value.shape)[where] for a in (*first, *second, theta))
            value[where] = np.log(np.maximum(mean_density(turned, *picked), 0) + _FLOOR)
    return value


def _ends(middle: Array, half: Array) -> Array:
    return np.clip([middle - half, middle + half], 0, 1)


def _strip(rotated: Rotated, u: Array, _: Array, v: Array, half: Array, theta: Array) -> Array:
    low, high = rotated.conditional(u, _ends(v, half), theta)
    return (high - low) / (2 * half)


def _rectangle(rotated: Rotated, u: Array, half_u: Array, v: Array, half_v: Array, theta: Array) -> Array:
    c = rotated.cdf(_ends(u, half_u)[:, None], _ends(v, half_v), theta)
    return (c[1, 1] - c[1, 0] - c[0, 1] + c[0, 0]) / (4 * half_u * half_v)


def status_of(x: Array, value: Array, converged: Array, lower: Array, upper: Array) -> Array:
    status = np.where(converged, ((x <= lower) | (x >= upper)).any(1), Status.NOT_CONVERGED.value)
    return np.where(np.isfinite(value), status, Status.FAILED.value)


def _rough_tau(u: Array, v: Array) -> Array:
    """τ from the correlation of the probabilities, as if the copula were Gaussian."""
    u, v = u - u.mean(1, keepdims=True), v - v.mean(1, keepdims=True)
    rho = (u * v).sum(1) / np.sqrt((u * u).sum(1) * (v * v).sum(1))
    return 2 / np.pi * np.arcsin(np.clip(2 * np.sin(np.pi / 6 * rho), -1, 1))


@quiet
def most_likely(rotated: Rotated, u: Cells, v: Cells) -> Pair:
    """The search coordinate of the best θ for each row, and its Status."""
    family, (count, n) = rotated.family, u.middle.shape
    if not family.k:
        return np.zeros(count), np.zeros(count, int)
    exact = max(u.half.max(), v.half.max()) <= _NARROW
    x, y = family.condensed(*rotated.scores(u.middle, v.middle))

    def criterion(points: Array, rows: Array) -> Array:
        theta = family.theta(points)
        if exact:
            return -n * family.logpdf(x[rows, None], y[rows, None], theta).mean(-1)
        first, second = (Cells(c.middle[rows, None], c.half[rows, None]) for c in (u, v))
        return -log_density(rotated, first, second, theta).sum(-1)

    lower, upper = np.array(family.box)[:, None]
    start = family.near_tau(rotated.sign * _rough_tau(u.middle, v.middle))
    found = minimise(
        in_blocks(criterion, x.shape[1] if exact else n),
        np.clip(start[:, None], lower + 0.02, upper - 0.02),
        lower,
        upper,
    )
    return found.x[:, 0], status_of(*found, lower, upper)
