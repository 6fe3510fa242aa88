import mpmath as mp
import numpy as np
import pytest
import pyvinecopulib as pv
from numpy.testing import assert_allclose
from scipy import integrate, optimize

from hydrostats import HydrostatsError
from hydrostats.copulas import COPULAS, copula
from hydrostats.copulas.family import Archimedean

from .cases import MODERATE, ROTATIONS, STRONG

U, V = (grid.ravel() for grid in np.meshgrid([0.01, 0.2, 0.5, 0.77, 0.99], [0.03, 0.4, 0.5, 0.9, 0.995]))
every_rotation = pytest.mark.parametrize("rotation", ROTATIONS)
every_family = pytest.mark.parametrize("name", COPULAS)

# The textbook forms, from Nelsen's An Introduction to Copulas.
TEXTBOOK = {
    "clayton": lambda u, v, t: (u**-t + v**-t - 1) ** (-1 / t),
    "frank": lambda u, v, t: -mp.log(1 + mp.expm1(-t * u) * mp.expm1(-t * v) / mp.expm1(-t)) / t,
    "gumbel": lambda u, v, t: mp.exp(-(((-mp.log(u)) ** t + (-mp.log(v)) ** t) ** (1 / t))),
    "joe": lambda u, v, t: 1 - ((1 - u) ** t + (1 - v) ** t - ((1 - u) * (1 - v)) ** t) ** (1 / t),
    "gumbel_barnett": lambda u, v, t: u * v * mp.exp(-t * mp.log(u) * mp.log(v)),
    "amh": lambda u, v, t: u * v / (1 - t * (1 - u) * (1 - v)),
    "nelsen10": lambda u, v, t: u * v / (1 + (1 - u**t) * (1 - v**t)) ** (1 / t),
    "fgm": lambda u, v, t: u * v * (1 + t * (1 - u) * (1 - v)),
}
EXTREME = {
    "clayton": (1e-9, 300),
    "frank": (-300, -1e-9, 1e-9, 300),
    "gumbel": (1, 1 + 1e-9, 300),
    "joe": (1, 1 + 1e-9, 300),
    "gumbel_barnett": (1e-9, 1),
    "amh": (-1, 0, 1),
    "nelsen10": (1e-9, 1),
    "fgm": (-1, 1),
}


@pytest.mark.parametrize(("name", "theta"), [(name, t) for name, thetas in EXTREME.items() for t in thetas])
def test_formulas_are_exact_at_extreme_theta_and_near_independence(name, theta):
    cop = copula(name, theta)
    with mp.workdps(500):
        t, h = mp.mpf(theta), mp.mpf(10) ** -30
        for u, v in [(1e-6, 2e-6), (0.3, 0.31), (0.3, 0.69), (0.9999, 0.99991), (0.02, 0.97)]:
            c = [[TEXTBOOK[name](u + i * h, v + j * h, t) for j in (0, 1)] for i in (0, 1)]
            assert cop.cdf(u, v) == pytest.approx(float(c[0][0]), abs=2e-15)
            assert cop.conditional_cdf(u, v) == pytest.approx(float((c[1][0] - c[0][0]) / h), abs=1e-11)
            density = (c[1][1] - c[1][0] - c[0][1] + c[0][0]) / h**2
            assert cop.pdf(u, v) == pytest.approx(float(density), rel=1e-9, abs=1e-200)


@pytest.mark.parametrize(
    ("name", "theta", "expected"),
    [("frank", 80, 0.4913357), ("clayton", 1e4, 0.4999653), ("gumbel", 3000, 0.4999199)],
)
def test_centre_does_not_overflow(name, theta, expected):
    assert copula(name, theta=theta).cdf(0.5, 0.5) == pytest.approx(expected, abs=1e-7)


def test_tau_of_known_cases():
    assert copula("frank", 1e-4).tau == pytest.approx(1.1111e-5, abs=1e-9)
    assert copula("frank", -1).tau == pytest.approx(-0.1100185, abs=1e-7)
    assert copula("joe", 2).tau == pytest.approx(2 - np.pi**2 / 6, abs=1e-12)
    assert copula("amh", 1).tau == pytest.approx(1 / 3, abs=1e-12)
    assert copula("amh", -1).tau == pytest.approx((5 - 8 * np.log(2)) / 3, abs=1e-12)
    for theta in (0.39, 0.41, 30):
        debye = mp.quad(lambda t: t / mp.expm1(t), [0, theta]) / theta
        assert copula("frank", theta).tau == pytest.approx(float(1 - 4 * (1 - debye) / theta), abs=1e-12)


@pytest.mark.parametrize(
    ("name", "rotation"),
    [(n, r) for n in ("clayton", "gumbel", "joe") for r in ROTATIONS] + [("frank", 0), ("gaussian", 0)],
)
def test_agrees_with_pyvinecopulib(name, rotation):
    ours = copula(name, MODERATE[name], rotation)
    peer = pv.Bicop(
        family=getattr(pv.BicopFamily, name), rotation=rotation, parameters=np.array([[ours.theta]])
    )
    points = np.column_stack([U, V])
    assert_allclose(ours.cdf(U, V), peer.cdf(points), atol=1e-12)
    assert_allclose(ours.pdf(U, V), peer.pdf(points), rtol=1e-9)
    assert_allclose(ours.conditional_cdf(U, V), peer.hfunc1(points), atol=1e-12)
    assert ours.tau == pytest.approx(peer.tau, abs=1e-9)


