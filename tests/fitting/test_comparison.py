import numpy as np
import pytest
from scipy import stats

import hydrostats as hs
from hydrostats.report import ranking
from tests.shared import published, shared

CUIABA = hs.as_sample(published("cuiaba"), "low")


def test_a_failure_is_a_row_with_its_reason():
    table = hs.compare(CUIABA.values - 50, tail="low").table.set_index("family")
    assert len(table) == 30
    assert "negative" in table.reason["lognormal"]
    assert table.reason["gev"] == ""
    assert table.aic.dropna().is_monotonic_increasing or np.diff(table.aic.dropna()).min() > -1e-6


def test_one_model_under_two_names_is_weighted_once():
    result = hs.compare(
        CUIABA, ["exp_gumbel", "gumbel", "weibull_rayleigh", "weibull", "weibull3", "gev_min"]
    )
    table = result.table.set_index("family")
    assert table.same_as[table.same_as != ""].to_dict() == {
        "weibull_rayleigh": "weibull",
        "weibull3": "gev_min",
        "exp_gumbel": "gumbel",
    }
    own = table.loc[["gumbel", "weibull", "gev_min"]]
    weights = np.exp(-own.aic / 2) / np.exp(-own.aic / 2).sum()
    assert own.weight.tolist() == pytest.approx(weights.tolist())
    assert result.averaged(10) == pytest.approx(weights @ own.design_value)


def test_likelihood_criteria_rank_likelihood_fits_only():
    result = hs.compare(CUIABA, ["gev", "gamma", "mwr"], ["mle", "lmom"], by="bic")
    others = result.table[result.table.method == "lmom"]
    assert others[["aic", "bic", "weight", "rank"]].isna().all(axis=None)
    assert "no estimator" in others.set_index("family").reason["mwr"]
    with pytest.raises(hs.HydrostatsError, match="maximum-likelihood fits only"):
        hs.compare(CUIABA, ["gev"], "lmom", by="aic")
    with pytest.raises(hs.HydrostatsError, match="maximum likelihood"):
        hs.compare(CUIABA, ["gev"], "lmom").averaged(10)


def test_the_verdict():
    assert "cannot tell" in hs.compare(CUIABA, ["weibull", "normal", "gumbel"]).verdict
    assert "Weibull fits clearly better" in hs.compare(CUIABA, ["weibull", "exponential"]).verdict
    assert "are zero" in hs.compare([0] * 20 + [1], ["gamma"], tail="low").verdict
    assert "No model" in hs.compare([2] * 20, ["gamma"], tail="low").verdict


def test_p_values_and_design_values_line_up_with_the_table():
    result = hs.compare(CUIABA, ["exponential", "weibull", "mwr"], "lmom")
    tests = result.tests(199).set_index("family")
    assert tests.ad_p["exponential"] == 1 / 200
    assert np.isnan(tests.ad_p["mwr"])
    assert result.design_values([10])[10].tolist() == result.table.design_value.dropna().tolist()


def test_n_day_table():
    record = hs.example().record
    table = hs.duration_table(record)
    assert table.index.tolist() == [1, 3, 7, 14, 30, 60, 90]
    assert table.loc[7, 10] == pytest.approx(0.21030, abs=2e-5)
    assert table.attrs["warnings"] == ()
    assert "curves cross" in hs.duration_table(record, "normal", return_periods=[2, 20]).attrs["warnings"][0]


def test_a_spike_on_rounded_values_does_not_win():
    x = np.maximum(np.round(stats.lognorm.rvs(0.6, scale=3, size=40, random_state=2)), 1)
    result = hs.compare(x, ["beta_gumbel", "lognormal", "gamma"], tail="low")
    table = result.table.set_index("family")
    assert result.models["beta_gumbel", "mle"].goodness().aic < table.aic["lognormal"] - 40
    peer = stats.lognorm(*stats.lognorm.fit(x, floc=0))
    assert table.aic["lognormal"] == pytest.approx(
        4 - 2 * np.log(peer.cdf(x + 0.5) - peer.cdf(x - 0.5)).sum()
    )
    assert table.index[0] == "lognormal" and table.weight["beta_gumbel"] == 0
    assert "rounded" in result.verdict and "rounded" in table.warnings["beta_gumbel"]
    assert hs.compare(x, ["lognormal", "gamma"], tail="low").rounding == 0


def test_a_fit_on_its_bound_has_no_weight_and_is_named():
    result = hs.compare(hs.as_sample(published("sefaatli_april"), "high"), ["gpd", "weibull", "lognormal"])
    table = result.table.set_index("family")
    assert (table.index[0], table.weight["gpd"], table.weight.sum()) == ("gpd", 0, pytest.approx(1))
    assert (
        result.verdict.startswith("Of the sound fits, Weibull")
        and "Generalised Pareto scores" in result.verdict
    )
    assert result.averaged(100) == pytest.approx(table.weight @ table.design_value)
    assert next(iter(ranking.choices(result).values())).family == "weibull"
    alone = hs.compare(result.data, ["gpd"])
    assert alone.table.weight[0] == 1 and "sits on a bound" in alone.verdict


@pytest.mark.parametrize(
    ("file", "settings", "driver"),
    [
        ("usgs-peaks-rdb-08167000.txt", {"years": (1993, 2007)}, "GEV"),
        ("sheet-daily-dawib.xlsx", {"tail": "high", "families": ("gamma", "weibull", "meiw")}, None),
    ],
)
def test_one_wild_model_does_not_make_the_average(file, settings, driver):
    analysis = hs.analyze(shared(f"stations/{file}"), **settings)
    result = analysis.comparison()
    words = " ".join(ranking.verdict(analysis, result))
    assert result.table.design_value.max() > 100 * result.data.values.max()
    if driver is None:
        assert 16 < result.averaged(100) < 17.3 and "Model-averaged" in words
        return
    assert f"no average of the 100-year values: {driver} has" in words and "Model-averaged" not in words
    with pytest.raises(hs.HydrostatsError, match=driver):
        result.averaged([2, 100])
