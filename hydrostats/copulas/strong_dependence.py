"""The families that reach from independence to perfect dependence.

Each formula is arranged round its larger score, so that no power of θ overflows.
"""

import numpy as np
from scipy import special as sc

from ..distributions.special import Array, Pair, gamma_log_draws, log1mexp, nonzero
from .family import Archimedean, CopulaFamily


def _ordered(x: Array, y: Array) -> Pair:
    return np.minimum(x, y), np.maximum(x, y)


def _excess(low: Array, high: Array, theta: Array) -> Array:
    """ln(e^(θ·low) + e^(θ·high) − 1) − θ·high."""
    return np.log1p(-np.exp(theta * (low - high)) * np.expm1(-theta * low))


def _log_minus_log1mexp(x: Array) -> Array:
    """ln(−ln(1 − eˣ)), even where eˣ underflows."""
    return np.where(x < -36, x, np.log(-log1mexp(x)))


class Clayton(Archimedean):
    name, label = "clayton", "Clayton"
    formula, domain = "φ = (u^−θ − 1)/θ", "θ > 0"
    box = (1e-8, 6.0)

    def allows(self, theta: float) -> bool:
        return theta > 0

    def theta(self, coordinate: Array) -> Array:
        return np.expm1(coordinate)

    def score(self, u: Array) -> Array:
        return -np.log(u)

    def cdf(self, x: Array, y: Array, theta: Array) -> Array:
        low, high = _ordered(x, y)
        return np.exp(-high - _excess(low, high, theta) / theta)

    def logpdf(self, x: Array, y: Array, theta: Array) -> Array:
        low, high = _ordered(x, y)
        return np.log1p(theta) + theta * (low - high) + low - (2 + 1 / theta) * _excess(low, high, theta)

    def conditional(self, x: Array, y: Array, theta: Array) -> Array:
        low, high = _ordered(x, y)
        return np.exp((1 + theta) * (x - high - _excess(low, high, theta) / theta))

    def invert(self, x: Array, w: Array, theta: Array) -> Array:
        power = theta * x + np.log(np.expm1(-theta / (1 + theta) * np.log(w)))
        return np.exp(-np.logaddexp(0, power) / theta)

    def log_generator(self, u: Array, theta: Array) -> Array:
        power = theta * np.log(u)
        return log1mexp(power) - power - np.log(theta)

    def kendall_gap(self, t: Array, theta: Array) -> Array:
        return -t * np.expm1(theta * np.log(t)) / theta

    def tau(self, theta: Array) -> Array:
        return theta / (theta + 2)

    def tail_dependence(self, theta: float) -> tuple[float, float]:
        return 2 ** (-1 / theta), 0.0


class Frank(Archimedean):
    """A negative θ is the positive one with v turned over."""

    name, label = "frank", "Frank"
    formula, domain = "φ = −ln((e^(−θu) − 1)/(e^−θ − 1))", "θ ≠ 0"
    symmetric = True
    box = (-6.0, 6.0)

    def allows(self, theta: float) -> bool:
        return theta != 0

    def theta(self, coordinate: Array) -> Array:
        return nonzero(4 * np.sinh(coordinate))

    def _parts(self, x: Array, y: Array, theta: Array) -> tuple[Array, Array, Array, Array]:
        size = np.abs(theta)
        low, high = _ordered(x, np.where(theta < 0, 1 - y, y) if np.any(theta < 0) else y)
        apart = size * (low - high)
        bend = np.expm1(size * (high - 1)) * np.expm1(-size * low) * np.exp(apart) / -np.expm1(-size)
        return size, low, apart, np.log1p(bend)

    def cdf(self, x: Array, y: Array, theta: Array) -> Array:
        size, low, _, excess = self._parts(x, y, theta)
        return np.where(theta < 0, x - low + excess / size, low - excess / size)

    def logpdf(self, x: Array, y: Array, theta: Array) -> Array:
        size, _, apart, excess = self._parts(x, y, theta)
        return np.log(size / -np.expm1(-size)) + apart - 2 * excess

    def conditional(self, x: Array, y: Array, theta: Array) -> Array:
        size = np.abs(theta)
        odds = np.log(np.expm1(-size * y) / np.expm1(size * (y - 1)))
        return sc.expit(size * (y - np.where(theta < 0, 1 - x, x)) + odds)

    def invert(self, x: Array, w: Array, theta: Array) -> Array:
        odds = sc.logit(w) + theta * x
        v = (np.logaddexp(odds, 0) - np.logaddexp(odds - theta, 0)) / theta
        return np.where(np.abs(theta) < 1e-7, w, v)

    def log_generator(self, u: Array, theta: Array) -> Array:
        size, whole = np.abs(theta), np.expm1(-np.abs(theta))
        ratio = np.log(np.expm1(-size * u) / whole) + np.minimum(theta, 0) * (1 - u)
        rest = np.log(np.expm1(size * (u - 1)) / whole) - np.maximum(theta, 0) * u
        return np.where(ratio < rest, np.log(-ratio), _log_minus_log1mexp(rest))

    def kendall_gap(self, t: Array, theta: Array) -> Array:
        size = np.abs(theta)
        return np.exp(self.log_generator(t, theta) + np.maximum(theta, 0) * t) * -np.expm1(-size * t) / size

    def tau(self, theta: Array) -> Array:
        size = np.abs(theta)
        debye = (np.pi**2 / 6 - sc.spence(-np.expm1(-size))) / size + log1mexp(-size)
        series = size * np.polyval([1 / 131725440, -1 / 2721600, 1 / 52920, -1 / 900, 1 / 9], size**2)
        return np.sign(theta) * np.where(size < 0.4, series, 1 - 4 * (1 - debye) / size)