@every_family
@every_rotation
def test_margins_are_uniform_and_derivatives_agree(name, rotation):
    cop, h = copula(name, MODERATE[name], rotation), 1e-6
    assert_allclose([cop.cdf(U, 1), cop.cdf(1, U)], [U, U], atol=1e-15)
    assert not np.any(
        [cop.cdf(U, 0), cop.cdf(0, U), cop.conditional_cdf(U, 0), 1 - cop.conditional_cdf(U, 1)]
    )
    assert_allclose(cop.conditional_cdf(U, V), (cop.cdf(U + h, V) - cop.cdf(U - h, V)) / (2 * h), atol=1e-8)
    slope = (cop.conditional_cdf(U, V + h) - cop.conditional_cdf(U, V - h)) / (2 * h)
    assert_allclose(cop.pdf(U, V), slope, rtol=1e-6, atol=1e-9)


@every_family
@every_rotation
@pytest.mark.parametrize("thetas", [MODERATE, STRONG], ids=["moderate", "strong"])
def test_samples_follow_the_cdf_tau_and_kendall_function(name, rotation, thetas):
    cop, n = copula(name, thetas[name], rotation), 20_000
    u, v = cop.sample(n, seed=1).T
    noise = 4 * 0.5 / np.sqrt(n)
    assert_allclose(((u[:, None] <= U) & (v[:, None] <= V)).mean(0), cop.cdf(U, V), atol=noise)
    levels, t = cop.cdf(u, v), np.array([0.01, 0.1, 0.4, 0.8])
    assert 4 * levels.mean() - 1 == pytest.approx(cop.tau, abs=16 * levels.std() / np.sqrt(n))
    assert_allclose((levels[:, None] <= t).mean(0), cop.kendall_function(t), atol=noise)
    assert_allclose(cop.kendall_function([0, 1]), [0, 1], atol=1e-15)


@pytest.mark.parametrize(
    ("name", "theta"), [("clayton", 1e4), ("gumbel", 3000), ("joe", 3000), ("frank", -5000), ("joe", 1)]
)
def test_extreme_samples_have_uniform_margins(name, theta):
    drawn = np.sort(copula(name, theta).sample(10_000), axis=0)
    assert np.abs(drawn - np.linspace(0, 1, 10_000)[:, None]).max() < 0.02


@pytest.mark.parametrize(
    "name", [name for name, family in COPULAS.items() if isinstance(family, Archimedean)]
)
@pytest.mark.parametrize("thetas", [MODERATE, STRONG], ids=["moderate", "strong"])
def test_generator_gives_the_copula_and_its_kendall_function(name, thetas):
    cop = copula(name, thetas[name])
    assert_allclose(cop.generator(cop.cdf(U, V)), cop.generator(U) + cop.generator(V), rtol=1e-9)
    slope = (cop.generator(U + 1e-7) - cop.generator(U - 1e-7)) / 2e-7
    assert_allclose(cop.kendall_function(U), U - cop.generator(U) / slope, rtol=1e-6)


@pytest.mark.parametrize(
    ("name", "theta", "rotation", "t"),
    [
        ("gaussian", 0.988, 0, 0.999),
        ("gaussian", -0.9, 0, 0.3),
        ("clayton", 18, 180, 0.9999),
        ("gumbel", 10, 90, 0.1),
    ],
)
def test_numerical_kendall_function_agrees_with_adaptive_quadrature(name, theta, rotation, t):
    cop = copula(name, theta, rotation)

    def beyond(u):
        return 1 - cop.conditional_cdf(u, optimize.brentq(lambda v: cop.cdf(u, v) - t, t / 2, 1, xtol=1e-15))

    expected = integrate.quad(beyond, t, 1, epsabs=0, epsrel=1e-8, limit=200)[0]
    assert 1 - cop.kendall_function(t) == pytest.approx(expected, rel=1e-7)


@every_family
@every_rotation
def test_tail_dependence_is_the_limit_in_the_corners(name, rotation):
    # Under strong dependence a limit of 0 is approached too slowly to see.
    cop, t = copula(name, (MODERATE | {"gaussian": 0.3, "amh": 1})[name], rotation), 1e-8
    limits = cop.cdf(t, t) / t, (2 * t - 1 + cop.cdf(1 - t, 1 - t)) / t
    assert_allclose(cop.tail_dependence, limits, atol=1e-3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: copula("student", 1), "Unknown copula"),
        (lambda: copula("gumbel", 0.5), "θ ≥ 1"),
        (lambda: copula("gumbel"), "needs its parameter"),
        (lambda: copula("frank", np.nan), "finite number"),
        (lambda: copula("independence", 2), "no θ"),
        (lambda: copula("joe", 2, rotation=45), "0, 90, 180 or 270"),
        (lambda: copula("joe", 2).cdf(1.2, 0.5), "between 0 and 1"),
        (lambda: copula("joe", 2).cdf([0.1, 0.2], [0.1, 0.2, 0.3]), "shapes"),
        (lambda: copula("joe", 2).sample(10**9), "5,000,000"),
        (lambda: copula("gaussian", 0.5).generator(0.5), "not Archimedean"),
    ],
)
def test_bad_requests_are_refused_by_their_cause(call, message):
    with pytest.raises(HydrostatsError, match=message):
        call()
