"""Large-sample standard errors: from the observed information, and for the method of moments."""

from collections.abc import Callable

import numpy as np

from ...distributions.family import Family
from ...distributions.special import Array, normal_scores, quiet
from ..estimators.engine import objective_for, standardise
from ..estimators.newton import derivatives

_NODES = normal_scores(-37, 37, 0.1)


@quiet
def covariance(family: Family, theta: Array, x: Array) -> Array | None:
    """The inverse of the observed information of theta; None where it is not positive definite.

    Coordinates on a bound are held there, and get no variance.
    """
    y, centre, spread = standardise(family, np.sort(family.forward(x))[None], family.threshold_is_minimum)
    local = theta.copy()
    local[:2] = (theta[0] - centre[0]) / spread[0], theta[1] - np.log(spread[0])
    free = free_coordinates(family, theta)
    whole = objective_for(family, "mle", y, np.zeros(1, int), fixed_location=False)

    def objective(points: Array, rows: Array) -> Array:
        full = np.tile(local, (*points.shape[:2], 1))
        full[..., free] = points
        return whole(full, rows)

    for step in (2e-4, 1e-5, 1e-7):
        information = derivatives(
            objective, local[None, free], np.zeros(1, int), np.full((1, free.sum()), step)
        )[1][0]
        if np.isfinite(information).all() and np.linalg.eigvalsh(information)[0] > 0:
            result = np.zeros((len(theta), len(theta)))
            result[np.ix_(free, free)] = np.linalg.inv(information)
            result[0] *= spread[0]
            result[:, 0] *= spread[0]
            return result
        if np.isfinite(information).all() and len(family.shapes) > 1:
            break  # no edge of the support is in the way, so a shorter step would only add noise
    return None


def free_coordinates(family: Family, theta: Array) -> Array:
    inside = [
        s.lower + 1e-3 < value < s.upper - 1e-3 for s, value in zip(family.shapes, theta[2:], strict=True)
    ]
    return np.array([family.located and not family.threshold_is_minimum, True, *inside])


@quiet
def propagate(function: Callable[[Array], Array], theta: Array, theta_covariance: Array) -> Array:
    """The delta method: standard errors of `function`, which maps rows of theta to rows of results."""
    free = np.diag(theta_covariance) > 0
    h = np.minimum(1e-5 * np.sqrt(np.diag(theta_covariance)), np.r_[np.inf, np.full(len(theta) - 1, 1e-5)])
    moves = np.diag(h)[free]
    jacobian = (function(theta + moves) - function(theta - moves)) / (2 * h[free, None])
    return np.sqrt(np.einsum("ip,ij,jp->p", jacobian, theta_covariance[np.ix_(free, free)], jacobian))


@quiet
def moment_error(family: Family, theta: Array, n: int, p: Array, q: Array) -> Array | None:
    """S_T of a location-scale family fitted by moments, on the family's own scale.

    The estimate is mean + K(skew)·deviation, so its influence function is a cubic in the standardised
    value, and S_T² is the mean square of that cubic over n. Written out, this is Raynal-Villaseñor's
    equation 14 with its term in (∂K/∂γ)². None where the moments that it needs do not exist.
    """
    shapes = [np.array([value]) for value in theta[2:]]
    if not family.in_logs and family.moment_limit(theta) <= 2 * family.k:
        return None

    def factor(*s: Array) -> tuple[Array, Array]:
        mean, deviation, skew = family.standard_moments(*s)
        return (family.standard_quantile(p, q, *s) - mean) / deviation, skew

    k, skew = factor(*shapes)
    slope = np.zeros_like(k)
    if shapes:
        up, down = factor(shapes[0] + 1e-4), factor(shapes[0] - 1e-4)
        slope = (up[0] - down[0]) / (up[1] - down[1])
    mean, deviation, _ = family.standard_moments(*shapes)
    z = (family.standard_quantile(*_NODES[:2], *shapes) - mean) / deviation
    influence = (
        z + k[:, None] * (z * z - 1) / 2 + slope[:, None] * (z**3 - 3 * z - skew * (1.5 * z * z - 0.5))
    )
    return np.exp(theta[1]) * deviation * np.sqrt(((influence * np.sqrt(_NODES[2])) ** 2).sum(1) / n)
