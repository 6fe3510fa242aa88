from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import hydrostats as hs
from hydrostats.distributions import FAMILIES
from hydrostats.distributions.registry import CLASSIC
from tests.fitting.cases import lowflow_case

TRUE = pd.Series(np.random.default_rng(4).gamma(3, 0.01, 50), np.arange(1971, 2021))
LIMIT = 0.02
BELOW = TRUE < LIMIT
REPORTED = hs.as_sample(TRUE.clip(lower=LIMIT), "low", unit="m3/s")


@pytest.mark.parametrize("name", ["h-lognormal", "h-lognormal-two-limits"])
def test_published_cases(name):
    case = lowflow_case(name)
    table = case["data"]
    if table is None:
        table = pd.DataFrame({"value": case["settings"]["values"], "censored": case["settings"]["flags"]})
    marked = hs.Sample(table.value, "high", censored=table.censored == 1)
    for limits, sample in ((table.value.where(marked.censored), table.value), ("marked", marked)):
        model = hs.fit(sample, "lognormal", censored_below=limits)
        expected, tolerance = case["expected"], case["tolerance"]
        assert list(model.params.values()) == pytest.approx(
            expected["parameters"], abs=tolerance["parameters"]
        )
        assert model.ppf(0.9) == pytest.approx(expected["quantile"], abs=tolerance["quantile"])


@pytest.mark.parametrize(("family", "peer"), [("gamma", stats.gamma), ("weibull", stats.weibull_min)])
def test_fits_agree_with_scipy(family, peer):
    shape, _, scale = peer.fit(stats.CensoredData.left_censored(100 * REPORTED.values, BELOW), floc=0)
    model = hs.fit(REPORTED, family, censored_below=LIMIT)
    assert model.params == pytest.approx({"scale": scale / 100, "shape": shape}, rel=1e-3)


@pytest.mark.parametrize("family", CLASSIC)
def test_every_classic_family_finds_a_maximum(family):
    def loglik(params):
        known = hs.distribution(family, **params)
        return known.logpdf(TRUE[~BELOW]).sum() + BELOW.sum() * np.log(known.cdf(LIMIT))

    model = hs.fit(REPORTED, family, censored_below=LIMIT)
    assert model.loglik == pytest.approx(loglik(model.params))
    for name, error in model.standard_errors.items():
        for move in (-1e-3 * error, 1e-3 * error):
            assert loglik(model.params | {name: model.params[name] + move}) < model.loglik
    assert len(model.standard_errors) == model.goodness().k == FAMILIES[family].k
    value, lower, upper = model.design_table([2], replicates=39).iloc[0]
    assert lower < value < upper


def test_what_stands_for_a_censored_value_does_not_matter():
    fits = [hs.fit(TRUE.mask(BELOW, v), "lognormal", censored_below=LIMIT) for v in (0, LIMIT / 2, LIMIT)]
    assert fits[0].params == fits[1].params == fits[2].params
    assert fits[0].p0 == 0 and "Zeros are among them" in fits[0].warnings[0]


@pytest.mark.parametrize("family", ["normal", "logpearson3", "gpd"])
def test_with_nothing_censored_it_is_the_ordinary_fit(family):
    model, ordinary = hs.fit(TRUE, family, censored_below=1e-6), hs.fit(TRUE, family)
    assert model.params == pytest.approx(ordinary.params, rel=1e-4)
    assert model.standard_errors == pytest.approx(ordinary.standard_errors, rel=1e-3)
    assert model.goodness().ad == pytest.approx(ordinary.goodness().ad, rel=1e-3)


def test_a_threshold_that_is_hidden_may_have_any_shape():
    """Uncensored, a Weibull shape below 1 has an unbounded likelihood."""
    values = 1 + np.random.default_rng(5).weibull(0.7, 300)
    model = hs.fit(values, "weibull3", censored_below=1.1)
    reported = stats.CensoredData.left_censored(values.clip(1.1), values < 1.1)
    shape, loc, scale = stats.weibull_min.fit(reported, 0.7, loc=1, scale=1)
    assert model.params == pytest.approx({"loc": loc, "scale": scale, "shape": shape}, rel=1e-3)
    assert shape < 1


def test_limits_by_year_and_dry_years():
    limits = pd.Series(0.03, range(1971, 1991))
    values = TRUE.mask(TRUE.index >= 2018, 0)
    model = hs.fit(values, "lognormal", tail="low", censored_below=limits)
    below = (values < 0.03) & (values.index < 1991)
    assert model.censored.equals(below) and model.p0 == 0.06
    peer = stats.norm.fit(stats.CensoredData.left_censored(np.log(values.mask(below, 0.03)[:47]), below[:47]))
    assert_allclose(list(model.params.values()), peer, rtol=1e-3)


