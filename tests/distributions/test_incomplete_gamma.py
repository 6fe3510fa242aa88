"""The incomplete gamma function by rows agrees with SciPy's in both tails."""

import numpy as np
import pytest
from scipy import special

from hydrostats.distributions import incomplete_gamma
from hydrostats.distributions.incomplete_gamma import gamma_row_tails

SHAPES = np.r_[np.geomspace(0.1, 2.5e5, 40), 0.4, 1, 2, 7.999, 8][:, None]


@pytest.mark.parametrize("a", [SHAPES, *SHAPES[:, None]])
def test_both_tails_agree_with_scipy(a):
    x = special.gammaincinv(a, special.ndtr(np.linspace(-4.4, 7, 2000)))
    lower, upper = gamma_row_tails(a, np.log(x / a))
    np.testing.assert_allclose(lower, special.gammainc(a, x), rtol=1e-11)
    np.testing.assert_allclose(upper, special.gammaincc(a, x), rtol=1e-11)


def test_scipy_is_left_only_the_far_tails(monkeypatch):
    left, slow = [], incomplete_gamma.gamma_tails
    monkeypatch.setattr(incomplete_gamma, "gamma_tails", lambda a, x: left.append(x.size) or slow(a, x))
    gamma_row_tails(SHAPES, np.log(special.gammaincinv(SHAPES, np.linspace(0.01, 0.99, 100)) / SHAPES))
    assert left == [0]


def test_the_ends_of_the_support_and_missing_values():
    a = np.array([[0.004], [3], [50], [np.nan]])
    u = np.tile([-np.inf, -900, -40, 0, 40, 900, np.inf, np.nan], (4, 100))
    with np.errstate(all="ignore"):
        expected = incomplete_gamma.gamma_tails(a, u + np.log(a))
    np.testing.assert_allclose(gamma_row_tails(a, u), expected, rtol=1e-11)
