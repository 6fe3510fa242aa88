import numpy as np
import pytest
import pyvinecopulib as pv
from numpy.testing import assert_allclose
from scipy import optimize, stats

from hydrostats import HydrostatsError, fit
from hydrostats.copulas import COPULAS, copula
from hydrostats.copulas.rotation import Rotated
from hydrostats.distributions import FAMILIES
from hydrostats.joint import JOINT_METHODS, danube_model, fit_joint, pair
from hydrostats.joint.estimators import ESTIMATORS
from hydrostats.joint.margins import margin_of
from tests.copulas.cases import MODERATE

from .cases import drought_pairs, flood_pairs, gumbel_margins, minima_pairs

GUMBELS = ("gumbel", "gumbel")


def peer(name, theta, rotation=0):
    return pv.Bicop(family=getattr(pv.BicopFamily, name), rotation=rotation, parameters=np.array([[theta]]))


def said(joint, words):
    return any(words in warning for warning in joint.warnings)


@pytest.mark.parametrize("method", ["ifm", "mpl"])
@pytest.mark.parametrize(
    ("name", "rotation"), [("clayton", 90), ("gumbel", 0), ("joe", 180), ("frank", 0), ("gaussian", 0)]
)
def test_likelihood_estimates_are_the_peak_of_pyvinecopulibs_likelihood(method, name, rotation):
    x, y = gumbel_margins(name, MODERATE[name], 80, rotation=rotation)
    theta = fit_joint(x, y, GUMBELS, name, method, rotation=rotation).copula.theta
    if method == "mpl":
        points = stats.rankdata([x, y], axis=1).T / 81
    else:
        points = np.column_stack([stats.gumbel_r.cdf(w, *stats.gumbel_r.fit(w)) for w in (x, y)])
    bounds = sorted([0.7 * MODERATE[name], 1.5 * MODERATE[name]])
    best = optimize.minimize_scalar(lambda t: -peer(name, t, rotation).loglik(points), bounds=bounds)
    assert theta == pytest.approx(best.x, abs=1e-4)


@pytest.mark.parametrize("name", COPULAS)
@pytest.mark.parametrize("method", ["ifm", "mpl", "itau", "mle"])
def test_dependence_is_recovered(name, method):
    joint = fit_joint(*gumbel_margins(name, MODERATE[name], 1000), GUMBELS, name, method)
    # Three standard errors of τ at independence.
    assert joint.copula.tau == pytest.approx(copula(name, MODERATE[name]).tau, abs=2 / np.sqrt(1000))
    if method == "itau" and name != "independence":
        assert joint.copula.tau == pytest.approx(joint.pairs.tau, abs=1e-10)


def test_full_likelihood_reaches_the_optimum_of_an_independent_search():
    x, y = gumbel_margins("gumbel", 2, 60)

    def loss(p):
        first, second = stats.gumbel_r(*p[:2]), stats.gumbel_r(*p[2:4])
        own = first.logpdf(x).sum() + second.logpdf(y).sum()
        return -own - peer("gumbel", p[4]).loglik(np.column_stack([first.cdf(x), second.cdf(y)]))

    best = optimize.minimize(loss, [100, 20, 10, 1.5, 2], method="BFGS", options={"gtol": 1e-4})
    joint = fit_joint(x, y, GUMBELS, "gumbel", "mle")
    assert joint.loglik == pytest.approx(-best.fun, abs=1e-6)
    found = [*joint.margins[0].params.values(), *joint.margins[1].params.values(), joint.copula.theta]
    assert_allclose(found, best.x, rtol=1e-3)


@pytest.mark.parametrize("method", ["ifm", "mpl", "itau", "mle", "umm"])
def test_units_and_row_order_do_not_matter(method):
    x, y = flood_pairs().table[["x", "y"]].to_numpy().T
    order = np.random.default_rng(0).permutation(len(x))
    first, second = (
        fit_joint(x, y, method=method),
        fit_joint(35.3147 * x[order], y[order] / 1e3, method=method),
    )
    assert second.copula.theta == pytest.approx(first.copula.theta, rel=1e-5)
    assert second.margins[0].ppf(0.99) == pytest.approx(35.3147 * first.margins[0].ppf(0.99), rel=1e-5)


@pytest.mark.parametrize("method", JOINT_METHODS)
def test_a_batch_gives_each_row_its_own_fit(method):
    x, y = np.array([gumbel_margins("frank", 5, 40, seed) for seed in range(3)]).transpose(1, 0, 2)
    margins = tuple(margin_of(fit(w[0], "gumbel"), "high").refitted("mle", w) for w in (x, y))
    found = ESTIMATORS[method].run(Rotated(COPULAS["frank"]), margins, (x, y), 0)
    alone = [fit_joint(a, b, GUMBELS, "frank", method).copula.theta for a, b in zip(x, y, strict=True)]
    assert_allclose(COPULAS["frank"].theta(found.coordinate), alone, rtol=1e-4)


def test_a_low_tail_is_the_mirror_of_a_high_one():
    x, y = gumbel_margins("gumbel", 3, 60)
    high = fit_joint(x, y, GUMBELS)
    mixed = fit_joint(-x, y, ("gumbel_min", "gumbel"), tails=("low", "high"))
    assert mixed.copula.theta == pytest.approx(high.copula.theta, rel=1e-6)
    assert mixed.return_period(-150, 13) == pytest.approx(high.return_period(150, 13), rel=1e-5)


