"""The sampling covariance of the expected moments (M, V, G), by Cohn's inverse quadrature."""

from itertools import product
from typing import NamedTuple

import numpy as np

from ..distributions.special import Array, Pair, quiet
from .pearson import expected_powers, partial_moments

# PeakFQ holds |G| between these for the covariance of the raw moments. The first is a gamma shape of 1,000.
SMALL_SKEW, _LARGE_SKEW = 0.06324555, 1.41
_RARE_TAIL = 1e-6  # a censored tail less likely than this does not move the estimate
_NUDGE = 1e-5
_TOLERANCE, _MOST_ROUNDS, _MOST_HALVINGS = 1e-7, 100, 40
_SIGNS = np.array(list(product((-1.0, 1.0), repeat=3))).T
_ROWS, _COLUMNS = np.triu_indices(3)
_SQUARE = np.array([[0, 1, 2], [1, 3, 4], [2, 4, 5]])  # a symmetric matrix from its upper triangle


class Perception(NamedTuple):
    """Each distinct range of log flows that would have been measured, and how many years had it."""

    low: Array
    high: Array
    years: Array

    @classmethod
    def of(cls, low: Array, high: Array) -> "Perception":
        ranges, years = np.unique(np.stack([low, high], axis=1), axis=0, return_counts=True)
        return cls(ranges[:, 0], ranges[:, 1], years)

    @classmethod
    def complete(cls, years: int) -> "Perception":
        return cls(np.array([-np.inf]), np.array([np.inf]), np.array([years]))


def away_from_zero(skew: Array, most: float = np.inf) -> Array:
    return np.where(skew < 0, -1, 1) * np.clip(np.abs(skew), SMALL_SKEW, most)


@quiet
def covariance(centres: Array, perception: Perception) -> tuple[Array, bool]:
    """The covariance at each row of `centres`, and whether every conversion found its solution."""
    mean, variance, skew = centres.T[..., None]
    sd = np.sqrt(variance)
    low, high = (perception.low - mean) / sd, (perception.high - mean) / sd
    raw = raw_covariance(low, high, perception.years, away_from_zero(skew, _LARGE_SKEW))
    standard, solved = _convert(raw, skew[:, 0])
    scales = np.hstack([sd, variance, np.ones_like(sd)])
    return standard * scales[:, :, None] * scales[:, None, :], solved


@quiet
def raw_covariance(low: Array, high: Array, years: Array, skew: Array) -> Array:
    """Ω = J⁻¹HJ⁻ᵀ for the estimates of E[z], E[z²] and E[z³]. The bounds are (centres, ranges).

    H sums the covariance of what each year reports: its powers if measured, and otherwise their expected
    values in its tail. J allows for those expected values moving with the estimate.
    """
    far = np.full_like(low, np.inf)
    starts, stops, tail_years = np.hstack([-far, high]), np.hstack([low, far]), np.tile(years, 2)
    chance = partial_moments(starts, stops, skew, 1)[..., 0]
    raw = np.hstack([np.zeros_like(skew), np.ones_like(skew), skew])

    nudged = raw + _NUDGE * np.vstack([np.zeros(3), np.eye(3), -np.eye(3)])[:, None]
    powers = np.where(chance[..., None] > 0, _tail_powers(starts, stops, nudged), 0)
    slopes = (powers[1:4] - powers[4:]) / (2 * _NUDGE)

    measured = years @ partial_moments(low, high, skew, 6)
    h = measured[:, 2 + np.add.outer(np.arange(3), np.arange(3))]
    h += np.einsum("ct,cti,ctj->cij", tail_years * chance, powers[0], powers[0])
    h -= years.sum() * raw[:, :, None] * raw[:, None, :]
    pull = np.einsum("ct,jcti->cij", tail_years * np.where(chance < _RARE_TAIL, 0, chance), slopes)
    inverse = np.linalg.pinv(years.sum() * np.eye(3) - pull)
    return inverse @ h @ inverse.mT


