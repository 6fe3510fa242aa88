"""The Expected Moments Algorithm: Pearson III moments from exact values and intervals."""

import numpy as np

from ..distributions.special import Array, quiet
from ..errors import HydrostatsError
from .pearson import expected_powers

LEAST_SKEW = -1.41  # PeakFQ's bound: below it the iteration can diverge on censored low floods
_TOLERANCE = 1e-10
_MOST_ROUNDS = 20_000
_NEWTON_ROUNDS = 100  # after these, only the plain iteration is trusted
_LONGEST_JUMP = 0.1  # of a Newton step, in the standardised moments
_NUDGES = np.vstack([np.zeros(3), 1e-6 * np.eye(3)])


def bias_factors(exact: int, years: int) -> tuple[float, float]:
    """The factors on the second and third moments of the exact values. PeakFQ counts those values alone."""
    return exact / (exact - 1), exact**2 / ((exact - 1) * (exact - 2))


@quiet
def expected_moments(low: Array, high: Array, weight: float = 1.0, regional_skew: float = 0.0) -> Array:
    """(M, V, G) of values that lie between `low` and `high`, which are equal for an exact one.

    Each round replaces an interval by its expected powers under the last round's moments, and gives the
    station's skew `weight` against the regional skew. Heavy censoring would take thousands of rounds,
    so Newton's method jumps ahead wherever they contract.
    """
    is_exact = low == high
    centre, scale = low[is_exact].mean(), low[is_exact].std(ddof=1)
    exact = (low[is_exact] - centre) / scale
    bounds = (np.stack([low, high], axis=1)[~is_exact] - centre) / scale
    bounds, counts = np.unique(bounds, axis=0, return_counts=True)

    moments = np.array([0.0, 1.0, 0.0])
    for turn in range(_MOST_ROUNDS):
        following = _round(moments + _NUDGES, exact, bounds, counts)
        following[:, 2] = np.maximum(weight * following[:, 2] + (1 - weight) * regional_skew, LEAST_SKEW)
        if not np.isfinite(following).all():
            break
        step = following[0] - moments
        if np.abs(step).max() < _TOLERANCE:
            mean, variance, skew = following[0]
            return np.array([centre + scale * mean, scale**2 * variance, skew])
        moments = _jump(moments, step, following) if turn < _NEWTON_ROUNDS else following[0]
    raise HydrostatsError(
        f"The expected moments did not converge: the {len(exact)} exact peaks say too little beside the "
        f"{counts.sum():,} censored years. Check the thresholds and intervals, or give a regional skew."
    )


def _round(moments: Array, exact: Array, bounds: Array, counts: Array) -> Array:
    """The moments that follow from each row of `moments`."""
    mean, variance, skew = moments.T[..., None]
    sd, years = np.sqrt(variance), len(exact) + counts.sum()
    powers = expected_powers((bounds[:, 0] - mean) / sd, (bounds[:, 1] - mean) / sd, skew)
    # Sums over the intervals of the powers of x − mean, which are then moved to the new mean.
    s1, s2, s3 = (counts @ powers * sd ** np.arange(1, 4)).T
    s0, mean = counts.sum(), mean[:, 0]
    new_mean = (exact.sum() + s0 * mean + s1) / years
    d, apart = mean - new_mean, exact - new_mean[:, None]
    b2, b3 = bias_factors(len(exact), years)
    second = (b2 * (apart**2).sum(1) + s2 + 2 * d * s1 + d**2 * s0) / years
    third = (b3 * (apart**3).sum(1) + s3 + 3 * d * s2 + 3 * d**2 * s1 + d**3 * s0) / years
    return np.stack([new_mean, second, third / second**1.5], axis=1)


def _jump(moments: Array, step: Array, following: Array) -> Array:
    """A short way towards the fixed point of the linearised iteration, or else one plain round."""
    slopes = (following[1:] - following[0]).T / np.diag(_NUDGES[1:])
    if np.abs(step).max() > _LONGEST_JUMP or np.abs(np.linalg.eigvals(slopes)).max() >= 1:
        return following[0]
    jump = np.linalg.solve(np.eye(3) - slopes, step)
    moved = moments + jump * min(1, _LONGEST_JUMP / np.abs(jump).max())
    return moved if moved[1] > 0 else following[0]
