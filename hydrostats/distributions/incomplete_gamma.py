"""The incomplete gamma function for many rows of values, each of which has one shape.

SciPy starts afresh at every value. Here a row shares the coefficients of one polynomial: the power series
for a small shape, and Temme's uniform expansion for a large one. SciPy takes what lies beyond their reach.
"""

import numpy as np
from scipy import special as sc

from .special import HALF_LOG_2PI, Array, Pair, gamma_tails, quiet, stirling_error

# SciPy is quicker for fewer values and for shorter rows, and it needs less memory for more.
_FEWEST, _MOST, _SHORTEST = 2000, 100_000, 10
_LARGE = 8  # the least shape for Temme's expansion
_WIDEST = 1.2  # |η|, up to which its terms fall by a factor of 3 each
_GROUP, _TERMS = 7, 28  # terms that are summed at once, and those of Temme's expansion
_LEAST_UPPER = 1e-3  # below this, 1 − P has lost too many digits


def _temme_coefficients() -> Array:
    """The Taylor series of η/μ, where η²/2 = μ − ln(1 + μ). It follows from μμ' = η(1 + μ)."""
    m = [0.0, 1.0]
    for k in range(2, _TERMS + 2):
        m.append((m[k - 1] - sum(j * m[j] * m[k + 1 - j] for j in range(2, k))) / (k + 1))
    return np.array([k * m[k] - (k == 2) for k in range(1, _TERMS + 2)])


_TEMME = _temme_coefficients()


def _polynomial(coefficients: Array, x: Array) -> Array:
    """Each row of `x` in the polynomial of that row of `coefficients`, which start with the constant.

    A product of matrices sums each group of terms, and Horner's rule joins the groups.
    """
    # As one array, their memory is reused from call to call. As two, it is paged in anew each time.
    work = np.empty((_GROUP + coefficients.shape[1] // _GROUP, *x.shape))
    powers, groups = work[:_GROUP], work[_GROUP:]
    powers[0] = 1
    for k in range(1, _GROUP):
        np.multiply(powers[k - 1], x, out=powers[k])
    np.matmul(coefficients.reshape(len(x), -1, _GROUP), powers.swapaxes(0, 1), out=groups.swapaxes(0, 1))
    total, stride = groups[-1], powers[-1] * x
    for group in groups[-2::-1]:
        total *= stride
        total += group
    return total


def _series(a: Array, u: Array) -> tuple[Array, Array, Array]:
    """P = xᵃe⁻ˣ/Γ(a) · Σ xᵏ/(a(a + 1)…(a + k))."""
    log_x = u + np.log(a)
    x, reach = np.exp(log_x), a + 3 * np.sqrt(a) + 4
    terms = _GROUP * int(np.ceil((29 + 9 * np.sqrt(a.max())) / _GROUP))  # the rest is under 1e-15 of the sum
    coefficients = 1 / np.cumprod(a + np.arange(terms, dtype=float), axis=1)
    lower = np.exp(a * log_x - x - sc.gammaln(a)) * _polynomial(coefficients, x)
    upper = 1 - lower
    return lower, upper, (x < reach) & (upper > _LEAST_UPPER)


def _temme(a: Array, u: Array) -> tuple[Array, Array, Array]:
    """Q = Φ(−η√a) + φ(η√a)/(√a·Γ*(a)) · Σ βₖηᵏ, where Γ* is Γ over Stirling's approximation."""
    half_square = np.expm1(u) - u
    side = np.copysign(1, u)
    size = np.sqrt(2 * half_square)
    beta = np.zeros((_TERMS + 2, len(a)))
    for k in range(_TERMS - 1, -1, -1):
        beta[k] = _TEMME[k + 1] + (k + 2) * beta[k + 2] / a[:, 0]
    weight = np.exp(-a * half_square - (HALF_LOG_2PI + np.log(a) / 2 + stirling_error(a)))
    near = sc.ndtr(-np.sqrt(a) * size) + side * weight * _polynomial(beta[:_TERMS].T.copy(), side * size)
    return np.where(side < 0, near, 1 - near), np.where(side < 0, 1 - near, near), size < _WIDEST


@quiet
def gamma_row_tails(a: Array, u: Array) -> Pair:
    """`gamma_tails` at x = a·eᵘ, which is quicker where `a` is a column."""
    if not _FEWEST <= u.size <= _MOST or u.shape[-1] < _SHORTEST or a.shape != (*u.shape[:-1], 1):
        return gamma_tails(a, u + np.log(a))
    shape, a, u = u.shape, a.reshape(-1, 1), u.reshape(a.size, -1)
    lower, upper, reached = np.empty(u.shape), np.empty(u.shape), np.zeros(u.shape, bool)
    for expansion, rows in ((_series, a[:, 0] < _LARGE), (_temme, a[:, 0] >= _LARGE)):
        if rows.any():
            lower[rows], upper[rows], reached[rows] = expansion(a[rows], u[rows])
    i, j = np.nonzero(~reached)
    lower[i, j], upper[i, j] = gamma_tails(a[i, 0], u[i, j] + np.log(a[i, 0]))
    return lower.reshape(shape), upper.reshape(shape)
