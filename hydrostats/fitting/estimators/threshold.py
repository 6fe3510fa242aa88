"""Quick searches for simulated samples, in families whose threshold follows from their shape.

In theta, a threshold close to an extreme value makes a narrow, curved valley, along which a search crawls.
These searches put the threshold of a row x of mean 0 at −1/t, and move r = ln((1 + t·max x)/(1 + t·min x)),
so no step can cross it. Their scale b is such that tb is the GEV's shape, or half the Pearson III's skew.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from ...distributions.special import Array, Pair, nonzero, stirling_error
from .newton import Objective, derivatives, minimise

# (x, t, b) -> minus the mean log-likelihood at the best location, up to a constant, and that location
Profile = Callable[[Array, Array, Array], Pair]

_STEPS = np.array([[3e-4, 1e-4]])  # of the finite differences in r and ln b
_LONGEST_R, _LONGEST_B = 1.5, 0.5  # of a step in each
_FLATTEST = 1e-6  # a floor on the curvature in r
_SETTLED = 1e-3  # Newton's method squares the error, so a row ends within about 1e-6 after such a step
_NEAR = 0.01  # so close to the best ln b, the shape is that which belongs to the threshold
_ITERATIONS = 20
_FARTHEST = 18  # |r|; beyond it, rounding blurs the gap to the threshold
_BLOCK = 8000  # values at one point of the differences


def _extreme_value(side: int, x: Array, t: Array, b: Array) -> Pair:
    """ln(1 + tx)/t is Gumbel with scale b: for minima on `side` 1, and for maxima on −1."""
    u, power = t[..., None] * x, side / (t * b)
    mean = np.log1p(u, out=u).mean(-1)
    u *= power[..., None]
    level = np.log(np.exp(u, out=u).mean(-1))
    return np.log(b) + level + (1 - power) * mean, np.expm1(level / power) / t


def _pearson(x: Array, t: Array, b: Array) -> Pair:
    """1 + tx is gamma with mean 1 and deviation |tb|."""
    u, a = t[..., None] * x, (t * b) ** -2
    return np.log(b) + stirling_error(a) + (1 - a) * np.log1p(u, out=u).mean(-1), np.zeros_like(t)


# By family: its profile, and its shape coordinate as a function of tb.
THRESHOLDS: dict[str, tuple[Profile, Callable[[Array], Array]]] = {
    "gev": (partial(_extreme_value, -1), np.asarray),
    "gev_min": (partial(_extreme_value, 1), np.asarray),
    "weibull3": (partial(_extreme_value, 1), np.asarray),
    "pearson3": (_pearson, np.arcsinh),
    "logpearson3": (_pearson, np.arcsinh),
}


class ThresholdSearch:
    """Sorted rows `x`, each with a `start` that has this `threshold`. A point is (r, ln b, location).

    Each search gives theta, and the rows that it has settled.
    """

    def __init__(self, name: str, x: Array, start: Array, threshold: Array) -> None:
        self.x, (self.profile, self.shape) = x, THRESHOLDS[name]
        r = np.log((threshold - x[:, -1]) / (threshold - x[:, 0]))
        self.start = np.stack([r, start[:, 1] - np.log1p(-start[:, 0] / threshold), start[:, 0]], axis=1)
        self.rows = np.arange(len(x))

    def by_criterion(self, criterion: Objective) -> Pair:
        """For a criterion of theta that is infinite unless the support holds every value."""
        box = np.array([_FARTHEST, np.inf, np.inf])
        best = minimise(
            lambda points, rows: criterion(self._theta(points, rows), rows), self.start, -box, box
        )
        return self._theta(best.x[:, None], self.rows)[:, 0], best.converged & (np.abs(best.x) < box).all(1)

    def by_likelihood(self, singular: Array) -> Pair:
        """A row is also settled once it has passed one of the two `singular` shapes, and is heading on."""
        points, settled, rows = self.start.copy(), np.zeros(len(self.x), bool), self.rows
        for _ in range(_ITERATIONS):
            gradient, hessian = derivatives(lambda *at: self._profile(*at)[0], points[rows, :2], rows, _STEPS)
            (g_r, g_b), ((h_rr, h_rb), (_, h_bb)) = gradient.T, hessian.T
            curvature = h_rr - h_rb**2 / h_bb
            along = (g_b * h_rb / h_bb - g_r) / np.maximum(np.abs(curvature), _FLATTEST)
            along = np.clip(along, -_LONGEST_R, _LONGEST_R)
            across = np.clip(-(g_b + h_rb * along) / h_bb, -_LONGEST_B, _LONGEST_B)
            points[rows, :2] += np.stack([along, across], axis=1)
            shape = self._theta(points[rows, None], rows)[:, 0, 2]
            found = (np.hypot(along, across) < _SETTLED) & (curvature > 0) & (h_bb > 0)
            past = ((shape < singular[0]) | (shape > singular[1])) & (along * shape > 0)
            settled[rows] = found | (past & (np.abs(g_b / h_bb) < _NEAR))
            rows = rows[~settled[rows] & np.isfinite(shape)]
            if not len(rows):
                break
        points[:, 2:] = self._profile(points[:, None], self.rows)[1]
        return self._theta(points[:, None], self.rows)[:, 0], settled

    def _t(self, points: Array, rows: Array) -> Array:
        rise = np.expm1(nonzero(points[..., 0]))
        return rise / (self.x[rows, -1:] - self.x[rows, :1] * (1 + rise))

    def _theta(self, points: Array, rows: Array) -> Array:
        t, log_b, loc = self._t(points, rows), points[..., 1], points[..., 2]
        return np.stack([loc, log_b + np.log1p(t * loc), self.shape(t * np.exp(log_b))], axis=-1)

    def _profile(self, points: Array, rows: Array) -> Array:
        t, b, size = self._t(points, rows), np.exp(points[..., 1]), max(_BLOCK // self.x.shape[1], 1)
        parts = (slice(i, i + size) for i in range(0, len(rows), size))
        return np.concatenate([self.profile(self.x[rows[p], None], t[p], b[p]) for p in parts], axis=1)
