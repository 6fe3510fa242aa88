"""Roots of many rising functions at once, with no derivative.

SciPy's `elementwise.find_root` is the same method, but with it three isolines take 24 ms in place of 9,
and importing it adds 0.26 s to every start.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..distributions.special import Array, quiet


@quiet
def solve(
    rising: Callable[[Array], Array], low: ArrayLike, high: ArrayLike, tolerance: float = 1e-11
) -> Array:
    """Where `rising` crosses zero, by Chandrupatla's method. Where it does not, the nearer end."""
    a, b = np.asarray(low, float), np.asarray(high, float)
    a, b, fa, fb = np.broadcast_arrays(a, b, rising(a), rising(b))
    best = np.where(fa >= 0, a, b)
    busy = (fa < 0) & (fb > 0)
    share = np.full(a.shape, 0.5)
    for _ in range(100):
        if not busy.any():
            break
        new = np.where(busy, a + share * (b - a), best)
        value = rising(new)
        same = (value < 0) == (fa < 0)
        c, fc = np.where(same, a, b), np.where(same, fa, fb)
        b, fb = np.where(same, b, a), np.where(same, fb, fa)
        a, fa = new, value
        best = np.where(busy, np.where(np.abs(fa) <= np.abs(fb), a, b), best)
        least = 0.5 * tolerance / np.abs(b - a)
        busy = busy & (least < 0.5) & (fa != 0)
        where, how_high = (a - b) / (c - b), (fa - fb) / (fc - fb)
        smooth = (how_high**2 < where) & ((1 - how_high) ** 2 < 1 - where)
        parabola = fa / (fc - fb) * ((c - a) / (b - a) * fb / (fc - fa) - fc / (fb - fa))
        share = np.minimum(np.maximum(np.where(smooth, parabola, 0.5), least), 1 - least)
    return best
