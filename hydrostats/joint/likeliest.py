"""The most likely pair on an isoline, and how likely its other pairs are beside that one.

A margin's density may be infinite at its bound, as a Weibull's is with a shape below 1. The joint density
then climbs without end towards one end of the line, although almost no probability lies there. So the most
likely pair is the highest peak that lies in the likely stretch, and not the highest point.
"""

from typing import NamedTuple

import numpy as np
from scipy import special as sc

from ..distributions.special import Array, Pair, quiet
from .isolines import Tracer

LIKELY = 0.05  # the least chance, given one value of a likely pair, that the other is as mild
_DIGITS = 6  # of the density's logarithm. Smaller ripples are rounding noise


class Profile(NamedTuple):
    """`likelihood` is 1 at the traced point `top`, and 0 on a slope that leads to no likely peak.

    Where the line has no likely peak, `in_scores` is true and the density is that of the normal scores.
    `passed_over` says that the density is higher elsewhere, on such a slope.
    """

    likelihood: Array
    top: int
    in_scores: bool
    passed_over: bool = False


@quiet
def as_mild(tracer: Tracer, odds: Pair) -> Array:
    """The chance of a y as mild, given x, and of an x as mild, given y."""
    (u, v), rotated, theta = sc.expit(odds), tracer.lines.rotated, tracer.lines.theta
    return np.array([rotated.conditional(u, v, theta), rotated.transposed.conditional(v, u, theta)])


@quiet
def _heights(tracer: Tracer, odds: Pair, in_scores: bool) -> Array:
    """The density at the points of one line, and 0 at those that cannot happen."""
    if in_scores:
        u, v = np.clip(sc.expit(odds), 1e-7, 1 - 1e-12)
        log_c = tracer.lines.rotated.logpdf(u, v, tracer.lines.theta)
        density = np.exp(log_c - (sc.ndtri(u) ** 2 + sc.ndtri(v) ** 2) / 2)
    else:
        density = tracer.density(odds)
    return np.nan_to_num(np.where(tracer.possible(odds), density, 0)).ravel()


@quiet
def _hills(heights: Array) -> list[Array]:
    """The places from each valley to the next."""
    slopes = np.sign(np.nan_to_num(np.diff(np.log(heights).round(_DIGITS))))
    moving = np.flatnonzero(slopes)
    valleys = moving[1:][np.diff(slopes[moving]) > 0]
    return np.split(np.arange(len(heights)), valleys)


def profile(tracer: Tracer, odds: Pair) -> Profile:
    """The profile along one line, whose points are at `odds`."""
    heights = _heights(tracer, odds, in_scores=False)
    highest = int(heights.argmax())
    likely = (as_mild(tracer, odds) >= LIKELY).all(0).ravel() & (heights > 0)
    if not tracer.lines.both:  # only an AND line has ends; the others are merely cut off
        likely[[0, -1]] = False
    hills = [hill for hill in _hills(heights) if likely[hill[heights[hill].argmax()]]]
    if hills:
        heights = np.where(np.isin(np.arange(len(heights)), np.concatenate(hills)), heights, 0)
    else:
        heights = _heights(tracer, odds, in_scores=True)
    top = int(heights.argmax())
    return Profile(heights / (heights.max() or 1), top, not hills, top != highest)


def likeliest(tracer: Tracer, found: Profile) -> Array:
    """The top of the one traced line's profile, as its ray and two odds, by zooming in."""
    (rays, odds), best = tracer.traced, found.top
    for _ in range(2):
        before, after = rays[0, np.clip([best - 1, best + 1], 0, rays.size - 1)]
        rays = before + (after - before) * np.linspace(0, 1, 61)[None]
        odds = tracer.odds(rays)
        best = int(_heights(tracer, odds, found.in_scores).argmax())
    return np.array([rays, *odds])[:, 0, best]
