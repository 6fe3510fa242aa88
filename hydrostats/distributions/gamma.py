"""Families built on a gamma variable G of shape 1/q².

W = ln(q²G)/q tends to a standard normal variable as q → 0 and is mirrored for negative q, so the
Pearson III and the generalised gamma both pass smoothly through zero skew.
"""

from typing import Any

import numpy as np
from scipy import special as sc

from .basic import HOSKING
from .family import LOC, SCALE, Family, Param, Shape, Triple, Values, positive
from .incomplete_gamma import gamma_row_tails
from .skewed import LOG_DEVIATION, LOG_MEAN
from .special import (
    HALF_LOG_2PI,
    Array,
    Pair,
    gamma_log_draws,
    gamma_log_quantile,
    nonzero,
    normal_quantile,
    stirling_error,
    swap,
)

# Below this |q| the Wilson-Hilferty cube root (error about q²/50) beats the incomplete gamma function.
_NEARLY_NORMAL = 2e-3


def _w_logpdf(w: Array, q: Array) -> Array:
    u = q * w
    kernel = (u - np.expm1(u)) / (q * q)
    if (np.abs(q) < 1e-3).any():
        kernel = np.where(np.abs(u) < 1e-3, -w * w * (1 / 2 + u * (1 / 6 + u * (1 / 24 + u / 120))), kernel)
    return kernel - (HALF_LOG_2PI + stirling_error(1 / (q * q)))


def _w_tails(w: Array, q: Array) -> Pair:
    small = np.abs(q) < _NEARLY_NORMAL
    a = np.where(small, 1, 1 / (q * q))
    lower, upper = swap(q < 0, *gamma_row_tails(a, q * w))
    if small.any():
        z = 3 * np.expm1(q * w / 3) / q + q / 3
        lower, upper = np.where(small, sc.ndtr(z), lower), np.where(small, sc.ndtr(-z), upper)
    return lower, upper


def _w_from_normal(z: Array, q: Array) -> Array:
    return 3 * np.log1p(np.maximum(q * (z - q / 3) / 3, -1)) / q


def _w_quantile(lower: Array, upper: Array, q: Array) -> Array:
    small = np.abs(q) < _NEARLY_NORMAL
    a = np.where(small, 1, 1 / (q * q))
    w = (gamma_log_quantile(a, *swap(q < 0, lower, upper)) - np.log(a)) / q
    return np.where(small, _w_from_normal(normal_quantile(lower, upper), q), w) if small.any() else w


def _w_draw(rng: np.random.Generator, size: tuple[int, ...], q: Array) -> Array:
    q = nonzero(q, 1e-6)
    a = 1 / (q * q)
    return (gamma_log_draws(rng, a, size) - np.log(a)) / q


def _q(shape: Any) -> Array:
    return nonzero(np.sinh(shape))


class Pearson3(Family):
    """The shape coordinate is asinh(skew/2)."""

    name, label = "pearson3", "Pearson III"
    formula = "F = P(4/γ², 4/γ² + 2z/γ), or its complement for γ < 0"
    support, source = "2 + γz > 0", HOSKING
    params = (LOC, SCALE, Param("skew", "γ", "shape"))
    note = "μ, σ and γ are the mean, the standard deviation and the skew."
    shapes = (Shape("skew", -3.5, 3.5, -np.arcsinh(1), np.arcsinh(1), error=1.2),)
    tries = ((-0.5,), (0.05,), (0.5,))

    def standard_logpdf(self, z: Array, /, *s: Any) -> Array:
        q = _q(s[0])
        u = np.log1p(q * z)
        return _w_logpdf(u / q, q) - u

    def standard_tails(self, z: Array, /, *s: Any) -> Pair:
        q = _q(s[0])
        return _w_tails(np.log1p(np.maximum(q * z, -1)) / q, q)

    def standard_quantile(self, p: Array, q: Array, /, *s: Any) -> Array:
        half_skew = _q(s[0])
        return np.expm1(half_skew * _w_quantile(p, q, half_skew)) / half_skew

    def standard_draw(self, rng: np.random.Generator, size: tuple[int, ...], /, *s: Any) -> Array:
        q = nonzero(np.sinh(s[0]), 1e-6)
        return q * rng.standard_gamma(1 / (q * q), size) - 1 / q

    def standard_moments(self, *s: Any) -> Triple:
        return 0.0, 1.0, 2 * np.sinh(s[0])

    def standard_lmoments(self, *s: Any) -> Triple:
        q = _q(s[0])
        small = np.abs(q) < _NEARLY_NORMAL
        a = np.where(small, 1, 1 / (q * q))
        l2 = np.where(small, 1 - q * q / 8, sc.poch(a, 0.5) / np.sqrt(a)) / np.sqrt(np.pi)
        t3 = np.where(small, q / np.sqrt(3 * np.pi), np.sign(q) * (6 * sc.betainc(a, 2 * a, 1 / 3) - 3))
        return 0.0, l2, t3

    def standard(self, v: Values) -> tuple[Any, ...]:
        return v["loc"], np.log(v["scale"]), np.arcsinh(v["skew"] / 2)

    def natural(self, loc: Any, log_scale: Any, /, *s: Any) -> Values:
        return {"loc": loc, "scale": np.exp(log_scale), "skew": 2 * np.sinh(s[0])}