def test_marks_count_only_when_asked_for():
    marked = replace(REPORTED, censored=BELOW)
    assert hs.fit(marked, "gamma").params == hs.fit(REPORTED, "gamma").params
    by_marks, by_limit = (hs.fit(marked, "gamma", censored_below=how) for how in ("marked", LIMIT))
    pd.testing.assert_frame_equal(*(m.design_table([10], replicates=99) for m in (by_marks, by_limit)))


def test_marks_pass_from_a_file_to_its_samples():
    flow = pd.Series("0.5", pd.date_range("2001-04-01", "2005-03-31"), name="flow")
    flow["2001-08-01":"2001-08-20"] = "<0.01"
    flow["2002-08-01":"2002-08-07"] = ["0.05"] * 3 + ["<0.01"] + ["0.05"] * 3  # known to 3%
    flow["2003-07-01":"2003-07-07"], flow["2003-09-01":"2003-09-30"] = "0.01", "<0.01"
    record = hs.read_station(flow.rename_axis("date").to_csv().encode())
    assert hs.annual_minima(record).censored.to_dict() == {2002: True, 2003: False, 2004: True, 2005: False}
    assert hs.annual_minima(record, days=1).censored.tolist() == [True, True, True, False]
    assert hs.monthly_series(record, 9).censored.tolist() == [False, False, True, False]
    assert hs.annual_maxima(record).censored is None
    assert hs.annual_minima(replace(record, values=record.values["2003":])).censored.tolist() == [True, False]
    annual = hs.read_station(b"year,flow\n2004,<0.1\n2001,0.3\n2002,\n2003,0.1\n2005,0.4\n")
    assert hs.as_sample(annual, "low").censored.to_dict() == {
        2001: False,
        2003: False,
        2004: True,
        2005: False,
    }


def test_a_comparison_ranks_censored_fits():
    comparison = hs.compare(REPORTED, ["gamma", "mwr"], censored_below=LIMIT)
    table = comparison.table
    assert "detection limit" in comparison.verdict and not table.warnings[0]
    assert table.loglik[0] == hs.fit(REPORTED, "gamma", censored_below=LIMIT).loglik
    assert "classic" in table.reason[1]


def test_points_and_findings():
    model = hs.fit(REPORTED, "gamma", censored_below=LIMIT)
    points = model.observed()
    assert points.censored.tolist() == (points["rank"] <= BELOW.sum()).tolist()
    assert points.value.tolist() == sorted(REPORTED.values)
    assert [f.kind for f in model.findings] == ["censored"]
    assert [f.kind for period in (2, 10) for f in model.findings_at(period)] == ["below_limit"]
    two_kinds = REPORTED.values.mask(TRUE > 0.03, TRUE + 0.5)
    assert model.test(99).ad_p > 0.05 > hs.fit(two_kinds, "gamma", censored_below=LIMIT).test(99).ad_p


def test_limits_agree_with_large_sample_theory():
    values = np.random.default_rng(6).lognormal(size=400)
    model = hs.fit(values, "lognormal", tail="low", censored_below=0.6)
    theory = model.design_table([10], interval="asymptotic").iloc[0, :3]
    for interval in ("calibrated", "percentile"):
        assert_allclose(
            model.design_table([10], interval=interval, replicates=399).iloc[0], theory, rtol=0.03
        )


def test_a_trend_through_censored_values():
    years = np.arange(1801, 2001)
    values = pd.Series(np.exp(-0.01 * (years - 2000) + np.random.default_rng(7).normal(0, 0.3, 200)), years)
    model = hs.fit(values.clip(lower=1.5), "lognormal", trend="location", censored_below=1.5)
    assert model.slopes["location"] == pytest.approx(-0.01, abs=2.5 * model.slope_errors["location"])
    assert model.slope_errors["location"] < 0.001


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"method": "mom"}, "maximum likelihood"),
        ({"family": "mgg"}, "classic"),
        ({"censored_below": 1}, "Too few values.*detection limit"),
        ({"censored_below": -1}, "above 0"),
        ({"censored_below": np.nan}, "finite"),
        ({"censored_below": True}, "finite number"),
        ({"censored_below": "low"}, "must be a number"),
        ({"censored_below": [1, 2]}, "2 detection limits for 50"),
    ],
)
def test_refusals_name_their_cause(options, cause):
    with pytest.raises(hs.HydrostatsError, match=cause):
        hs.fit(REPORTED, **{"family": "lognormal", "censored_below": LIMIT} | options)