class Gumbel(Archimedean):
    name, label = "gumbel", "Gumbel-Hougaard"
    formula, domain = "φ = (−ln u)^θ", "θ ≥ 1"
    box = (0.0, 5.3)

    def allows(self, theta: float) -> bool:
        return theta >= 1

    def theta(self, coordinate: Array) -> Array:
        return np.exp(coordinate)

    def score(self, u: Array) -> Array:
        return np.log(-np.log(u))

    def _joint_score(self, x: Array, y: Array, theta: Array) -> Array:
        low, high = _ordered(x, y)
        return high + np.log1p(np.exp(theta * (low - high))) / theta

    def cdf(self, x: Array, y: Array, theta: Array) -> Array:
        return np.exp(-np.exp(self._joint_score(x, y, theta)))

    def logpdf(self, x: Array, y: Array, theta: Array) -> Array:
        joint = self._joint_score(x, y, theta)
        size = np.exp(joint)
        return np.exp(x) + np.exp(y) - size + (theta - 1) * (x + y - 2 * joint) + np.log1p((theta - 1) / size)

    def conditional(self, x: Array, y: Array, theta: Array) -> Array:
        joint = self._joint_score(x, y, theta)
        return np.exp(np.exp(x) - np.exp(joint) + (theta - 1) * (x - joint))

    def draw(self, rng: np.random.Generator, size: tuple[int, ...], theta: Array) -> Pair:
        # The share φ(u)/φ(C) is uniform, and −ln C is gamma of shape 2 with chance 1/θ, or else of shape 1.
        share, chance = rng.random((2, *size))
        first, second = rng.standard_exponential((2, *size))
        log_c = -first - second * (chance * theta < 1)
        return np.exp(log_c * share ** (1 / theta)), np.exp(log_c * (1 - share) ** (1 / theta))

    def log_generator(self, u: Array, theta: Array) -> Array:
        return theta * self.score(u)

    def kendall_gap(self, t: Array, theta: Array) -> Array:
        return -t * np.log(t) / theta

    def tau(self, theta: Array) -> Array:
        return 1 - 1 / theta

    def tail_dependence(self, theta: float) -> tuple[float, float]:
        return 0.0, 2 - 2 ** (1 / theta)


