"""Isolines in the units of the data: where they end, how their points are spaced, and their density."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import special as sc

from ..copulas.levels import Lines
from ..distributions.special import Array, Pair, quiet
from ..findings import Finding, caution, remark
from .margins import Margin, Margins
from .possible import Limit, possible

POINTS = 201
_ON_BOUND = 1e-12  # the probability that stands for a margin's own bound
_VANISHING = 1e-6  # of a margin's spread: a smaller value is zero to any gauge


class Side(NamedTuple):
    """A margin with what people call it. `floored` says that its values cannot be negative.

    `in_days` says that they are the durations of events in a daily record, so that none is below 1.
    """

    margin: Margin
    label: str
    floored: bool
    in_days: bool
    spread: float

    def limits(self, p: Array, level: Array) -> Pair:
        """The log-odds of the mildest and of the most severe value that lines are drawn to.

        A line runs to the margin's mild bound if that is near, and otherwise stops at a far quantile.
        It never enters the share of zeros, where it could not meet its probability.
        """
        margin = self.margin
        mildest, most_severe = np.minimum(np.minimum(p, 1 - p) / 10, 1e-3), 1 - np.minimum(level / 50, 1e-3)
        bound, near, nearer = margin.value(np.array([0, 1e-3, _ON_BOUND]))
        if abs(bound - near) < 0.02 * self.spread and nearer != near:
            mildest = np.full(p.shape, _ON_BOUND)
        if margin.tail == "high" and self.floored:
            mildest = np.maximum(mildest, margin.milder(self._least))
        elif margin.p0.any():
            most_severe = np.minimum(most_severe, margin.milder(np.zeros(1)))
        return sc.logit(mildest), sc.logit(most_severe)

    def value(self, odds: Array) -> Array:
        u = sc.expit(odds)
        x = self.margin.value(np.where(u < 1.01 * _ON_BOUND, 0, u))
        if self.floored and self.margin.tail == "high":
            return np.where(u < self.margin.milder(self._least) * (1 + 1e-9), self._least, x)
        return x

    @property
    def _least(self) -> Array:
        return np.array([self.margin.least or 0.0])

    @quiet
    def logpdf(self, odds: Array) -> Array:
        """The density just inside any bound or share of zeros, on which it may have no value."""
        margin, u = self.margin, sc.expit(odds)
        p, q = (1 - u, u) if margin.tail == "low" else (u, 1 - u)
        wet = 1 - margin.p0
        p, q = (np.clip(w / wet, 1e-7, 1 - 1e-12) for w in (p - margin.p0, q))
        return margin.family.logpdf(margin.family.quantile(p, q, margin.theta), margin.theta) + np.log(wet)


def _detail(x: Array, y: Array) -> Array:
    """Each segment's share of its line's length, plus its share of a right angle of turning."""
    dx, dy = np.abs(np.diff(x)), np.abs(np.diff(y))
    length = np.hypot(dx, dy)
    length /= length.sum(1, keepdims=True)
    bends = np.abs(np.diff(np.arctan2(dy, dx))) * (np.minimum(length[:, 1:], length[:, :-1]) > 1e-9)
    return length + (np.pad(bends, ((0, 0), (1, 0))) + np.pad(bends, ((0, 0), (0, 1)))) / np.pi


class Tracer:
    """Lines of one kind at the probabilities `p`. Every array it returns has a row a line."""

    def __init__(self, lines: Lines, sides: tuple[Side, Side], p: Array, limits: tuple[Limit, ...]) -> None:
        self.lines, self.sides, self.limits = lines, sides, limits
        self.low, self.high = np.stack([side.limits(p[:, None], lines.level) for side in sides], axis=1)
        self.exists = lines.crosses(self.low, self.high)

    @property
    def margins(self) -> Margins:
        return self.sides[0].margin, self.sides[1].margin

    def odds(self, rays: Array) -> Pair:
        return self.lines.on_rays(rays, self.low, self.high)

    def values(self, odds: Pair) -> Pair:
        return self.sides[0].value(odds[0]), self.sides[1].value(odds[1])

    def reported(self, odds: Pair) -> Pair:
        """The values, with 0 for a negative or vanishing one of a variable that is never negative."""
        x, y = (
            np.where(w < _VANISHING * s.spread, 0, w) if s.floored else w
            for s, w in zip(self.sides, self.values(odds), strict=True)
        )
        return x, y

    def possible(self, odds: Pair) -> Array:
        if not (self.limits or any(side.in_days for side in self.sides)):
            return np.ones(odds[0].shape, bool)
        x, y = self.reported(odds)
        too_short = (self.sides[0].in_days & (x < 1)) | (self.sides[1].in_days & (y < 1))
        return possible(self.limits, x, y) & ~too_short

    @cached_property
    def traced(self) -> tuple[Array, Pair]:
        """The rays of the points that are drawn, and their odds."""
        rays = self.rays(POINTS)
        return rays, self.odds(rays)

    @quiet
    def density(self, odds: Pair) -> Array:
        u, v = np.clip(sc.expit(odds), 1e-7, 1)
        own = self.sides[0].logpdf(odds[0]) + self.sides[1].logpdf(odds[1])
        return np.exp(own + self.lines.rotated.logpdf(u, v, self.lines.theta))

    @quiet
    def rays(self, points: int) -> Array:
        """Rays that share the points between a line's length and its turning, as it will be drawn."""
        # A line of strong dependence turns within a small distance of the ray 0.
        first, last = np.arcsinh(self.lines.end_rays(self.low, self.high).T[..., None] / 0.05)
        steps = first + (last - first) * np.linspace(0, 1, POINTS)
        x, y = self.values(self.odds(0.05 * np.sinh(steps)))
        # It may be drawn on the scale of the data, or on its own.
        weight = _detail(x / self.sides[0].spread, y / self.sides[1].spread)
        weight += _detail(x / np.ptp(x, axis=1, keepdims=True), y / np.ptp(y, axis=1, keepdims=True))
        weight = np.nan_to_num(weight) + 0.5 / POINTS
        passed = np.pad(weight.cumsum(1), ((0, 0), (1, 0)))
        even = [
            np.interp(np.linspace(0, s[-1], points), s, row) for s, row in zip(passed, steps, strict=True)
        ]
        return 0.05 * np.sinh(even)

    def findings(self, name: str, x: Array, y: Array) -> Iterator[Finding]:
        """What to say of one line."""
        for side, values in zip(self.sides, (x, y), strict=True):
            if side.floored and values.min() < 0:
                yield caution(
                    "negative_value",
                    f"The {name} passes below zero {side.label}, which cannot happen: read that part as 0, "
                    "or choose a margin that stays positive, such as the Weibull or the log-normal.",
                )
            elif (
                side.margin.tail == "low"
                and side.margin.p0.any()
                and values.min() <= _VANISHING * side.spread
            ):
                yield remark(
                    "zeros",
                    f"The {name} stops where {side.label} reaches zero, which has a "
                    f"{side.margin.p0[0]:.1%} chance of its own.",
                )

    def why_missing(self, name: str) -> Finding:
        dry = [
            f"{side.label} is zero in {side.margin.p0[0]:.1%} of the pairs"
            for side in self.sides
            if side.margin.p0.any()
        ]
        cause = " and ".join(dry) or "the margins give much of their probability to negative values"
        if any(side.margin.tail == "low" and side.margin.p0.any() for side in self.sides):
            return caution(
                "no_isoline",
                f"There is no {name}: {cause}, so the low flow that is this rare is simply 0. "
                "Choose a shorter return period, or analyse the dry spells as droughts.",
            )
        text = f"There is no {name}: {cause}. Choose a longer return period or other margins."
        return caution("no_isoline", text)
