"""Families made by exponentiating a basic variable Y.

Z = (exp(cY) − 1)/c turns the Gumbel into the GEV, the logistic into the GLO, the exponential into the
GPD and the normal into the three-parameter log-normal. It is smooth through c = 0, which keeps
searches well behaved where a threshold runs off to infinity.
"""

from typing import Any

import numpy as np
from scipy import special as sc

from .basic import HOSKING, Basic, Exponential2, Gumbel, GumbelMin, Logistic, Normal
from .family import LOC, SCALE, Family, Param, Shape, Triple, Values, positive
from .special import Array, Pair, nonzero

XI = Param("xi", "ξ", "shape")
THRESHOLD = Param("loc", "γ", "location")
LOG_MEAN, LOG_DEVIATION = Param("mu", "μ", "scale"), positive("sigma", "σ")
WEIBULL_SCALE, WEIBULL_SHAPE = Param("scale", "λ", "scale", lower=0), positive("shape", "k")
_XI_NOTE = "A positive ξ means a heavy upper tail. Hosking's k and SciPy's GEV shape c are −ξ."
_LN2, _LN3 = np.log(2), np.log(3)


class Skewed(Family):
    base: Basic
    source = HOSKING

    def standard_logpdf(self, z: Array, /, *s: Any) -> Array:
        c = nonzero(s[0])
        log_stretch = np.log1p(c * z)
        return self.base.standard_logpdf(log_stretch / c) - log_stretch

    def standard_tails(self, z: Array, /, *s: Any) -> Pair:
        c = nonzero(s[0])
        return self.base.standard_tails(np.log1p(np.maximum(c * z, -1)) / c)

    def standard_quantile(self, p: Array, q: Array, /, *s: Any) -> Array:
        c = nonzero(s[0])
        return np.expm1(c * self.base.standard_quantile(p, q)) / c

    def standard_draw(self, rng: np.random.Generator, size: tuple[int, ...], /, *s: Any) -> Array:
        c = nonzero(s[0])
        return np.expm1(c * self.base.standard_draw(rng, size)) / c

    def _log_mean(self, c: Array) -> Array:
        """ln E[exp(cY)]."""
        return self.base.moments[0] * c + self.base.cumulants(c)

    def standard_moments(self, *s: Any) -> Triple:
        c = nonzero(s[0], 1e-8)
        first = self.base.cumulants(c)
        second, third = (np.expm1(self.base.cumulants(r * c) - r * first) for r in (2, 3))
        log_mean = self._log_mean(c)
        deviation = np.exp(log_mean) * np.sqrt(second) / np.abs(c)
        return np.expm1(log_mean) / c, deviation, np.sign(c) * (third - 3 * second) / second**1.5

    def standard_lmoments(self, *s: Any) -> Triple:
        c = nonzero(s[0])
        log_mean = self._log_mean(c)
        spread, t3 = self._lratios(c)
        return np.expm1(log_mean) / c, np.exp(log_mean) * spread, np.where(np.isfinite(log_mean), t3, np.nan)

    def _lratios(self, c: Array) -> Pair:
        """λ2/E[exp(cY)] and τ3."""
        raise NotImplementedError

    def moment_limit(self, theta: Array) -> float:
        return 1 / theta[2] if theta[2] > 0 else np.inf


class GEV(Skewed):
    name, label = "gev", "GEV"
    formula, support = "F = exp(−(1 + ξz)^(−1/ξ))", "1 + ξz > 0"
    params, note = (LOC, SCALE, XI), _XI_NOTE
    base = Gumbel()
    shapes = (Shape("xi", -4, 4, singular_below=-1, singular_above=4),)
    tries = ((-0.5,), (0.0,), (0.6,))

    def _lratios(self, c: Array) -> Pair:
        two = np.expm1(c * _LN2)
        return two / c, 2 * np.expm1(c * _LN3) / two - 3


class GEVMin(Skewed):
    name, label = "gev_min", "GEV for minima"
    formula, support = "F = 1 − exp(−(1 + β(x − ω)/α)^(1/β))", "1 + β(x − ω)/α > 0"
    source = "Raynal-Villaseñor"
    params = (
        Param("loc", "ω", "location"),
        Param("scale", "α", "scale", lower=0),
        Param("beta", "β", "shape"),
    )
    note = (
        "A positive β bounds the flow from below, and the model is then the three-parameter Weibull "
        "with k = 1/β."
    )
    base = GumbelMin()
    shapes = (Shape("beta", -4, 4, singular_below=-4, singular_above=1),)
    tries: tuple[tuple[float, ...], ...] = ((0.5,), (0.0,), (-0.6,))

    def _lratios(self, c: Array) -> Pair:
        two = np.expm1(-c * _LN2)
        return -two / c, 3 - 2 * np.expm1(-c * _LN3) / two

    def moment_limit(self, theta: Array) -> float:
        return -1 / theta[2] if theta[2] < 0 else np.inf


