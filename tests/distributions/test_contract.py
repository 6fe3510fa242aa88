"""What every registered family must do."""

import numpy as np
import pytest
from scipy import integrate, stats

import hydrostats as hs
from hydrostats.distributions import FAMILIES, Distribution
from hydrostats.distributions.typical import slider_values, typical
from hydrostats.fitting.estimators.engine import estimate, methods_of


def members(family):
    """The typical member, and the first and last shapes from which searches start."""
    usual = typical(family)
    others = [np.r_[usual.theta[:2], shapes] for shapes in (family.tries[0], family.tries[-1]) if shapes]
    return [usual, *(Distribution.from_theta(family, theta) for theta in others)]


MEMBERS = [
    pytest.param(m, id=f"{name}-{i}") for name, f in FAMILIES.items() for i, m in enumerate(members(f))
]
FITS = [(name, method) for name, family in FAMILIES.items() for method in methods_of(family)]


def test_thirty_families():
    assert len(FAMILIES) == 30


@pytest.mark.parametrize("member", MEMBERS)
def test_density_integrates_to_the_cdf(member):
    p = np.array([0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98])
    x = member.ppf(p)
    areas = integrate.tanhsinh(member.pdf, x[:-1], x[1:], rtol=1e-10).integral
    np.testing.assert_allclose(areas, np.diff(p), rtol=1e-6)
    np.testing.assert_allclose(member.cdf(x), p, rtol=1e-8)
    np.testing.assert_allclose(member.sf(x), 1 - p, rtol=1e-8)
    np.testing.assert_allclose(member.hazard(x), member.pdf(x) / (1 - p), rtol=1e-7)


@pytest.mark.parametrize("member", MEMBERS)
def test_far_tails_keep_their_relative_accuracy(member):
    for inverse, forward in ((member.ppf, member.cdf), (member.isf, member.sf)):
        # Beside a bound that is not zero, x itself cannot resolve a smaller probability.
        bounded = np.isfinite(inverse(0.0)) and inverse(0.0) != 0
        small = np.array([1e-3, 1e-4] if bounded else [1e-6, 1e-12, 1e-17])
        np.testing.assert_allclose(forward(inverse(small)), small, rtol=1e-6)


@pytest.mark.parametrize("member", MEMBERS)
def test_outside_the_support(member):
    low, high = member.ppf([0, 1])
    x = np.array([-np.inf, min(low, 0) - 1e6, max(high, 0) + 1e6, np.inf])
    assert member.cdf(x).tolist() == [0, 0, 1, 1]
    assert member.sf(x).tolist() == [1, 1, 0, 0]
    assert member.pdf(x).tolist() == [0, 0, 0, 0]
    assert np.isnan(member.pdf(np.nan))


@pytest.mark.parametrize("member", MEMBERS)
def test_parameters_round_trip(member):
    again = hs.distribution(member.family, **member.params)
    np.testing.assert_allclose(again.ppf([0.1, 0.9]), member.ppf([0.1, 0.9]), rtol=1e-9)


@pytest.mark.parametrize("member", MEMBERS)
def test_draws_follow_the_cdf(member):
    x = member.sample(4000, seed=1)
    assert stats.kstest(x, member.cdf).pvalue > 1e-4
    assert (x == member.sample(4000, seed=1)).all()


@pytest.mark.parametrize("name", FAMILIES)
def test_moments_match_quadrature_of_the_density(name):
    member = typical(FAMILIES[name])
    edges = member.ppf([0, 1e-3, 0.5, 0.999, 1])
    mean = integrate.tanhsinh(lambda x: x * member.pdf(x), edges[:-1], edges[1:]).integral.sum()
    assert member.moments().mean == pytest.approx(mean, rel=1e-6)


@pytest.mark.parametrize("name", FAMILIES)
def test_every_slider_position_is_valid(name):
    start = typical(FAMILIES[name]).params
    for param in FAMILIES[name].params:
        values = slider_values(param, start[param.name])
        for value in values[0], values[-1]:
            assert np.isfinite(hs.distribution(name, **start | {param.name: value}).ppf([0.01, 0.99])).all()


@pytest.mark.parametrize(("name", "method"), FITS)
def test_recovers_the_truth(name, method):
    """From evenly spaced quantiles, a consistent estimator gives the distribution back."""
    truth = typical(FAMILIES[name])
    model = hs.fit(truth.ppf((np.arange(600) + 0.5) / 600), name, method)
    p = np.array([0.05, 0.25, 0.5, 0.75, 0.95])
    # The moments of a long tail converge slowly.
    np.testing.assert_allclose(truth.cdf(model.ppf(p)), p, atol=0.05 if method == "mom" else 0.006)


@pytest.mark.parametrize(("name", "method"), FITS)
def test_a_change_of_unit_only_rescales(name, method):
    x = hs.distribution("gamma", scale=4, shape=5).sample(45, seed=8)
    base = hs.fit(x, name, method, tail="high").design_value([2, 10, 100])
    for factor in (1e-3, 35.3147, 1e3):
        scaled = hs.fit(x * factor, name, method, tail="high").design_value([2, 10, 100])
        np.testing.assert_allclose(scaled / factor, base, rtol=1e-4)


@pytest.mark.parametrize("name", [name for name, family in FAMILIES.items() if family.matches_moments])
def test_likelihood_is_never_below_that_of_l_moments(name):
    family = FAMILIES[name]
    x = hs.distribution("lognormal", mu=2, sigma=0.4).sample((60, 35), seed=2)
    best, start = (estimate(family, method, x) for method in ("mle", "lmom"))
    gain = family.logpdf(x, best.theta).sum(1) - family.logpdf(x, start.theta).sum(1)
    assert best.usable.mean() > 0.75
    assert (gain[best.usable] > -1e-6).all()


@pytest.mark.parametrize(("name", "method"), [fit for fit in FITS if len(FAMILIES[fit[0]].shapes) < 2])
def test_a_batch_is_its_rows(name, method):
    x = typical(FAMILIES[name]).sample((4, 50), seed=3)
    together = estimate(FAMILIES[name], method, x).theta
    np.testing.assert_allclose(together[2], estimate(FAMILIES[name], method, x[2:3]).theta[0], atol=1e-6)


@pytest.mark.parametrize(
    ("params", "words"),
    [
        ({"loc": 1, "scale": 2}, "takes the parameters"),
        ({"loc": 1, "scale": 2, "xi": 0, "k": 1}, "takes the parameters"),
        ({"loc": 1, "scale": 0, "xi": 0}, "needs scale"),
        ({"loc": np.nan, "scale": 1, "xi": 0}, "needs loc"),
        ({"loc": "1", "scale": 1, "xi": 0}, "needs loc"),
    ],
)
def test_bad_parameters_are_named(params, words):
    with pytest.raises(hs.HydrostatsError, match=words):
        hs.distribution("gev", **params)
