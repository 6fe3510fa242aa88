"""Zero flows: F(x) = p0 + (1 − p0)·F⁺(x), with F⁺ fitted to the positive values."""

from collections.abc import Callable

import numpy as np

from ..distributions.family import Family
from ..distributions.special import Array, quiet

FEWEST_DISTINCT = 3


def fewest_values(family: Family) -> int:
    return max(5, family.k + 2)


@quiet
def mixed_quantile(positive: Callable[[Array, Array], Array], p0: Array | float, p: Array, q: Array) -> Array:
    """The quantile of the whole, from that of the positive part. It is 0 up to and including p0."""
    if not np.any(p0):
        return positive(p, q)
    dry = p <= p0 * (1 + 1e-12)
    wet = positive(np.where(dry, 0.5, (p - p0) / (1 - p0)), np.where(dry, 0.5, q / (1 - p0)))
    return np.where(dry, 0.0, np.where(np.asarray(p0) > 0, np.maximum(wet, 0), wet))
