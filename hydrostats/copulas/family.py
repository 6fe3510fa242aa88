"""What a family of copulas declares.

Formulas take scores: each probability after the one transform (a logarithm, a normal quantile) that the
family needs, so that a search makes it once. Scores and `theta` broadcast together. Every family is
exchangeable, C(u, v) = C(v, u); rotations are added in `rotation`.
"""

from functools import cached_property

import numpy as np
from scipy import special as sc

from ..distributions.special import Array, Pair, normal_scores, quiet
from .roots import solve

_NODES = normal_scores(-8, 8, 0.2)


def inside(u: Array) -> Array:
    """Move probabilities off 0 and 1, where scores are infinite."""
    return np.minimum(np.maximum(u, 1e-100), 1 - 2.0**-53)


class CopulaFamily:
    name: str
    label: str
    formula: str
    domain: str  # the values of θ, as people read them
    symmetric: bool = False  # a half turn leaves it unchanged
    k: int = 1  # the number of parameters
    box: tuple[float, float]  # the range of the search coordinate

    def allows(self, theta: float) -> bool:
        raise NotImplementedError

    def theta(self, coordinate: Array) -> Array:
        """θ from the coordinate on which estimators search, where the likelihood is nearly quadratic."""
        return coordinate

    def score(self, u: Array) -> Array:
        return u

    def cdf(self, x: Array, y: Array, theta: Array) -> Array:
        raise NotImplementedError

    def logpdf(self, x: Array, y: Array, theta: Array) -> Array:
        raise NotImplementedError

    def condensed(self, x: Array, y: Array) -> Pair:
        """Rows of scores with the same mean log-density at every θ: as few as the family allows."""
        return x, y

    def conditional(self, x: Array, y: Array, theta: Array) -> Array:
        """P(V ≤ v | U = u), which is ∂C/∂u."""
        raise NotImplementedError

    def tau(self, theta: Array) -> Array:
        raise NotImplementedError

    def tail_dependence(self, theta: float) -> tuple[float, float]:
        """The lower and the upper coefficient."""
        return 0.0, 0.0

    def invert(self, x: Array, w: Array, theta: Array) -> Array:
        """The v at which `conditional` is w."""

        def miss(z: Array) -> Array:
            return self.conditional(x, self.score(sc.expit(z)), theta) - w

        # This serves the weak families, whose conditional odds stay near the plain odds.
        odds = sc.logit(w)
        return sc.expit(solve(miss, odds - 25, np.minimum(odds + 25, 36), 1e-9))

    def draw(self, rng: np.random.Generator, size: tuple[int, ...], theta: Array) -> Pair:
        u, w = inside(rng.random((2, *size)))
        return u, self.invert(self.score(u), w, theta)

    @cached_property
    @quiet
    def _taus(self) -> Pair:
        """A grid of τ, rising, and its coordinates."""
        grid = np.linspace(*self.box, 201)
        taus = self.tau(self.theta(grid))
        return (taus, grid) if taus[-1] >= taus[0] else (taus[::-1], grid[::-1])

    @property
    def tau_range(self) -> tuple[float, float]:
        """The least and the greatest τ that a fit can have."""
        return round(float(self._taus[0][0]), 5) + 0.0, round(float(self._taus[0][-1]), 5) + 0.0

    def near_tau(self, tau: Array) -> Array:
        """The coordinate with about this τ, or the nearest bound."""
        return np.interp(tau, *self._taus)

    def at_tau(self, tau: Array) -> Array:
        """The coordinate with exactly this τ, or the nearest bound."""
        grid = self._taus[1]
        direction = np.sign(grid[-1] - grid[0])
        return solve(lambda s: direction * (self.tau(self.theta(s)) - tau), *self.box, 1e-13)


class Archimedean(CopulaFamily):
    """φ(C) = φ(u) + φ(v) for a generator φ."""

    def log_generator(self, u: Array, theta: Array) -> Array:
        raise NotImplementedError

    def kendall_gap(self, t: Array, theta: Array) -> Array:
        """K(t) − t, which is −φ(t)/φ′(t)."""
        raise NotImplementedError

    def tau(self, theta: Array) -> Array:
        t, _, weight = _NODES
        return 1 - 4 * self.kendall_gap(t, np.asarray(theta)[..., None]) @ weight
