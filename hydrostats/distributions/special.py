"""Special functions in the forms that stay exact near a limit or far into a tail."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy import special as sc

Array = NDArray[Any]
Pair = tuple[Array, Array]
_F = TypeVar("_F", bound=Callable[..., Any])

HALF_LOG_2PI = 0.5 * np.log(2 * np.pi)
LOG_TINY = -600.0  # below this a logarithm's exponential is about to underflow
_LOG_GAMMA_SERIES = [sc.zeta(k) * (-1) ** k / k for k in range(14, 1, -1)]


def quiet(function: _F) -> _F:
    """Infinities and NaN are how formulas mark a value outside the support, so they raise no warning."""
    return np.errstate(all="ignore")(function)


def nonzero(x: Array, least: float = 1e-30) -> Array:
    """Move `x` off zero, so that a formula with a removable singularity there gives its limit."""
    return np.where(np.abs(x) < least, least, x)


def log_gamma_curve(t: Array) -> Array:
    """ln Γ(1 + t) without its linear term −γt; infinite for t ≤ −1."""
    series = np.polyval(_LOG_GAMMA_SERIES, t) * t * t
    direct = np.where(t > -1, sc.gammaln(1 + t) + np.euler_gamma * t, np.inf)
    return np.where(np.abs(t) < 0.05, series, direct)


def stirling_error(a: Array) -> Array:
    """ln Γ(a) less Stirling's approximation to it."""
    r = 1 / (a * a)
    series = (1 / 12 - r * (1 / 360 - r * (1 / 1260 - r * (1 / 1680 - r / 1188)))) / a
    return np.where(a > 15, series, sc.gammaln(a) - (a - 0.5) * np.log(a) + a - HALF_LOG_2PI)


def log1mexp(x: Array) -> Array:
    """ln(1 − eˣ) for x ≤ 0."""
    return np.where(x < -0.7, np.log1p(-np.exp(x)), np.log(-np.expm1(x)))


def log_of(p: Array, q: Array) -> Array:
    """ln p, given both p and q = 1 − p."""
    return np.where(p < 0.5, np.log(p), np.log1p(-q))


def normal_quantile(p: Array, q: Array) -> Array:
    return np.where(p < 0.5, 1.0, -1.0) * sc.ndtri(np.minimum(p, q))


def swap(where: Array, p: Array, q: Array) -> Pair:
    return np.where(where, q, p), np.where(where, p, q)


def gamma_tails(a: Array, log_x: Array) -> Pair:
    """Both regularised incomplete gamma functions, from the logarithm of the argument."""
    a, log_x = np.broadcast_arrays(a, log_x)
    x = np.exp(log_x)
    lower = sc.gammainc(a, x)
    tiny = log_x < LOG_TINY
    lower[tiny] = np.exp(a[tiny] * log_x[tiny] - sc.gammaln(a[tiny] + 1))
    upper = 1 - lower
    far = (upper < 1e-3) & ~tiny
    upper[far] = sc.gammaincc(a[far], x[far])
    return lower, upper


def gamma_log_quantile(a: Array, p: Array, q: Array) -> Array:
    """The inverse of `gamma_tails`."""
    a, p, q = np.broadcast_arrays(a, p, q)
    far = q < 1e-3
    x = np.empty(p.shape)
    x[~far] = sc.gammaincinv(a[~far], p[~far])
    x[far] = sc.gammainccinv(a[far], q[far])
    leading = (log_of(p, q) + sc.gammaln(a + 1)) / a
    return np.where(leading < -40, leading, np.log(x))


def gamma_log_draws(rng: np.random.Generator, a: Array, size: tuple[int, ...]) -> Array:
    """Logarithms of gamma variates, which for a small shape would themselves underflow."""
    return np.log(rng.standard_gamma(a + 1, size)) - rng.standard_exponential(size) / a


def beta_tails(a: Array, b: Array, log_x: Array, log_1mx: Array) -> Pair:
    """Both regularised incomplete beta functions, from ln x and ln(1 − x)."""
    flip = log_x > log_1mx
    a, b = swap(flip, a, b)
    log_x = np.minimum(log_x, log_1mx)
    x = np.exp(log_x)
    near = sc.betainc(a, b, x)
    tiny = log_x < LOG_TINY
    near[tiny] = np.exp(a[tiny] * log_x[tiny] - np.log(a[tiny]) - sc.betaln(a[tiny], b[tiny]))
    other = 1 - near
    far = (other < 1e-3) & ~tiny
    other[far] = sc.betaincc(a[far], b[far], x[far])
    return swap(flip, near, other)


def invert(
    tails: Callable[[Array], Pair],
    log_slope: Callable[[Array], Array],
    p: Array,
    q: Array,
    low: Array,
    high: Array,
) -> Array:
    """Solve F(t) = p between `low` and `high` by Newton's method on the log-odds, kept safe by bisection."""
    target = np.log(p) - np.log(q)
    target, low, high = np.broadcast_arrays(target, low, high)
    t = (low + high) / 2
    for _ in range(100):
        lower, upper = np.log(tails(t))
        miss = lower - upper - target
        low, high = np.where(miss < 0, t, low), np.where(miss > 0, t, high)
        newton = t - miss * np.exp(lower + upper - log_slope(t))
        moved = np.where((newton >= low) & (newton <= high), newton, (low + high) / 2)
        step, t = np.abs(moved - t), moved
        if not (step > 1e-12 * (1 + np.abs(t))).any():
            break
    return np.where(np.isinf(target), target, t)


def normal_scores(first: float, last: float, step: float) -> tuple[Array, Array, Array]:
    """Nodes p, 1 − p and weights that integrate a function of a probability over (0, 1).

    The trapezoid rule on normal scores converges geometrically and reaches far into both tails.
    """
    z = np.arange(first, last + step / 2, step)
    return sc.ndtr(z), sc.ndtr(-z), step * np.exp(-z * z / 2 - HALF_LOG_2PI)
