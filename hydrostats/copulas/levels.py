"""Lines of equal joint probability in the unit square, for a batch of probabilities.

Points are held as log-odds (a, b) of u and v, and are found along the rays a − b = constant, each of
which crosses a line exactly once.
"""

from collections.abc import Mapping
from functools import lru_cache
from types import MappingProxyType
from typing import NamedTuple

import numpy as np
from scipy import special as sc

from ..distributions.special import Array, Pair, quiet
from .roots import solve
from .rotation import Rotated

ISOLINE_KINDS: Mapping[str, str] = MappingProxyType({"and": "AND", "or": "OR", "kendall": "Kendall"})
_RESOLVED = 1e-14  # a smaller probability of both is lost in rounding


def chance(rotated: Rotated, kind: str, u: Array, v: Array, theta: Array) -> Array:
    """The probability of an event beyond (u, v), in the sense of `kind`."""
    if kind == "and":
        both = rotated.both_exceed(u, v, theta)
        return np.where(both < _RESOLVED, 0, both)
    neither = rotated.cdf(u, v, theta)
    return 1 - neither if kind == "or" else rotated.beyond_level(neither, theta)


@quiet
def kendall_level(rotated: Rotated, p: Array, theta: Array) -> Array:
    """The probability of the OR line that is also the Kendall line of probability p."""

    def miss(odds: Array) -> Array:
        return np.log(np.maximum(rotated.beyond_level(sc.expit(-odds), theta), 1e-300) / p)

    return sc.expit(solve(miss, sc.logit(p), 30, 1e-9))


@lru_cache(maxsize=256)
def _cached_levels(rotated: Rotated, theta: float, probabilities: tuple[float, ...]) -> Array:
    return kendall_level(rotated, np.array(probabilities)[:, None], np.asarray(theta))


class Lines(NamedTuple):
    """`level` is (lines, 1): the probability of both, or else of either, along each line."""

    rotated: Rotated
    theta: Array
    both: bool
    level: Array

    @classmethod
    def of(cls, rotated: Rotated, theta: float, kind: str, p: Array) -> "Lines":
        level = _cached_levels(rotated, theta, tuple(p.tolist())) if kind == "kendall" else p[:, None]
        return cls(rotated, np.asarray(theta), kind == "and", level)

    @quiet
    def beyond(self, u: Array, v: Array) -> Array:
        """Positive on the severe side of the line, and negative on the mild side."""
        found = (
            self.rotated.both_exceed(u, v, self.theta)
            if self.both
            else 1 - self.rotated.cdf(u, v, self.theta)
        )
        return np.log(self.level / np.maximum(found, 1e-300))

    def _beyond(self, a: Array, b: Array) -> Array:
        return self.beyond(sc.expit(a), sc.expit(b))

    def crosses(self, low: Array, high: Array) -> Array:
        """Whether each line passes through its box, whose corners are (2, lines, 1)."""
        return ((self._beyond(*low) < 0) & (self._beyond(*high) > 1e-9))[:, 0]

    def on_rays(self, rays: Array, low: Array, high: Array) -> Pair:
        first, last = np.maximum(low[0], low[1] + rays), np.minimum(high[0], high[1] + rays)
        a = solve(lambda a: self._beyond(a, a - rays), first, last)
        return a, a - rays

    def end_rays(self, low: Array, high: Array) -> Array:
        """(lines, 2): the rays on which each line leaves its box, first at the most severe u."""
        # Walk from the box's mild corner to its severe one, round either side.
        width, height = high - low
        by_u = np.array([True, False])

        def corner_walk(walked: Array) -> Pair:
            along_a = np.where(by_u, walked, walked - height)
            along_b = np.where(by_u, walked - width, walked)
            return low[0] + np.clip(along_a, 0, width), low[1] + np.clip(along_b, 0, height)

        a, b = corner_walk(solve(lambda walked: self._beyond(*corner_walk(walked)), 0, width + height))
        return a - b
