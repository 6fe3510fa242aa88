"""The families that describe only weak dependence, and independence itself."""

import numpy as np

from ..distributions.special import Array
from .family import Archimedean, CopulaFamily


class GumbelBarnett(Archimedean):
    name, label = "gumbel_barnett", "Gumbel-Barnett"
    formula, domain = "φ = ln(1 − θ·ln u)", "0 < θ ≤ 1"
    box = (1e-8, 1.0)

    def allows(self, theta: float) -> bool:
        return 0 < theta <= 1

    def score(self, u: Array) -> Array:
        return -np.log(u)

    def cdf(self, x: Array, y: Array, theta: Array) -> Array:
        return np.exp(-x - y - theta * x * y)

    def logpdf(self, x: Array, y: Array, theta: Array) -> Array:
        return np.log(1 - theta + theta * (x + y + theta * x * y)) - theta * x * y

    def conditional(self, x: Array, y: Array, theta: Array) -> Array:
        return np.exp(-y - theta * x * y) * (1 + theta * y)

    def log_generator(self, u: Array, theta: Array) -> Array:
        return np.log(np.log1p(-theta * np.log(u)))

    def kendall_gap(self, t: Array, theta: Array) -> Array:
        power = -theta * np.log(t)
        return t * (1 + power) * np.log1p(power) / theta


class AliMikhailHaq(Archimedean):
    name, label = "amh", "Ali-Mikhail-Haq"
    formula, domain = "φ = ln((1 − θ(1 − u))/u)", "−1 ≤ θ ≤ 1"
    box = (-1.0, 1.0)

    def allows(self, theta: float) -> bool:
        return -1 <= theta <= 1

    def _divisor(self, x: Array, y: Array, theta: Array) -> Array:
        """1 − θ(1 − u)(1 − v), exact near the origin at θ = 1."""
        return 1 - theta + theta * (x + y - x * y)

    def cdf(self, x: Array, y: Array, theta: Array) -> Array:
        return x * y / self._divisor(x, y, theta)

    def logpdf(self, x: Array, y: Array, theta: Array) -> Array:
        divisor = self._divisor(x, y, theta)
        return np.log(np.maximum((1 - theta) * divisor + 2 * theta * x * y, 0) / divisor**3)

    def conditional(self, x: Array, y: Array, theta: Array) -> Array:
        return y * (1 - theta + theta * y) / self._divisor(x, y, theta) ** 2

    def log_generator(self, u: Array, theta: Array) -> Array:
        odds = (1 - u) / u
        return np.log(np.where(theta == 1, odds, np.log1p((1 - theta) * odds)))

    def kendall_gap(self, t: Array, theta: Array) -> Array:
        slack = np.maximum(1 - theta, 1e-150)
        return t * (slack + theta * t) * np.log1p(slack * (1 - t) / t) / slack

    def tail_dependence(self, theta: float) -> tuple[float, float]:
        return 0.5 * (theta == 1), 0.0


class Nelsen10(Archimedean):
    """C = uv/(1 + ab)^(1/θ), with a = 1 − u^θ and b = 1 − v^θ."""

    name, label = "nelsen10", "Nelsen 10"
    formula, domain = "φ = ln(2u^−θ − 1)", "0 < θ ≤ 1"
    box = (1e-8, 1.0)

    def allows(self, theta: float) -> bool:
        return 0 < theta <= 1

    def score(self, u: Array) -> Array:
        return np.log(u)

    def cdf(self, x: Array, y: Array, theta: Array) -> Array:
        return np.exp(x + y - np.log1p(np.expm1(theta * x) * np.expm1(theta * y)) / theta)

    def logpdf(self, x: Array, y: Array, theta: Array) -> Array:
        a, b = -np.expm1(theta * x), -np.expm1(theta * y)
        factor = (1 + a) * (1 + b) - theta * (1 - a) * (1 - b)
        return np.log(factor) - (2 + 1 / theta) * np.log1p(a * b)

    def conditional(self, x: Array, y: Array, theta: Array) -> Array:
        a, b = -np.expm1(theta * x), -np.expm1(theta * y)
        return (1 + b) * np.exp(y - (1 + 1 / theta) * np.log1p(a * b))

    def log_generator(self, u: Array, theta: Array) -> Array:
        return np.log(np.log1p(2 * np.expm1(-theta * np.log(u))))

    def kendall_gap(self, t: Array, theta: Array) -> Array:
        return np.exp(self.log_generator(t, theta)) * t * (2 - t**theta) / (2 * theta)


class FarlieGumbelMorgenstern(CopulaFamily):
    name, label = "fgm", "Farlie-Gumbel-Morgenstern"
    formula, domain = "C = uv(1 + θ(1 − u)(1 − v))", "−1 ≤ θ ≤ 1"
    symmetric = True
    box = (-1.0, 1.0)

    def allows(self, theta: float) -> bool:
        return -1 <= theta <= 1

    def cdf(self, x: Array, y: Array, theta: Array) -> Array:
        return x * y * (1 + theta * (1 - x) * (1 - y))

    def logpdf(self, x: Array, y: Array, theta: Array) -> Array:
        return np.log1p(theta * ((1 - 2 * x) * (1 - 2 * y)))

    def conditional(self, x: Array, y: Array, theta: Array) -> Array:
        return y * (1 + theta * (1 - 2 * x) * (1 - y))

    def invert(self, x: Array, w: Array, theta: Array) -> Array:
        tilt = theta * (1 - 2 * x)
        return 2 * w / (1 + tilt + np.sqrt((1 + tilt) ** 2 - 4 * tilt * w))

    def tau(self, theta: Array) -> Array:
        return 2 * theta / 9


class Independence(FarlieGumbelMorgenstern, Archimedean):
    """The family above with θ held at 0."""

    name, label = "independence", "Independence"
    formula, domain = "φ = −ln u", "no θ"
    k = 0
    box = (0.0, 0.0)

    def allows(self, theta: float) -> bool:
        return theta == 0

    def log_generator(self, u: Array, theta: Array) -> Array:
        return np.log(-np.log(u)) + theta

    def kendall_gap(self, t: Array, theta: Array) -> Array:
        return -t * np.log(t) + theta