class LogPearson3(Pearson3):
    name, label = "logpearson3", "Log-Pearson III"
    formula, support = "log10 x is Pearson III", "x > 0 and 2 + γ(log10 x − μ)/σ > 0"
    source = "Bobée and Ashkar (1991)"
    note = "μ, σ and γ are the mean, the standard deviation and the skew of log10 x."
    in_logs = True

    def moment_limit(self, theta: Array) -> float:
        return 1 / (np.log(10) * np.exp(theta[1]) * np.sinh(theta[2])) if theta[2] > 0 else np.inf


class Gamma(Family):
    """The standard form has mean 1, and the shape coordinate is the logarithm of the CV."""

    name, label = "gamma", "Gamma"
    formula, support, source = "F = P(α, x/σ)", "x > 0", HOSKING
    params = (SCALE, positive("shape", "α"))
    located = False
    shapes = (Shape("shape", -14, 3),)
    tries = ((-1.0,), (0.3,))

    def standard_logpdf(self, z: Array, /, *s: Any) -> Array:
        q, log_z = np.exp(s[0]), np.log(z)
        return _w_logpdf(log_z / q, q) - log_z - s[0]

    def standard_tails(self, z: Array, /, *s: Any) -> Pair:
        q = np.exp(s[0])
        return _w_tails(np.log(np.maximum(z, 0)) / q, q)

    def standard_quantile(self, p: Array, q: Array, /, *s: Any) -> Array:
        cv = np.exp(s[0])
        return np.exp(cv * _w_quantile(p, q, cv))

    def standard_draw(self, rng: np.random.Generator, size: tuple[int, ...], /, *s: Any) -> Array:
        a = np.exp(-2 * s[0])
        return rng.standard_gamma(a, size) / a

    def standard_moments(self, *s: Any) -> Triple:
        return 1.0, np.exp(s[0]), 2 * np.exp(s[0])

    def standard_lmoments(self, *s: Any) -> Triple:
        _, l2, t3 = Pearson3().standard_lmoments(np.arcsinh(np.exp(s[0])))
        return 1.0, np.exp(s[0]) * l2, t3

    def standard(self, v: Values) -> tuple[Any, ...]:
        return 0.0, np.log(v["scale"] * v["shape"]), -np.log(v["shape"]) / 2

    def natural(self, loc: Any, log_scale: Any, /, *s: Any) -> Values:
        return {"scale": np.exp(log_scale + 2 * s[0]), "shape": np.exp(-2 * s[0])}


class GenGamma(Family):
    """The shape coordinates are ln σ and asinh q."""

    name, label = "gengamma", "Generalised gamma"
    formula = "F = P(1/q², exp(q(ln x − μ)/σ)/q²), or its complement for q < 0"
    support, source = "x > 0", "Prentice (1974)"
    params = (LOG_MEAN, LOG_DEVIATION, Param("q", "q", "shape"))
    note = (
        "q = 0 is the log-normal, q = 1 the Weibull and q = σ the gamma. Stacy's form, which SciPy uses, "
        "has a = 1/q², c = q/σ and scale exp(μ)·(q²)^(σ/q)."
    )
    located = False
    shapes = (Shape("sigma", -14, 2.5), Shape("q", -3, 3))
    tries = tuple((log_sigma, q) for log_sigma in (-3.0, -1.5, -0.3) for q in (-0.9, 0.1, 0.9, 2.2))
    searches = 2

    def standard_logpdf(self, z: Array, /, *s: Any) -> Array:
        log_z = np.log(z)
        return _w_logpdf(log_z * np.exp(-s[0]), _q(s[1])) - log_z - s[0]

    def standard_tails(self, z: Array, /, *s: Any) -> Pair:
        return _w_tails(np.log(np.maximum(z, 0)) * np.exp(-s[0]), _q(s[1]))

    def standard_quantile(self, p: Array, q: Array, /, *s: Any) -> Array:
        return np.exp(np.exp(s[0]) * _w_quantile(p, q, _q(s[1])))

    def standard_draw(self, rng: np.random.Generator, size: tuple[int, ...], /, *s: Any) -> Array:
        return np.exp(np.exp(s[0]) * _w_draw(rng, size, _q(s[1])))

    def standard_moments(self, *s: Any) -> Triple:
        q = _q(s[1])

        def log_moment(order: int) -> Array:
            t = order * np.exp(s[0])
            u, a = q * t, 1 / (q * q)
            series = 1 / 2 - u * (1 / 6 - u * (1 / 12 - u * (1 / 20 - u / 30)))
            curve = np.where(np.abs(u) < 2e-3, series, ((1 + u) * np.log1p(u) - u) / (u * u))
            return t * t * curve - np.log1p(u) / 2 + stirling_error(a * (1 + u)) - stirling_error(a)

        first = log_moment(1)
        second, third = (np.expm1(log_moment(r) - r * first) for r in (2, 3))
        return np.exp(first), np.exp(first) * np.sqrt(second), (third - 3 * second) / second**1.5

    def standard_lmoments(self, *s: Any) -> Triple:
        l1, l2, t3 = super().standard_lmoments(*s)
        # Near the limit of a finite mean, the quadrature would miss part of the tail.
        return l1, l2, np.where(np.exp(s[0]) * np.sinh(s[1]) > -0.9, t3, np.nan)

    def moment_limit(self, theta: Array) -> float:
        return -1 / (np.exp(theta[2]) * np.sinh(theta[3])) if theta[3] < 0 else np.inf

    def standard(self, v: Values) -> tuple[Any, ...]:
        return 0.0, v["mu"], np.log(v["sigma"]), np.arcsinh(v["q"])

    def natural(self, loc: Any, log_scale: Any, /, *s: Any) -> Values:
        return {"mu": log_scale, "sigma": np.exp(s[0]), "q": np.sinh(s[1])}
