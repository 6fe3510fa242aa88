"""The standard Pearson III variable z, of mean 0, variance 1 and skew G, seen through an interval.

Every function broadcasts its arguments. A set of moments is an array whose last axis is (M, V, G).
"""

import numpy as np

from ..distributions import get_family
from ..distributions.special import HALF_LOG_2PI, Array, nonzero, quiet, stirling_error, swap

_PEARSON = get_family("pearson3")
_NEGLIGIBLE = 1e-200  # a probability so small that moments divided by it lose their digits


def _shape(skew: Array) -> Array:
    return np.arcsinh(skew / 2)


@quiet
def quantile(p: Array, q: Array, moments: Array) -> Array:
    """The value with CDF p = 1 − q, for each set of moments (leading axes) and each p (last axis)."""
    mean, variance, skew = np.moveaxis(moments, -1, 0)[..., None]
    p, q, shape = np.broadcast_arrays(p, q, _shape(skew))
    return mean + np.sqrt(variance) * _PEARSON.standard_quantile(p, q, shape)


def _edge(z: Array, skew: Array) -> Array:
    """D(z) = (1 + Gz/2)·f(z), whose derivative is −z·f(z). It is 0 at infinity and outside the support."""
    half = nonzero(skew / 2)
    t = half * z
    # (ln(1 + t) − t)/t², by its series where the difference would cancel.
    curve = np.where(np.abs(t) < 1e-4, -1 / 2 + t * (1 / 3 - t / 4), (np.log1p(t) - t) / (t * t))
    log_edge = z * z * curve - HALF_LOG_2PI - stirling_error(1 / (half * half))
    return np.where(np.isfinite(z) & (t > -1), np.exp(log_edge), 0)


@quiet
def partial_moments(low: Array, high: Array, skew: Array, order: int) -> Array:
    """I(j), the integral of z^j·f(z) from `low` to `high`, for j = 0 to `order` along a new last axis.

    Integration by parts gives I(j) = [−z^(j−1)·D(z)] + (j − 1)(I(j − 2) + G·I(j − 1)/2).
    """
    low, high, skew = np.broadcast_arrays(low, high, skew)
    ends = np.stack([low, high])
    below, above = _PEARSON.standard_tails(ends, np.broadcast_to(_shape(skew), ends.shape))
    edge = _edge(ends, skew)
    ends = np.where(edge > 0, ends, 0)
    # Above the mean the CDF is near 1, and only the survival function keeps its digits.
    found = [np.where(low > 0, above[0] - above[1], below[1] - below[0]), edge[0] - edge[1]]
    for j in range(2, order + 1):
        edge = edge * ends
        found.append(edge[0] - edge[1] + (j - 1) * (found[-2] + skew * found[-1] / 2))
    return np.stack(found, axis=-1)


@quiet
def expected_powers(low: Array, high: Array, skew: Array) -> Array:
    """E[z], E[z²] and E[z³] given low < z < high, along a new last axis.

    An interval that has no probability stands for its end nearer the mean, as in PeakFQ.
    """
    integrals = partial_moments(low, high, skew, 3)
    nearer, _ = swap(np.abs(high) < np.abs(low), low, high)
    possible = integrals[..., :1] > _NEGLIGIBLE
    return np.where(possible, integrals[..., 1:] / integrals[..., :1], nearer[..., None] ** np.arange(1, 4))
