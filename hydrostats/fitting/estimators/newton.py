"""One damped Newton optimiser for a whole batch of small problems."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from ...distributions.special import Array, Pair, quiet

# (points of shape (rows, m, k), the rows' numbers) -> values (rows, m), not finite where infeasible
Objective = Callable[[Array, Array], Array]

# Objectives are log-likelihoods, or scaled like them, of standardised data. So absolute tolerances serve.
_STEP = 1e-4  # of the finite differences: the fourth root of rounding error, which suits a Hessian
_SHORTEST_STEP = 1e-11  # below this a difference is all rounding, and the row gives up
_STEP_IN_ERRORS = 3e-3  # a difference spans at most this many standard errors, where the valley is narrow
_RETREAT = 20  # a difference that reaches outside the support is shortened this many times
_TOLERANCE = 1e-7  # on the fall that a Newton step promises; that last step is still taken
_ROUNDING = 1e-11  # a last step may raise the objective by this much, which is its rounding error
_STALLED = 1e-9  # a smaller fall is no progress
_GOOD_ENOUGH = 1e-3  # a stalled row has converged if it is promised less than this, which no test can see
_DISAPPOINTING = 0.3  # a step that gives less than this share of its promise is tried again with damping
_FLATTEST, _FLATTEST_SCALED = 1e-4, 1e-9  # floors on curvature, which keep steps along a ridge finite
_LONGEST = 1.5  # in any coordinate: a factor of 4.5 in the scale, beyond which no quadratic model holds
# Tried together where a full step disappoints: (damping, fraction of the step).
_DAMPING, _FRACTION = np.array(
    [(0, 0.5), (0, 0.15), (1e-5, 1), (1e-3, 1), (0.03, 1), (0.3, 1), (3, 1), (100, 1), (1e4, 1)]
).T


class Minimum(NamedTuple):
    x: Array
    value: Array
    converged: Array


@cache
def _stencil(k: int) -> tuple[Array, Array, Array]:
    i, j = np.triu_indices(k, 1)
    axes = np.eye(k)
    diagonals = axes[i] + axes[j]
    return np.vstack([np.zeros(k), axes, -axes, diagonals, -diagonals]), i, j


def derivatives(objective: Objective, x: Array, rows: Array, h: Array) -> Pair:
    """Gradient and Hessian by central differences, from one call of the objective."""
    k = x.shape[1]
    offsets, i, j = _stencil(k)
    v = objective(x[:, None] + offsets * h[:, None], rows)
    v = v[:, 1:] - v[:, :1]
    up, down = v[:, :k], v[:, k : 2 * k]
    bend = up + down
    cross = v[:, 2 * k : 2 * k + len(i)] + v[:, 2 * k + len(i) :] - bend[:, i] - bend[:, j]
    hessian = np.empty((len(x), k, k))
    hessian[:, i, j] = hessian[:, j, i] = cross / 2
    hessian.reshape(len(x), -1)[:, :: k + 1] = bend
    return (up - down) / (2 * h), hessian / (h[:, :, None] * h[:, None])


class _Quadratic:
    """The local model of each row, with `held` coordinates frozen and negative curvature turned over."""

    def __init__(self, gradient: Array, hessian: Array, held: Array) -> None:
        self.size = np.sqrt(np.maximum(np.abs(np.einsum("bii->bi", hessian)), _FLATTEST))
        weight = ~held / self.size
        scaled = hessian * weight[:, :, None] * weight[:, None]
        scaled.reshape(len(held), -1)[:, :: held.shape[1] + 1] += held
        curvature, axes = np.linalg.eigh(scaled)
        self.curvature = np.maximum(np.abs(curvature), _FLATTEST_SCALED)
        self.axes = axes * weight[:, :, None]
        self.slope = np.einsum("bi,bij->bj", gradient, self.axes)
        self.promise = (self.slope**2 / self.curvature).sum(1) / 2
        self.step = -np.einsum("bij,bj->bi", self.axes, self.slope / self.curvature)

    def damped_steps(self, rows: Array) -> Array:
        along = self.slope[rows, None] / (self.curvature[rows, None] + _DAMPING[:, None])
        return -np.einsum("bij,bmj->bmi", self.axes[rows], along)


def _advance(x: Array, step: Array, lower: Array, upper: Array, fraction: Array | float = 1.0) -> Array:
    """Take a step, shortened so that it is not too long and ends on the first bound in its way."""
    room = np.where(step > 0, upper - x, x - lower)
    reach = np.where(room > 0, np.minimum(room * (1 + 1e-12), _LONGEST), _LONGEST) / np.abs(step)
    length = np.minimum(reach.min(-1), 1) * fraction
    return np.minimum(np.maximum(x + step * length[..., None], lower), upper)


@quiet
def minimise(
    objective: Objective, start: Array, lower: Array, upper: Array, iterations: int = 120
) -> Minimum:
    """Minimise from each row of `start` within the box, dropping rows as they finish."""
    x = np.clip(start, lower, upper)
    value = objective(x[:, None], np.arange(len(x)))[:, 0]
    value[~np.isfinite(value)] = np.inf
    converged = np.zeros(len(x), bool)
    steps = np.full(x.shape, _STEP)
    rows = np.flatnonzero(value < np.inf)
    for _ in range(iterations):
        if not len(rows):
            break
        here, now, h = x[rows], value[rows], steps[rows]
        # On a bound the differences are taken just inside it, since there may be no values beyond.
        centre = np.minimum(np.maximum(here, lower + h), upper - h)
        gradient, hessian = derivatives(objective, centre, rows, h)
        blocked = ~np.isfinite(hessian.sum((1, 2)))
        if blocked.any():  # the differences reached over the edge of the support
            gradient[blocked], hessian[blocked] = 0, 0
        gradient += np.einsum("bij,bj->bi", hessian, here - centre)
        side = (here >= upper).astype(int) - (here <= lower)
        held = side * gradient < 0
        model = _Quadratic(gradient, hessian, held)
        outward = side * model.step > 0
        if outward.any():
            free_promise = model.promise
            model = _Quadratic(gradient, hessian, held | outward)
            release = (model.promise < _TOLERANCE) & (free_promise > _TOLERANCE) & outward.any(1)
            if release.any():
                model = _Quadratic(gradient, hessian, held | (outward & ~release[:, None]))
        steps[rows] = np.where(
            blocked[:, None], h / _RETREAT, np.minimum(_STEP_IN_ERRORS / model.size, np.minimum(4 * h, _STEP))
        )

        trial = _advance(here, model.step, lower, upper)
        found = objective(trial[:, None], rows)[:, 0]
        found[~np.isfinite(found)] = np.inf
        done = (model.promise < _TOLERANCE) & ~blocked
        poor = np.flatnonzero((now - found < _DISAPPOINTING * model.promise) & ~done & ~blocked)
        if len(poor):
            others = _advance(here[poor, None], model.damped_steps(poor), lower, upper, _FRACTION)
            values = objective(others, rows[poor])
            values[~np.isfinite(values)] = np.inf
            pick = np.arange(len(poor)), values.argmin(1)
            better = values[pick] < found[poor]
            trial[poor[better]], found[poor[better]] = others[pick][better], values[pick][better]
        fell = found < now + np.where(done, _ROUNDING, 0)
        x[rows[fell]], value[rows[fell]] = trial[fell], found[fell]

        stuck = (now - found < _STALLED) & ~blocked & (steps[rows] > h / 2).all(1)
        converged[rows] = done | (stuck & (model.promise < _GOOD_ENOUGH))
        rows = rows[~(done | stuck | (steps[rows].min(1) < _SHORTEST_STEP))]
    return Minimum(x, value, converged)
