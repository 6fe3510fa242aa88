"""What the searching estimators minimise, for sorted rows `y` on the family's own scale."""

from collections.abc import Callable

import numpy as np

from ...distributions.family import Family
from ...distributions.special import Array

Criterion = Callable[[Family, Array, Array], Array]

# Standardised values closer than this are tied: averages that are equal on paper differ by rounding.
_TIE = 1e-6


def anderson_darling(lower: Array, upper: Array) -> Array:
    n = lower.shape[-1]
    weight = np.arange(1, 2 * n, 2) / n
    return -n - np.einsum("...i,i", np.log(lower), weight) - np.einsum("...i,i", np.log(upper), weight[::-1])


def cramer_von_mises(lower: Array) -> Array:
    n = lower.shape[-1]
    return 1 / (12 * n) + ((lower - np.arange(1, 2 * n, 2) / (2 * n)) ** 2).sum(-1)


def kolmogorov_smirnov(lower: Array) -> Array:
    n = lower.shape[-1]
    return np.abs(lower - (np.arange(n) + 0.5) / n).max(-1) + 0.5 / n


def _likelihood(family: Family, y: Array, theta: Array) -> Array:
    return y.shape[-1] * theta[..., 1] - family.standard_logpdf(*family.reduce(y, theta)).sum(-1)


def _spacings(family: Family, y: Array, theta: Array) -> Array:
    reduced = family.reduce(y, theta)
    lower, upper = family.standard_tails(*reduced)
    log_gaps = np.log(np.where(lower[..., 1:] < 0.5, np.diff(lower), -np.diff(upper)))
    tied = np.diff(y) < _TIE * np.minimum(1, np.inf if family.located else y[..., 1:])
    if tied.any():
        log_gaps = np.where(tied, family.standard_logpdf(*reduced)[..., 1:] - theta[..., 1:2], log_gaps)
    return -log_gaps.sum(-1) - np.log(lower[..., 0]) - np.log(upper[..., -1])


def _ad(family: Family, y: Array, theta: Array) -> Array:
    return anderson_darling(*family.standard_tails(*family.reduce(y, theta)))


def _cvm(family: Family, y: Array, theta: Array) -> Array:
    # Ten times W² curves about as much as a log-likelihood, so one tolerance serves both.
    return 10 * cramer_von_mises(family.standard_tails(*family.reduce(y, theta))[0])


CRITERIA: dict[str, Criterion] = {"mle": _likelihood, "mps": _spacings, "ad": _ad, "cvm": _cvm}
