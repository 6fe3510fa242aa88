"""Hosking's kappa distribution, from which regions are simulated: x = ξ + α(1 − ((1 − Fʰ)/h)ᵏ)/k.

With four parameters it matches a region's L-kurtosis too, so the tests presume none of the families.
"""

from typing import NamedTuple

import numpy as np
from scipy import special as sc

from ..distributions.special import Array, nonzero, quiet

_ORDERS = np.arange(1, 5)
_LEAST = 1e-5  # k and h are kept this far from 0, where the formulas are 0/0
_STEP, _TOLERANCE = 1e-4, 1e-8
_LARGEST_SHIFT = 1e6  # of ξ, in units of λ₂; beyond it the quantiles are lost to rounding


class Kappa(NamedTuple):
    xi: float
    alpha: float
    k: float
    h: float

    def quantile(self, p: Array) -> Array:
        return self.xi + self.alpha * reduced_quantile(p, self.k, self.h)


@quiet
def reduced_quantile(p: Array, k: float, h: float) -> Array:
    """The quantile for ξ = 0 and α = 1, worked out in place on one copy of `p`."""
    x = np.log(p)
    for step, factor in ((np.expm1, h), (np.log, -1 / h), (np.expm1, k)):
        step(np.multiply(x, factor, out=x), out=x)
    return np.multiply(x, -1 / k, out=x)


@quiet
def _lmoments(k: Array, h: Array) -> Array:
    """λ₁, λ₂, τ₃ and τ₄ along the last axis, for ξ = 0 and α = 1. NaN where they do not exist."""
    k, h = nonzero(k, _LEAST)[..., None], nonzero(h, _LEAST)[..., None]
    # g_r is r·B(r/h, 1 + k)/h^(1 + k), with −k − r/h in place of r/h where h is negative.
    first = np.where(h > 0, _ORDERS / h, -k - _ORDERS / h)
    log_g = np.log(_ORDERS) + sc.betaln(first, 1 + k) - (1 + k) * np.log(np.abs(h))
    log_g = np.where((k > -1) & (first[..., :1] > 0), log_g, np.nan)
    g1, k = np.exp(log_g[..., 0]), k[..., 0]
    d2, d3, d4 = np.moveaxis(np.expm1(log_g[..., 1:] - log_g[..., :1]), -1, 0)  # g_r/g₁ − 1
    return np.stack([(1 - g1) / k, -g1 * d2 / k, 2 * d3 / d2 - 3, 6 - (10 * d3 - 5 * d4) / d2], axis=-1)


@quiet
def _shapes(t3: float, t4: float) -> Array | None:
    """k and h by Newton's method, halving each step until it helps."""
    target = np.array([t3, t4])
    point = np.array([(1 - 3 * t3) / (1 + t3), 1.0])  # the generalised Pareto with this L-skewness
    moves, shares = _STEP * np.array([[0, 0], [1, 0], [0, 1]]), 0.5 ** np.arange(12)[:, None]
    for _ in range(50):
        misses = _lmoments(*(point + moves).T)[:, 2:] - target
        if np.abs(misses[0]).max() < _TOLERANCE:
            return point
        slopes = (misses[1:] - misses[0]).T / _STEP
        if not np.isfinite(slopes).all():
            return None
        trials = point - shares * np.linalg.lstsq(slopes, misses[0])[0]
        errors = np.abs(_lmoments(*trials.T)[:, 2:] - target).max(1)
        better = np.flatnonzero((errors < np.abs(misses[0]).max()) & (trials[:, 1] >= -1))
        if not len(better):
            return point if np.abs(misses[0]).max() < _LEAST else None
        point = trials[better[0]]
    return None


def fit_kappa(t: float, t3: float, t4: float) -> Kappa:
    """The kappa with mean 1 and these ratios, or the generalised logistic (h = −1) where there is none."""
    shapes = _shapes(t3, t4) if t4 < (1 + 5 * t3 * t3) / 6 else None
    if shapes is not None:
        l1, l2 = _lmoments(*shapes)[:2]
    if shapes is None or not abs(l1) < _LARGEST_SHIFT * l2:
        shapes = np.array([-t3, -1.0])
        l1, l2 = _lmoments(*shapes)[:2]
    k, h = nonzero(shapes, _LEAST).tolist()
    return Kappa(float(1 - t / l2 * l1), float(t / l2), k, h)
