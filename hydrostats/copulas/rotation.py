"""A family in one rotation, with its operations on batches of probabilities and of θ.

A turn of 90° replaces u by 1 − u, one of 270° replaces v by 1 − v, and one of 180° does both.
Probabilities are exact to about 1e-15 in absolute terms.
"""

from numbers import Integral
from typing import NamedTuple

import numpy as np

from ..distributions.special import Array, Pair, quiet
from ..errors import HydrostatsError
from .family import Archimedean, CopulaFamily, inside
from .registry import get_copula
from .roots import solve

ROTATIONS = (0, 90, 180, 270)

# The tanh-sinh rule on (0, 1): its nodes crowd both ends, where a level curve turns sharply.
_STEPS = np.linspace(-3, 3, 97)
_NODES = (1 + np.tanh(np.pi / 2 * np.sinh(_STEPS))) / 2
_WEIGHTS = np.pi * np.cosh(_STEPS) * _NODES * _NODES[::-1] * (_STEPS[1] - _STEPS[0])


class Rotated(NamedTuple):
    """A family of copulas, turned by `rotation` degrees."""

    family: CopulaFamily
    rotation: int = 0

    @property
    def label(self) -> str:
        return f"{self.family.label} turned {self.rotation}°" if self.rotation else self.family.label

    @property
    def sign(self) -> int:
        return -1 if self.rotation % 180 else 1

    @property
    def tau_range(self) -> tuple[float, float]:
        low, high = sorted(self.sign * end + 0.0 for end in self.family.tau_range)
        return low, high

    @property
    def flips(self) -> tuple[bool, bool]:
        return self.rotation in (90, 180), self.rotation in (180, 270)

    @property
    def transposed(self) -> "Rotated":
        """The rotation of (V, U)."""
        return Rotated(self.family, -self.rotation % 360)

    def unturned(self, u: Array, v: Array) -> Pair:
        return 1 - u if self.flips[0] else u, 1 - v if self.flips[1] else v

    def scores(self, u: Array, v: Array) -> Pair:
        u, v = self.unturned(u, v)
        return self.family.score(inside(u)), self.family.score(inside(v))

    @quiet
    def cdf(self, u: Array, v: Array, theta: Array) -> Array:
        c = self.family.cdf(*self.scores(u, v), theta)
        if self.flips[0]:
            c = (1 - v if self.flips[1] else v) - c
        if self.flips[1]:
            c = u - c
        return np.minimum(np.maximum(c, np.maximum(u + v - 1, 0)), np.minimum(u, v))

    def both_exceed(self, u: Array, v: Array, theta: Array) -> Array:
        """P(U > u, V > v), which is the CDF of the opposite rotation."""
        return Rotated(self.family, (self.rotation + 180) % 360).cdf(1 - u, 1 - v, theta)

    @quiet
    def logpdf(self, u: Array, v: Array, theta: Array) -> Array:
        return self.family.logpdf(*self.scores(u, v), theta)

    @quiet
    def conditional(self, u: Array, v: Array, theta: Array) -> Array:
        """P(V ≤ v | U = u)."""
        below = self.family.conditional(*self.scores(u, v), theta)
        return np.where((v <= 0) | (v >= 1), v, np.clip(1 - below if self.flips[1] else below, 0, 1))

    @quiet
    def draw(self, rng: np.random.Generator, size: tuple[int, ...], theta: Array) -> Pair:
        u, v = self.unturned(*self.family.draw(rng, size, theta))
        return inside(u), inside(v)

    @quiet
    def tau(self, theta: Array) -> Array:
        return self.sign * self.family.tau(theta)

    @quiet
    def beyond_level(self, t: Array, theta: Array) -> Array:
        """P(C(U, V) > t), which is 1 − K(t) for the Kendall function K."""
        if isinstance(self.family, Archimedean) and not self.rotation:
            beyond = 1 - t - self.family.kendall_gap(inside(t), theta)
        else:
            beyond = self._beyond_by_quadrature(t, theta)
        return np.where(t <= 0, 1, np.clip(beyond, 0, 1 - t))

    def _beyond_by_quadrature(self, t: Array, theta: Array) -> Array:
        """Cut the level curve where it meets the diagonal, and add up what lies beyond each arm."""
        t, theta = (np.asarray(a)[..., None] for a in np.broadcast_arrays(t, theta))
        corner = solve(lambda d: self.cdf(d, d, theta) - t, t, (1 + t) / 2, 1e-14)
        u = corner + (1 - corner) * _NODES

        def arm(rotated: Rotated) -> Array:
            v = solve(lambda v: rotated.cdf(u, v, theta) - t, t, corner, 1e-14)
            return (1 - corner[..., 0]) * ((1 - rotated.conditional(u, v, theta)) @ _WEIGHTS)

        arms = 2 * arm(self) if self.transposed == self else arm(self) + arm(self.transposed)
        return arms - self.both_exceed(corner, corner, theta)[..., 0]


def get_rotated(name: str, rotation: object) -> Rotated:
    family = get_copula(name)
    if not isinstance(rotation, Integral) or int(rotation) not in ROTATIONS:
        raise HydrostatsError(f"The rotation must be 0, 90, 180 or 270 degrees, not {rotation!r}.")
    return Rotated(family, int(rotation))


def rotations_for(family: CopulaFamily, tau: float) -> list[Rotated]:
    """The distinct rotations of a family that can have the sign of this τ."""
    if family.symmetric:
        return [Rotated(family)]
    turned = [Rotated(family, rotation) for rotation in ROTATIONS]
    return [
        rotated for rotated in turned if (rotated.tau_range[0] < 0 if tau < 0 else rotated.tau_range[1] > 0)
    ]
