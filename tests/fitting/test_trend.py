from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

import hydrostats as hs
from hydrostats.distributions import FAMILIES
from hydrostats.distributions.registry import CLASSIC
from hydrostats.fitting.estimators.likelihood import Likelihood
from tests.fitting.cases import lowflow_case

YEARS = np.delete(np.arange(1961, 2016), [3, 4, 20, 21, 22])
TIME = YEARS - 2015


def synthetic(values, tail="low"):
    return hs.as_sample(pd.Series(values, YEARS), tail, unit="m3/s")


FALLING = synthetic(np.exp(1 - 0.02 * TIME + 0.3 * np.random.default_rng(1).standard_normal(50)))


def published(case):
    """The case's values by year, and the year at which its covariate is 0."""
    values, settings = case["data"].value.to_numpy(), case["settings"]
    if "origin" in settings:
        return pd.Series(values, case["data"].year), settings["origin"], settings["unit"]
    return pd.Series(values, 1901 + np.arange(len(values))), 1900, 1


@pytest.mark.parametrize("name", ["g-fremantle-location", "g-oxford-location"])
@pytest.mark.parametrize(("family", "sign"), [("gev", 1), ("gev_min", -1)])
def test_published_trends_in_location(name, family, sign):
    case = lowflow_case(name)
    values, origin, unit = published(case)
    model = hs.fit(sign * values, family, trend="location", year=origin + (origin < values.index[0]))
    slope, (loc, scale, shape) = model.slopes["location"], model.params.values()
    loc -= slope * (model.year - origin)
    errors = list(model.standard_errors.values())
    found = {
        "parameters": [sign * loc, sign * slope * unit, scale, sign * shape],
        "standard_errors": [errors[0], model.slope_errors["location"] * unit, *errors[1:]],
        "nll": -model.loglik,
        "stationary_nll": model.deviance / 2 - model.loglik,
        "D": model.deviance,
    }
    for key in case["expected"].keys() - {"stationary_parameters"}:
        assert (np.abs(np.subtract(found[key], case["expected"][key])) <= case["tolerance"][key]).all(), key


def test_published_straight_line_in_the_scale():
    """The product's scale is log-linear. The same search finds ismev's straight line."""

    class Straight(Likelihood):
        def columns(self, estimates, times):
            loc, log_scale, shape, slope = (estimates[..., i : i + 1] for i in range(4))
            return [loc, log_scale + np.log1p(slope * times), shape]

    case = lowflow_case("g-fremantle-scale")
    y = case["data"].value.to_numpy()
    likelihood = Straight(FAMILIES["gev"], np.arange(1, 87) / 86, (1,), np.full(86, -np.inf))
    (estimate,), _ = likelihood.maximise(y[None], np.array([[1.5, -2, -0.1, 0]]))
    loc, scale, shape, slope = estimate[0], np.exp(estimate[1]), *estimate[2:]
    miss = np.subtract([loc, scale, scale * slope / 86, shape], case["expected"]["parameters"])
    assert (np.abs(miss) <= case["tolerance"]["parameters"]).all()
    assert -likelihood.surface(y)(estimate[None])[0] == pytest.approx(case["expected"]["nll"], abs=0.001)


def test_a_lognormal_trend_is_a_regression_of_logarithms_with_exact_limits():
    model, n = hs.fit(FALLING, "lognormal", trend="location"), 50
    logs = np.log(FALLING.values.to_numpy())
    line = stats.linregress(TIME, logs)
    residuals = logs - line.intercept - line.slope * TIME
    assert (model.year, model.trend) == (2015, "location")
    assert_allclose(
        [*model.params.values(), *model.slopes.values()], [line[1], residuals.std(), line[0]], 1e-6
    )
    assert model.slope_errors["location"] == pytest.approx(line.stderr * np.sqrt(48 / n), rel=1e-4)
    assert model.trend_p == pytest.approx(stats.chi2.sf(-n * np.log1p(-(line.rvalue**2)), 1), rel=1e-4)

    z, deviation = stats.norm.ppf(0.1), residuals.std(ddof=2)
    leverage = line.intercept_stderr / deviation
    exact = np.exp(line.intercept + deviation * leverage * stats.nct.ppf([0.05, 0.95], 48, z / leverage))
    assert_allclose(model.design_table([10], replicates=4000).iloc[0, 1:], exact, rtol=0.01)
    assert_allclose(
        model.through_years(10)[YEARS], np.exp(line[1] + line[0] * TIME + z * residuals.std()), 1e-6
    )
    carried = model.observed().value
    assert carried.is_monotonic_increasing
    assert_allclose(carried[YEARS], np.exp(line.intercept + residuals), rtol=1e-6)
    assert "falls by 1" in model.warnings[0] and "likelihood-ratio" in model.warnings[0]


@pytest.mark.parametrize(
    ("family", "peer", "start"),
    [
        (
            "gev",
            lambda a, b, s, r, xi: stats.genextreme(-xi, a + b * TIME, s * np.exp(r * TIME)),
            "loc scale xi",
        ),
        (
            "weibull",
            lambda a, b, k, r: stats.weibull_min(k / np.exp(r * TIME), 0, a * np.exp(b * TIME)),
            "scale shape",
        ),
    ],
)
def test_location_and_scale_agree_with_scipy(family, peer, start):
    model = hs.fit(FALLING, family, trend="location_scale")
    first, second, *rest = (model.params[name] for name in start.split())
    ours = [first, model.slopes["location"], second, model.slopes["scale"], *rest]

    def minus_loglik(parameters):
        return -peer(*parameters).logpdf(FALLING.values).sum()

    assert minus_loglik(ours) == pytest.approx(-model.loglik)
    assert (
        optimize.minimize(minus_loglik, ours, method="Nelder-Mead", options={"maxfev": 100}).fun
        > -model.loglik - 1e-6
    )
    assert model.trend_p == pytest.approx(
        stats.chi2.sf(2 * (model.loglik - hs.fit(FALLING, family).loglik), 2)
    )