class Joe(Archimedean):
    name, label = "joe", "Joe"
    formula, domain = "φ = −ln(1 − (1 − u)^θ)", "θ ≥ 1"
    box = (0.0, 6.0)

    def allows(self, theta: float) -> bool:
        return theta >= 1

    def theta(self, coordinate: Array) -> Array:
        return np.exp(coordinate)

    def score(self, u: Array) -> Array:
        return -np.log1p(-u)

    def _joint_score(self, x: Array, y: Array, theta: Array) -> Array:
        low, high = _ordered(x, y)
        return low - _excess(low, high, theta) / theta

    def cdf(self, x: Array, y: Array, theta: Array) -> Array:
        return -np.expm1(-self._joint_score(x, y, theta))

    def logpdf(self, x: Array, y: Array, theta: Array) -> Array:
        low, high = _ordered(x, y)
        apart, larger = theta * (low - high), np.exp(-theta * low)
        ratio = 1 + np.exp(apart) * (1 - larger)
        return apart + high + (1 / theta - 2) * np.log(ratio) + np.log(theta - 1 + larger * ratio)

    def conditional(self, x: Array, y: Array, theta: Array) -> Array:
        return -np.exp((theta - 1) * (self._joint_score(x, y, theta) - x)) * np.expm1(-theta * y)

    def draw(self, rng: np.random.Generator, size: tuple[int, ...], theta: Array) -> Pair:
        # The frailty is Sibuya's: a geometric count whose chance is beta(1/θ, 1 − 1/θ).
        power = 1 / theta
        odds = gamma_log_draws(rng, power, size) - gamma_log_draws(rng, 1 - power, size)
        waits = np.log(rng.standard_exponential((3, *size)))
        count = waits[0] - np.where(odds < -36, odds, np.log(np.log1p(np.exp(odds))))
        ratio = waits[1:] - np.where(count > 36, count, np.log1p(np.floor(np.exp(count))))
        u, v = -np.expm1(power * np.where(ratio < -36, ratio, np.log(-np.expm1(-np.exp(ratio)))))
        return u, v

    def log_generator(self, u: Array, theta: Array) -> Array:
        return _log_minus_log1mexp(theta * np.log1p(-u))

    def kendall_gap(self, t: Array, theta: Array) -> Array:
        power = theta * np.log1p(-t)
        return np.exp(_log_minus_log1mexp(power) - power) * np.expm1(power) * (t - 1) / theta

    def tau(self, theta: Array) -> Array:
        step = 2 / theta - 1
        slope = (sc.digamma(2 + step) - sc.digamma(2)) / step
        return 1 - 2 / theta * np.where(np.abs(step) < 1e-5, sc.zeta(2, 2 + step / 2), slope)

    def tail_dependence(self, theta: float) -> tuple[float, float]:
        return 0.0, 2 - 2 ** (1 / theta)


class Gaussian(CopulaFamily):
    name, label = "gaussian", "Gaussian"
    formula, domain = "C = Φ₂(Φ⁻¹(u), Φ⁻¹(v); θ)", "−1 < θ < 1"
    symmetric = True
    box = (-5.5, 5.5)

    def allows(self, theta: float) -> bool:
        return -1 < theta < 1

    def theta(self, coordinate: Array) -> Array:
        return np.tanh(coordinate)

    def score(self, u: Array) -> Array:
        return sc.ndtri(u)

    def _standardised(self, x: Array, y: Array, theta: Array) -> Array:
        return (y - theta * x) / np.sqrt((1 - theta) * (1 + theta))

    def cdf(self, x: Array, y: Array, theta: Array) -> Array:
        """Owen's formula."""
        x, y = nonzero(x), nonzero(y)
        wedges = sc.owens_t(x, self._standardised(x, y, theta) / x)
        wedges = wedges + sc.owens_t(y, self._standardised(y, x, theta) / y)
        return (sc.ndtr(x) + sc.ndtr(y) - (x * y < 0)) / 2 - wedges

    def logpdf(self, x: Array, y: Array, theta: Array) -> Array:
        variance = (1 - theta) * (1 + theta)
        return theta / (1 + theta) * (x * y) - theta**2 / (2 * variance) * (x - y) ** 2 - np.log(variance) / 2

    def condensed(self, x: Array, y: Array) -> Pair:
        """The log-density is linear in (x + y)² and (x − y)², so one pair can stand for a sample."""
        along, across = (np.sqrt((w * w).mean(-1, keepdims=True)) / 2 for w in (x + y, x - y))
        return along + across, along - across

    def conditional(self, x: Array, y: Array, theta: Array) -> Array:
        return sc.ndtr(self._standardised(x, y, theta))

    def draw(self, rng: np.random.Generator, size: tuple[int, ...], theta: Array) -> Pair:
        x, noise = rng.standard_normal((2, *size))
        return sc.ndtr(x), sc.ndtr(theta * x + np.sqrt((1 - theta) * (1 + theta)) * noise)

    def tau(self, theta: Array) -> Array:
        return 2 / np.pi * np.arcsin(theta)
