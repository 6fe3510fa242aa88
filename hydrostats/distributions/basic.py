"""Families with no shape.

Each `cumulants` is ln E[exp(t(Z − mean))], from which others take their moments.
"""

from typing import Any

import numpy as np
from scipy import special as sc

from .family import SCALE, Family, Triple
from .special import HALF_LOG_2PI, Array, Pair, log_gamma_curve, log_of, normal_quantile

HOSKING = "Hosking and Wallis (1997)"
_GUMBEL_MOMENTS = (np.euler_gamma, np.pi / np.sqrt(6), 12 * np.sqrt(6) * sc.zeta(3) / np.pi**3)
_GUMBEL_LMOMENTS = (np.euler_gamma, np.log(2), np.log2(9 / 8))


class Basic(Family):
    source = HOSKING
    moments: Triple
    lmoments: Triple

    def standard_moments(self, *s: Any) -> Triple:
        return self.moments

    def standard_lmoments(self, *s: Any) -> Triple:
        return self.lmoments

    def cumulants(self, t: Array) -> Array:
        raise NotImplementedError


class Normal(Basic):
    name, label = "normal", "Normal"
    formula = "F = Φ(z)"
    moments, lmoments = (0.0, 1.0, 0.0), (0.0, np.pi**-0.5, 0.0)

    def standard_logpdf(self, z: Array, /, *s: Any) -> Array:
        return -0.5 * z * z - HALF_LOG_2PI

    def standard_tails(self, z: Array, /, *s: Any) -> Pair:
        return sc.ndtr(z), sc.ndtr(-z)

    def standard_quantile(self, p: Array, q: Array, /, *s: Any) -> Array:
        return normal_quantile(p, q)

    def standard_draw(self, rng: np.random.Generator, size: tuple[int, ...], /, *s: Any) -> Array:
        return rng.standard_normal(size)

    def cumulants(self, t: Array) -> Array:
        return t * t / 2


class Gumbel(Basic):
    name, label = "gumbel", "Gumbel"
    formula = "F = exp(−exp(−z))"
    moments, lmoments = _GUMBEL_MOMENTS, _GUMBEL_LMOMENTS

    def standard_logpdf(self, z: Array, /, *s: Any) -> Array:
        return -z - np.exp(-z)

    def standard_tails(self, z: Array, /, *s: Any) -> Pair:
        log_p = -np.exp(-z)
        return np.exp(log_p), -np.expm1(log_p)

    def standard_quantile(self, p: Array, q: Array, /, *s: Any) -> Array:
        return -np.log(-log_of(p, q))

    def cumulants(self, t: Array) -> Array:
        return log_gamma_curve(-t)


class GumbelMin(Basic):
    name, label = "gumbel_min", "Gumbel for minima"
    formula = "F = 1 − exp(−exp(z))"
    moments = (-_GUMBEL_MOMENTS[0], _GUMBEL_MOMENTS[1], -_GUMBEL_MOMENTS[2])
    lmoments = (-_GUMBEL_LMOMENTS[0], _GUMBEL_LMOMENTS[1], -_GUMBEL_LMOMENTS[2])

    def standard_logpdf(self, z: Array, /, *s: Any) -> Array:
        return z - np.exp(z)

    def standard_tails(self, z: Array, /, *s: Any) -> Pair:
        log_q = -np.exp(z)
        return -np.expm1(log_q), np.exp(log_q)

    def standard_quantile(self, p: Array, q: Array, /, *s: Any) -> Array:
        return np.log(-log_of(q, p))

    def cumulants(self, t: Array) -> Array:
        return log_gamma_curve(t)


class Logistic(Basic):
    """Serves as the base of the generalised logistic."""

    moments, lmoments = (0.0, np.pi / np.sqrt(3), 0.0), (0.0, 1.0, 0.0)

    def standard_logpdf(self, z: Array, /, *s: Any) -> Array:
        size = np.abs(z)
        return -size - 2 * np.log1p(np.exp(-size))

    def standard_tails(self, z: Array, /, *s: Any) -> Pair:
        return sc.expit(z), sc.expit(-z)

    def standard_quantile(self, p: Array, q: Array, /, *s: Any) -> Array:
        return np.log(p) - np.log(q)

    def cumulants(self, t: Array) -> Array:
        return log_gamma_curve(t) + log_gamma_curve(-t)


class Exponential2(Basic):
    name, label = "exponential2", "Exponential (2 parameters)"
    formula, support = "F = 1 − exp(−z)", "x ≥ μ"
    threshold_is_minimum = True
    moments, lmoments = (1.0, 1.0, 2.0), (1.0, 0.5, 1 / 3)

    def standard_logpdf(self, z: Array, /, *s: Any) -> Array:
        return np.where(z < 0, -np.inf, -z)

    def standard_tails(self, z: Array, /, *s: Any) -> Pair:
        log_q = -np.maximum(z, 0)
        return -np.expm1(log_q), np.exp(log_q)

    def standard_quantile(self, p: Array, q: Array, /, *s: Any) -> Array:
        return -log_of(q, p)

    def cumulants(self, t: Array) -> Array:
        series = t * t * (1 / 2 + t * (1 / 3 + t * (1 / 4 + t / 5)))
        return np.where(np.abs(t) < 1e-3, series, np.where(t < 1, -np.log1p(-t) - t, np.inf))


class Exponential(Exponential2):
    name, label = "exponential", "Exponential"
    formula, support = "F = 1 − exp(−x/σ)", "x ≥ 0"
    params = (SCALE,)
    located = threshold_is_minimum = False


class Rayleigh(Basic):
    name, label = "rayleigh", "Rayleigh"
    formula, support = "F = 1 − exp(−x²/(2σ²))", "x ≥ 0"
    source = "Johnson, Kotz and Balakrishnan (1994)"
    params = (SCALE,)
    located = False
    moments = (
        np.sqrt(np.pi / 2),
        np.sqrt(2 - np.pi / 2),
        2 * np.sqrt(np.pi) * (np.pi - 3) / (4 - np.pi) ** 1.5,
    )
    lmoments = (moments[0], moments[0] * (1 - 2**-0.5), 3 - 2 * (1 - 3**-0.5) / (1 - 2**-0.5))

    def standard_logpdf(self, z: Array, /, *s: Any) -> Array:
        return np.log(z) - z * z / 2

    def standard_tails(self, z: Array, /, *s: Any) -> Pair:
        log_q = -(np.maximum(z, 0) ** 2) / 2
        return -np.expm1(log_q), np.exp(log_q)

    def standard_quantile(self, p: Array, q: Array, /, *s: Any) -> Array:
        return np.sqrt(-2 * log_of(q, p))