@pytest.mark.parametrize("family", CLASSIC)
def test_every_classic_family_nests_and_ignores_the_unit(family):
    plain, level = hs.fit(FALLING, family), hs.fit(FALLING, family, trend="location", year=1990)
    both = hs.fit(replace(FALLING, values=1000 * FALLING.values), family, trend="location_scale")
    assert plain.loglik < level.loglik <= both.loglik + 50 * np.log(1000) + 1e-6
    assert level.deviance == pytest.approx(2 * (level.loglik - plain.loglik), abs=1e-5)
    assert level.slopes["location"] < 0
    assert level.goodness().aic == pytest.approx(2 * (FAMILIES[family].k + 1) - 2 * level.loglik)
    value, lower, upper = level.design_table([5], replicates=39).iloc[0]
    assert lower < value < upper
    assert value == pytest.approx(level.through_years(5)[1990])


@pytest.mark.parametrize("family", ["lognormal", "gengamma"])
def test_persistent_limits_look_past_the_trend(family):
    def widening(noise):
        model = hs.fit(synthetic(np.exp(-0.05 * TIME + 0.3 * noise)), family, trend="location")
        plain, wide = (
            model.design_table([10], interval=i, replicates=999) for i in ("calibrated", "persistent")
        )
        assert wide.attrs["interval"] == "persistent"
        return np.log(wide.upper / wide.lower).iloc[0] / np.log(plain.upper / plain.lower).iloc[0]

    noise = np.random.default_rng(8).standard_normal(50)
    steady = widening(noise * (-1) ** np.arange(50) + 0.5 * (-1) ** np.arange(50))
    assert 1 <= steady < 1.5 < 1.3 * steady < widening(np.sin(TIME / 3) + 0.4 * noise)


@pytest.mark.parametrize("seed", range(6))
def test_a_threshold_stays_on_the_smallest_value(seed):
    values = 18.7 + np.random.default_rng(seed).exponential(9, 50)
    model = hs.fit(synthetic(values, "high"), "exponential2", trend="location")
    scales = model.params["scale"] * np.exp(model.slopes["location"] * TIME)
    assert model.loglik == pytest.approx(stats.expon.logpdf(values, values.min(), scales).sum())
    assert model.slope_errors["location"] > 0


def test_the_test_of_fit_allows_for_the_trend():
    rng = np.random.default_rng(2)
    steep = synthetic(100 + TIME + rng.standard_normal(50))
    assert hs.fit(steep, "normal", trend="location").test(99).ad_p > 0.05
    skewed = synthetic(100 + TIME + rng.exponential(size=50) ** 2)
    assert hs.fit(skewed, "normal", trend="location").test(99).ad_p == 0.01


def test_a_trend_that_the_data_do_not_support_says_so():
    values = np.random.default_rng(3).gumbel(10, 2, 50)
    (finding,) = hs.fit(synthetic(values, "high"), "gumbel", trend="location").findings
    assert (finding.kind, finding.weight) == ("trend_fit", "changes_answer")
    assert finding.remedies[0].settings["trend"] is None


@pytest.mark.parametrize(
    ("dry", "weight"), [([5, 20, 35, 45], "for_information"), ([44, 46, 47, 49], "changes_answer")]
)
def test_zero_flows_keep_one_chance(dry, weight):
    values = FALLING.values.copy()
    values.iloc[dry] = 0
    model = hs.fit(values, "gamma", tail="low", trend="location")
    wet = hs.fit(values[values > 0], "gamma", tail="low", trend="location")
    assert (model.p0, model.design_value(20), model.year) == (0.08, 0, 2015)
    assert model.slopes == pytest.approx(wet.slopes)
    assert model.loglik == pytest.approx(wet.loglik + 4 * np.log(0.08) + 46 * np.log(0.92))
    assert (model.observed().value == 0).sum() == 4
    assert [f.weight for f in model.findings if f.kind == "trend_zeros"] == [weight]
    assert model.design_table([10], replicates=99).lower.iloc[0] == 0


def test_events_are_timed_by_their_dates():
    dates = pd.to_datetime([f"{year}-07-02" for year in YEARS])
    events = hs.Sample(FALLING.values.set_axis(dates), "low", dated=True)
    by_date, by_year = (hs.fit(sample, "gamma", trend="location") for sample in (events, FALLING))
    assert by_date.design_value(10) == pytest.approx(by_year.design_value(10), rel=1e-3)


@pytest.mark.parametrize(
    ("sample", "options", "cause"),
    [
        (FALLING, {"year": 2016}, "outside the record.*1961 to 2015"),
        (FALLING, {"year": 1990.5}, "whole number"),
        (FALLING, {"year": "1990"}, "whole number"),
        (FALLING, {"year": 1990, "trend": None}, "only for a fit with a trend"),
        (FALLING, {"trend": "scale"}, "location, location_scale"),
        (FALLING, {"method": "lmom"}, "maximum likelihood"),
        (FALLING, {"family": "mwr"}, "classic"),
        (FALLING.values.to_numpy(), {}, "no dates"),
        (FALLING.values.iloc[:7], {}, "Too few"),
        (synthetic(np.r_[np.zeros(46), 1, 2, 3, 4]), {}, "above zero"),
        (synthetic(100.0 + TIME), {}, "no interior maximum"),
    ],
)
def test_refusals_name_their_cause(sample, options, cause):
    with pytest.raises(hs.HydrostatsError, match=cause):
        hs.fit(sample, **{"family": "normal", "trend": "location", "tail": "low"} | options)