def _tail_powers(starts: Array, stops: Array, raw: Array) -> Array:
    """E[z], E[z²] and E[z³] between the bounds, where z has the raw moments `raw`."""
    m, second, third = np.moveaxis(raw, -1, 0)[..., None]
    s = np.sqrt(second - m**2)
    skew = (third - 3 * m * second + 2 * m**3) / s**3
    e1, e2, e3 = np.moveaxis(expected_powers((starts - m) / s, (stops - m) / s, skew), -1, 0)
    e1, e2, e3 = s * e1, s**2 * e2, s**3 * e3
    return np.stack([m + e1, m**2 + 2 * m * e1 + e2, m**3 + 3 * m**2 * e1 + 3 * m * e2 + e3], axis=-1)


def _cholesky(matrix: Array) -> tuple[Array, ...]:
    """The factor's entries, with V taken first so that it stays positive. NaN unless positive definite."""
    v = np.sqrt(matrix[..., 1, 1])
    mv, gv = matrix[..., 0, 1] / v, matrix[..., 1, 2] / v
    m = np.sqrt(matrix[..., 0, 0] - mv**2)
    gm = (matrix[..., 0, 2] - mv * gv) / m
    return v, mv, m, gv, gm, np.sqrt(matrix[..., 2, 2] - gv**2 - gm**2)


def grid(centres: Array, matrix: Array) -> Pair:
    """Eight points (…, 8, 3) and their weights, with this mean and covariance.

    They are two-point Gauss rules: normal in M and G, and gamma in V.
    """
    v, mv, m, gv, gm, g = (entry[..., None] for entry in _cholesky(matrix))
    shape = (centres[..., 1:2] / v) ** 2
    in_m, side, in_g = _SIGNS
    in_v = (1 + side * np.sqrt(shape + 1)) / np.sqrt(shape)
    moves = np.stack([mv * in_v + m * in_m, v * in_v, gv * in_v + gm * in_m + g * in_g], axis=-1)
    return centres[..., None, :] + moves, (1 - side / np.sqrt(shape + 1)) / 8


def _grid_covariance(centres: Array, entries: Array) -> Array:
    """The covariance of the raw moments over a grid. Both matrices are given by their upper triangles."""
    points, weights = grid(centres, entries[..., _SQUARE])
    m, v, g = np.moveaxis(points, -1, 0)
    raw = np.stack([m, v + m * m, g * v * np.sqrt(v) + m * (3 * v + m * m)], axis=-1)
    raw -= weights[..., None, :] @ raw
    return ((raw.mT * weights[..., None, :]) @ raw)[..., _ROWS, _COLUMNS]


def _convert(raw: Array, skew: Array) -> tuple[Array, bool]:
    """The covariance of (M, V, G) whose grid gives the raw moments the covariance `raw`.

    Newton's method starts from the delta method. Heavy censoring can leave no solution, and then the
    last positive definite matrix stands, as in PeakFQ.
    """
    centres = np.stack([np.zeros_like(skew), np.ones_like(skew), skew], axis=1)
    delta = np.tile(np.eye(3), (len(skew), 1, 1))
    delta[:, 2, 0], delta[:, 2, 1] = -3, -1.5 * skew
    entries, target = (delta @ raw @ delta.mT)[:, _ROWS, _COLUMNS], raw[:, _ROWS, _COLUMNS]
    solved, rows = np.zeros(len(skew), bool), np.arange(len(skew))
    halvings = 0.5 ** np.arange(_MOST_HALVINGS)[:, None]
    for _ in range(_MOST_ROUNDS):
        # A complex step gives the derivatives without leaving the positive definite matrices.
        tried = _grid_covariance(centres[rows, None], entries[rows, None] + 1e-30j * np.eye(6))
        slopes, miss = tried.imag.mT * 1e30, target[rows] - tried[:, 0].real
        usable = np.abs(np.linalg.det(slopes)) > 0
        rows, step = rows[usable], np.linalg.solve(slopes[usable], miss[usable, :, None])[..., 0]
        moved = entries[rows, None] + halvings * step[:, None]
        definite = _cholesky(moved[..., _SQUARE])[-1] > 0
        first = np.arange(len(rows)), definite.argmax(1)
        moved = np.where(definite[first][:, None], moved[first], entries[rows])
        going = np.abs(moved - entries[rows]).max(1) >= _TOLERANCE
        solved[rows] = np.abs(step).max(1) < _TOLERANCE
        entries[rows] = moved
        if not len(rows := rows[going]):
            break
    return entries[:, _SQUARE], bool(solved.all())
