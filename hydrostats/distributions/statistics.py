"""Sample moments and L-moments of each row of a batch."""

import numpy as np

from .special import Array, quiet


@quiet
def sample_moments(x: Array) -> tuple[Array, Array, Array]:
    """Mean, n − 1 standard deviation and corrected skew."""
    n = x.shape[-1]
    mean = x.mean(-1)
    d = x - mean[..., None]
    square = d * d
    deviation = np.sqrt(square.sum(-1) / (n - 1))
    return mean, deviation, (square * d).sum(-1) * n / ((n - 1) * (n - 2) * deviation**3)


@quiet
def lmoment_weights(n: int) -> tuple[Array, Array, Array]:
    """l2, l3 and l4 are the means of n sorted values times these."""
    i = np.arange(n)
    b1 = i / (n - 1)
    b2 = b1 * (i - 1) / (n - 2)
    b3 = b2 * (i - 2) / (n - 3)
    return 2 * b1 - 1, 6 * b2 - 6 * b1 + 1, 20 * b3 - 30 * b2 + 12 * b1 - 1


@quiet
def sample_lmoments(x: Array) -> tuple[Array, Array, Array, Array]:
    """Unbiased l1, l2, t3 and t4 of sorted rows."""
    n = x.shape[-1]
    mean = x.mean(-1)
    d = x - mean[..., None]
    l2, l3, l4 = (np.einsum("...i,i", d, w) / n for w in lmoment_weights(n))
    return mean, l2, l3 / l2, l4 / l2
