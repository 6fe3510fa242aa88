"""The multiple Grubbs-Beck test for potentially influential low floods, as PeakFQ applies it."""

from typing import NamedTuple

import numpy as np
from scipy import special as sc

from ..distributions.special import HALF_LOG_2PI, Array, quiet
from ..errors import HydrostatsError

# Bulletin 17C's significance levels, for the sweeps outward from the median and inward from the smallest.
_OUTWARD, _INWARD = 0.005, 0.10
_ZERO_FLOW = 1e-88  # stands in for 0 under the logarithm
_FEWEST_POSITIVE = 6
# PeakFQ takes the noncentral t as normal beyond this. The published counts of low outliers depend on it.
_NORMAL_FREEDOM = 20
_NODES = np.linspace(-8, 8, 97)  # in standard errors of an order statistic


class LowOutliers(NamedTuple):
    """`threshold` is the smallest flow kept, or 0 where all are. `p_values` go by rank from the smallest."""

    threshold: float
    p_values: Array


def grubbs_beck(flows: Array) -> LowOutliers:
    flows = np.sort(flows)
    n, zeros = len(flows), int((flows == 0).sum())
    if n - zeros < _FEWEST_POSITIVE:
        raise HydrostatsError(
            f"Too few peaks: the test for low outliers needs at least {_FEWEST_POSITIVE} gauged peaks above "
            f"zero, and the record has {n - zeros}."
        )
    if zeros >= n // 2:
        return LowOutliers(_single_test(flows[zeros:]), np.empty(0))
    p = p_values(np.log10(np.maximum(flows, _ZERO_FLOW)))
    outward = np.flatnonzero(p < _OUTWARD).max(initial=-1) + 1
    inward = np.cumprod(p < _INWARD).sum()
    low = max(outward, inward, zeros)
    return LowOutliers(float(flows[low]) if low else 0.0, p)


def _single_test(positive: Array) -> float:
    """Bulletin 17B's one-sided 10% test, for a record in which half of the peaks are zero."""
    logs, size = np.log10(positive), np.log10(len(positive))
    critical = logs.mean() - logs.std(ddof=1) * (3.345 * np.sqrt(size) - 0.4046 * size - 0.9043)
    return float(positive[np.argmax(logs >= critical)])


@quiet
def p_values(logs: Array) -> Array:
    """For each rank r in the lower half of the sorted `logs`, the chance in a normal sample of so low a
    w = (x_r − mean)/sd, where the mean and sd are those of the values above x_r.
    """
    n = len(logs)
    rank = np.arange(1, n // 2 + 1)
    larger = n - rank
    x = logs - logs[-1]
    total, squares = (np.cumsum(x[::-1] ** power)[larger - 1] for power in (1, 2))
    w = (x[rank - 1] - total / larger) / np.sqrt((squares - total**2 / larger) / (larger - 1))
    z, weights = _order_statistic(rank[:, None], n)
    p = (_conditional_chance(w[:, None], z, larger[:, None]) * weights).sum(axis=1)
    # Where the larger values are all equal w has no scale, and says nothing.
    return np.where(np.isfinite(w), p, 1.0)


def _order_statistic(rank: Array, n: int) -> tuple[Array, Array]:
    """Nodes and weights of the trapezoid rule over the r-th smallest of n standard normal values."""
    share = rank / (n + 1)
    centre = sc.ndtri(share)
    z = centre + _NODES * np.sqrt(share * (1 - share) / (n + 2)) * np.exp(centre**2 / 2 + HALF_LOG_2PI)
    log_density = (rank - 1) * sc.log_ndtr(z) + (n - rank) * sc.log_ndtr(-z) - z * z / 2
    return z, sc.softmax(log_density, axis=1)


def _conditional_chance(w: Array, z: Array, k: Array) -> Array:
    """The chance of so low a w, given that the k larger values are normal and truncated at z.

    Their variance is taken as gamma, and their mean as normal about a line in their sd. That makes w a
    noncentral t variable.
    """
    mean = np.exp(-z * z / 2 - HALF_LOG_2PI - sc.log_ndtr(-z))
    e2, e3 = 1 + mean * z, mean * (2 + z * z)
    e4 = 3 * e2 + mean * z**3
    c2 = e2 - mean**2
    c3 = e3 - 3 * mean * e2 + 2 * mean**3
    c4 = e4 - 4 * mean * e3 + 6 * mean**2 * e2 - 3 * mean**4
    shape = c2**2 / ((c4 - c2**2) / k + 2 * c2**2 / (k * (k - 1)))
    sd = np.sqrt(c2 / shape) * sc.poch(shape, 0.5)
    covariance = c3 / (2 * sd * np.sqrt(k * (k - 1)))
    slope = covariance / (c2 - sd**2)
    residual = c2 / k - slope * covariance
    t, freedom = -(w + slope) * np.sqrt(c2 / residual), 2 * shape
    shift = (mean - slope * sd - z) / np.sqrt(residual)
    chance = sc.ndtr((shift - t * (1 - 1 / (4 * freedom))) / np.sqrt(1 + t * t / (2 * freedom)))
    few = (freedom <= _NORMAL_FREEDOM) & (residual > 0)
    exact = 1 - sc.nctdtr(freedom[few], shift[few], t[few])
    # SciPy gives NaN far into a tail, where the normal form is as near 0 or 1.
    chance[few] = np.where(np.isnan(exact), chance[few], exact)
    return np.where(residual > 0, chance, 1.0)