@pytest.mark.parametrize("family", FAMILIES)
def test_any_family_can_be_a_margin(family):
    joint = fit_joint(minima_pairs(), margins=(family, "lognormal"), copula="gaussian")
    line = joint.isoline(0.05)
    assert_allclose(joint.probability(line["x"], line["y"]), 0.05, rtol=1e-6)


@pytest.mark.parametrize("name", ["clayton", "gumbel", "gaussian"])
@pytest.mark.parametrize(
    ("family", "how"), [("gpd", "mle"), ("exponential2", "mle"), ("exponential2", "mom")]
)
def test_values_at_probability_zero_do_not_wreck_the_copula(name, family, how):
    points = copula(name, MODERATE[name]).sample(200, seed=3)
    x, y = 50 - 10 * np.log1p(-points.T)
    if how == "mom":
        x[x.argmin()] = 40  # below any threshold that the moments can give
    joint = fit_joint(x, y, (family, family), name, margin_method=how)
    assert joint.margins[0].cdf(x).min() == 0
    assert said(joint, "probability of 0 or 1")
    known = peer(name, MODERATE[name])
    known.fit(points)  # with the true margins
    assert joint.copula.tau == pytest.approx(known.tau, abs=0.07)


def test_full_likelihood_with_the_papers_margins_improves_on_margins_first():
    drawn = danube_model().sample(85)
    first, full = (fit_joint(drawn["x"], drawn["y"], ("gpd", "gpd"), "frank", m) for m in ("ifm", "mle"))
    assert full.loglik > first.loglik
    assert full.margins[0].params["loc"] == drawn["x"].min()


def test_a_refused_likelihood_gives_way_unless_it_was_asked_for():
    x, y = [1, 1.1, 1.2, 1.3, 1.5, 2, 3, 5, 9, 20], [2, 1, 4, 3, 6, 5, 8, 7, 10, 9]
    joint = fit_joint(x, y, ("weibull3", "normal"))
    assert joint.margins[0].method == "mps"
    assert said(joint, "no fit by maximum likelihood")
    with pytest.raises(HydrostatsError, match=r"^X: The likelihood .* unbounded"):
        fit_joint(x, y, ("weibull3", "normal"), margin_method="mle")


def test_a_margin_never_collapses_on_to_tied_values():
    y = np.concatenate([np.full(45, 0.3), 0.3 + np.geomspace(0.1, 30, 35)])
    joint = fit_joint(np.sqrt(np.arange(1, 81)), y, ("gumbel", "gpd"))
    line = joint.isoline(0.01)
    assert_allclose(joint.probability(line["x"], line["y"]), 0.01, rtol=1e-6)


@pytest.mark.parametrize(("name", "theta"), [("gumbel", 5), ("clayton", 6), ("gaussian", 0.95)])
@pytest.mark.parametrize("method", ["ifm", "mle"])
def test_whole_days_and_zeros_do_not_bias_the_copula(name, theta, method):
    truth = copula(name, theta)
    u, v = truth.sample(2000).T
    days = np.maximum(np.round(-6 * np.log1p(-u)), 1)
    deficit = np.maximum(-np.log((1 - v) / 0.75), 0)
    joint = fit_joint(days, deficit, ("exponential", "exponential"), name, method)
    assert joint.copula.tau == pytest.approx(truth.tau, abs=0.015)
    assert joint.margins[1].p0 == np.mean(deficit == 0)


def test_rank_estimators_warn_of_many_ties():
    assert said(fit_joint(drought_pairs(), margins=("weibull", "weibull"), method="mpl"), "values are equal")


@pytest.mark.parametrize("method", ["ifm", "mpl", "itau"])
def test_a_family_that_cannot_reach_tau_says_so(method):
    weak = fit_joint(minima_pairs(), margins=("lognormal", "lognormal"), copula="amh", method=method)
    assert weak.copula.theta == 1
    assert said(weak, "cannot reach the sample's 0.86")
    opposed = fit_joint(*gumbel_margins("frank", -6, 60), GUMBELS, "clayton", method)
    assert said(opposed, "Turn it by 90° or 270°")


def test_margins_that_distort_the_dependence_are_reported():
    assert said(fit_joint(minima_pairs(), margins=("exponential", "gumbel_min")), "The model's τ is")
    assert not fit_joint(minima_pairs(), margins=("lognormal", "lognormal"), copula="gaussian").warnings


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "bayes"}, "Unknown joint estimator"),
        ({"margins": "gev"}, "Give two margins"),
        ({"margins": ("gev", "cauchy")}, "Unknown family"),
        ({"margin_method": "guess"}, "Unknown estimator"),
        ({"tails": ("high", "left")}, "Unknown tail"),
        ({"rate": 0}, "above 0"),
        ({"method": "umm", "copula": "gaussian"}, "not Archimedean"),
        ({"method": "umm"}, "some of these values are zero"),
    ],
)
def test_bad_options_are_refused_by_their_cause(options, message):
    with pytest.raises(HydrostatsError, match=message):
        fit_joint(drought_pairs(), **options)


def test_a_margin_that_is_nearly_always_zero_is_refused():
    with pytest.raises(HydrostatsError, match=r"28 of the 30 values are zero.*less often zero"):
        fit_joint(pair([0] * 28 + [1, 2], np.sqrt(np.arange(30)), tails=("low", "low")))