class Weibull3(GEVMin):
    name, label = "weibull3", "Weibull (3 parameters)"
    formula, support = "F = 1 − exp(−((x − γ)/λ)^k)", "x ≥ γ"
    params = (THRESHOLD, WEIBULL_SCALE, WEIBULL_SHAPE)
    note = "Also called extreme value type III. It is the GEV for minima with β = 1/k > 0."
    same_as = "gev_min"
    shapes = (Shape("shape", 1e-3, 4, singular_above=1),)
    tries = ((0.6,), (0.3,), (0.05,))

    def standard(self, v: Values) -> tuple[Any, ...]:
        return v["loc"] + v["scale"], np.log(v["scale"] / v["shape"]), 1 / v["shape"]

    def natural(self, loc: Any, log_scale: Any, /, *s: Any) -> Values:
        scale = np.exp(log_scale) / s[0]
        return {"loc": loc - scale, "scale": scale, "shape": 1 / s[0]}


class GLO(Skewed):
    name, label = "glo", "Generalised logistic"
    formula, support = "F = 1/(1 + (1 + ξz)^(−1/ξ))", "1 + ξz > 0"
    params, note = (LOC, SCALE, XI), _XI_NOTE
    base = Logistic()
    shapes = (Shape("xi", -3, 3, singular_below=-1, singular_above=1, error=0.6),)
    tries = ((-0.4,), (0.0,), (0.4,))

    def _lratios(self, c: Array) -> Pair:
        return np.ones_like(c), c

    def moment_limit(self, theta: Array) -> float:
        return 1 / abs(theta[2]) if theta[2] else np.inf


class GPD(Skewed):
    name, label = "gpd", "Generalised Pareto"
    formula, support = "F = 1 − (1 + ξz)^(−1/ξ)", "z ≥ 0 and 1 + ξz > 0"
    params, note = (LOC, SCALE, XI), _XI_NOTE
    base = Exponential2()
    threshold_is_minimum = True
    shapes = (Shape("xi", -8, 4, singular_below=-1, singular_above=4, error=1.3),)
    tries = ((-0.7,), (-0.3,), (0.1,), (0.7,))

    def _lratios(self, c: Array) -> Pair:
        return 1 / (2 - c), (1 + c) / (3 - c)


class LogNormal3(Skewed):
    name, label = "lognormal3", "Log-normal (3 parameters)"
    formula, support = "F = Φ((ln(x − γ) − μ)/σ)", "x > γ"
    params = (THRESHOLD, LOG_MEAN, LOG_DEVIATION)
    base = Normal()
    shapes = (Shape("sigma", 1e-3, 5, singular_above=5, error=0.9),)
    tries = ((0.1,), (0.5,), (1.2,))

    def _lratios(self, c: Array) -> Pair:
        gini = sc.erf(c / 2)
        return gini / c, (1 - 12 * sc.owens_t(c / np.sqrt(2), 3**-0.5)) / gini

    def moment_limit(self, theta: Array) -> float:
        return np.inf

    def standard(self, v: Values) -> tuple[Any, ...]:
        return v["loc"] + np.exp(v["mu"]), v["mu"] + np.log(v["sigma"]), v["sigma"]

    def natural(self, loc: Any, log_scale: Any, /, *s: Any) -> Values:
        mu = log_scale - np.log(s[0])
        return {"loc": loc - np.exp(mu), "mu": mu, "sigma": s[0]}


class Anchored(Family):
    """Z = exp(cY): a skewed family with its threshold at zero. The shape coordinate is ln c."""

    parent: Skewed
    located = False
    support, source = "x > 0", HOSKING
    tries = ((-1.0,), (0.5,))

    def standard_logpdf(self, z: Array, /, *s: Any) -> Array:
        log_z = np.log(z)
        return self.parent.base.standard_logpdf(log_z * np.exp(-s[0])) - log_z - s[0]

    def standard_tails(self, z: Array, /, *s: Any) -> Pair:
        return self.parent.base.standard_tails(np.log(np.maximum(z, 0)) * np.exp(-s[0]))

    def standard_quantile(self, p: Array, q: Array, /, *s: Any) -> Array:
        return np.exp(np.exp(s[0]) * self.parent.base.standard_quantile(p, q))

    def standard_moments(self, *s: Any) -> Triple:
        c = np.exp(s[0])
        mean, deviation, skew = self.parent.standard_moments(c)
        return 1 + c * mean, c * deviation, skew

    def standard_lmoments(self, *s: Any) -> Triple:
        c = np.exp(s[0])
        l1, l2, t3 = self.parent.standard_lmoments(c)
        return 1 + c * l1, c * l2, t3


class LogNormal(Anchored):
    name, label = "lognormal", "Log-normal"
    formula = "F = Φ((ln x − μ)/σ)"
    params = (LOG_MEAN, LOG_DEVIATION)
    parent = LogNormal3()
    shapes = (Shape("sigma", -14, 2),)

    def standard(self, v: Values) -> tuple[Any, ...]:
        return 0.0, v["mu"], np.log(v["sigma"])

    def natural(self, loc: Any, log_scale: Any, /, *s: Any) -> Values:
        return {"mu": log_scale, "sigma": np.exp(s[0])}


class Weibull(Anchored):
    name, label = "weibull", "Weibull"
    formula = "F = 1 − exp(−(x/λ)^k)"
    params: tuple[Param, ...] = (WEIBULL_SCALE, WEIBULL_SHAPE)
    parent = GEVMin()
    shapes = (Shape("shape", -14, 2.7),)

    def standard(self, v: Values) -> tuple[Any, ...]:
        return 0.0, np.log(v["scale"]), -np.log(v["shape"])

    def natural(self, loc: Any, log_scale: Any, /, *s: Any) -> Values:
        return {"scale": np.exp(log_scale), "shape": np.exp(-s[0])}
