import numpy as np
import pandas as pd
import pytest
import pyvinecopulib as pv
from numpy.testing import assert_allclose
from scipy import stats

from hydrostats import HydrostatsError
from hydrostats.copulas import COPULAS, copula
from hydrostats.joint import danube_model, fit_joint, pair, rank_copulas, uniform_moments_table
from hydrostats.joint.uniform_moments import chi_square
from tests.shared import ROOT

from .cases import drought_pairs, gumbel_margins

DANUBE = pd.read_csv(ROOT / "hydrostats/examples/danube_synthetic.csv")
PAIRS = pair(DANUBE["peak_m3s"], DANUBE["volume_hm3"])


def test_the_bundled_synthetic_pairs_come_from_the_papers_model():
    assert_allclose(DANUBE, danube_model().sample(85), atol=0.05)


@pytest.mark.parametrize(
    ("name", "theta", "rotation"), [("gumbel", 3, 0), ("gumbel", 3, 90), ("frank", -8, 0)]
)
def test_the_true_copula_ranks_first(name, theta, rotation):
    ranking = rank_copulas(*gumbel_margins(name, theta, 500, rotation=rotation))
    table = ranking.table
    assert (ranking.best.family, ranking.best.rotation) == (name, rotation)
    assert set(table["copula"]) == set(COPULAS)
    assert (table["tau"] * ranking.pairs.tau >= 0).all()
    assert table.loc["Independence", "aic"] == 0
    assert "cannot reach" in table.loc["Farlie-Gumbel-Morgenstern", "note"]


def test_aic_and_distance_agree_with_pyvinecopulib():
    row = rank_copulas(PAIRS, copulas=["gumbel"]).table.loc["Gumbel-Hougaard"]
    points = stats.rankdata(DANUBE, axis=0) / 86
    peer = pv.Bicop(family=pv.BicopFamily.gumbel, parameters=np.array([[row["theta"]]]))
    assert row["aic"] == pytest.approx(peer.aic(points))
    empirical = np.array([(points <= point).all(1).mean() for point in points])
    assert row["cvm"] == pytest.approx(((empirical - peer.cdf(points)) ** 2).sum())


@pytest.mark.parametrize("tied", [False, True])
def test_p_values_are_uniform_under_the_true_copula(tied):
    p = []
    for seed in range(100):
        u, v = copula("frank", 12).sample(40, seed).T
        x, y = (np.ceil(-3 * np.log1p(-u)), np.maximum(v, 0.25)) if tied else (u, v)
        p.append(rank_copulas(x, y, ["frank"]).test(19, seed=1000 + seed).table["cvm_p"].iloc[0])
    # Three standard errors of a mean, and of a share, of 100 values uniform on 1/20, ..., 1.
    assert np.mean(p) == pytest.approx(0.525, abs=0.087)
    assert np.mean(np.array(p) <= 0.1) == pytest.approx(0.1, abs=0.09)


def test_a_wrong_copula_is_rejected_and_a_hopeless_one_is_not_tested():
    seen = []
    ranking = rank_copulas(drought_pairs(), copulas=["clayton", "fgm", "independence"])
    table = ranking.test(99, progress=seen.append).table
    assert table.loc[["Clayton", "Independence"], "cvm_p"].tolist() == [0.01, 0.01]
    assert np.isnan(table.loc["Farlie-Gumbel-Morgenstern", "cvm_p"])
    assert not table["failed"].any()
    assert seen == sorted(seen)
    assert seen[-1] == 1


def papers_criterion(row):
    """Equations 3 and 4 with the four terms for the margins, for Pareto margins and Frank's copula."""
    u, v = (
        stats.genpareto.cdf(DANUBE[column], p["xi"], p["loc"], p["scale"])
        for column, p in zip(DANUBE, (row["params_x"], row["params_y"]), strict=True)
    )
    first, second = (-np.log(np.expm1(-row["theta"] * w) / np.expm1(-row["theta"])) for w in (u, v))
    moments = sum((np.mean((first / (first + second)) ** k) - 1 / (k + 1)) ** 2 for k in range(1, 8))
    return moments + u.min() ** 2 + v.min() ** 2 + (1 - u.max()) ** 2 + (1 - v.max()) ** 2


def test_both_searches_report_the_papers_criterion_and_refining_lowers_it():
    rows = {
        m: uniform_moments_table(PAIRS, None, ["gpd"], ["frank"], m).iloc[0] for m in ("umm", "umm_refined")
    }
    for method, row in rows.items():
        assert row["sum_of_squares"] == pytest.approx(papers_criterion(row), rel=1e-5)
        joint = fit_joint(PAIRS, None, ("gpd", "gpd"), "frank", method)
        assert (joint.copula.theta, joint.margins[0].params) == (row["theta"], row["params_x"])
        assert any("biased" in warning for warning in joint.warnings)
    assert rows["umm"]["sum_of_squares"] < 0.25  # the paper's cut-off
    assert rows["umm_refined"]["sum_of_squares"] < min(0.00097, rows["umm"]["sum_of_squares"])  # its best


def test_the_draws_follow_their_seed():
    first, again, other = (fit_joint(PAIRS, method="umm", seed=seed).copula for seed in (1, 1, 2))
    assert first == again != other


def test_the_papers_table_has_every_combination_and_a_reason_for_each_gap():
    seen = []
    table = uniform_moments_table(PAIRS, progress=seen.append)
    assert len(table.drop_duplicates(["copula", "margin_x", "margin_y"])) == len(seen) == 6 * 4 * 4
    assert table["sum_of_squares"].dropna().is_monotonic_increasing
    tested = table.dropna(subset="chi2")
    assert_allclose(tested["critical"], stats.chi2.ppf(0.99, tested["df"].to_numpy(int)))
    assert ((tested["verdict"] == "accepted") == (tested["chi2"] < tested["critical"])).all()
    assert (table.drop(tested.index)["note"] != "").all()


def test_a_margin_that_cannot_be_fitted_does_not_stop_the_table():
    table = uniform_moments_table(
        DANUBE["peak_m3s"] - 6000, DANUBE["volume_hm3"], ["gamma", "gpd"], ["frank"]
    )
    refused = table[table["verdict"] == "no fit"]
    assert refused["margin_x"].tolist() == ["gamma", "gamma"]
    assert "positive values" in refused["note"].iloc[0]


def test_chi_square_merges_bins_and_splits_them_where_it_must():
    # Bins of 2, 3 | 5 | 10 | 4 and sixteen empty ones, which join the last full one.
    shares = np.repeat([0.01, 0.06, 0.11, 0.16, 0.21], [2, 3, 5, 10, 4])
    expected = stats.chisquare([5, 5, 14], np.array([2, 1, 17]) * 24 / 20).statistic
    assert_allclose(chi_square(shares, 1), [expected, 1, 6.6349], atol=1e-4)
    assert chi_square(np.linspace(0, 0.2, 85, endpoint=False), 3).df == 1
    assert chi_square(np.linspace(0, 1, 30), 7) is None


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rank_copulas(PAIRS, copulas=[]), "at least one copula"),
        (lambda: rank_copulas(PAIRS).test(5), "from 19"),
        (lambda: uniform_moments_table(PAIRS, method="ifm"), "Unknown search"),
        (lambda: uniform_moments_table(PAIRS, copulas=["fgm"]), "not Archimedean"),
    ],
)
def test_bad_requests_are_refused_by_their_cause(call, message):
    with pytest.raises(HydrostatsError, match=message):
        call()
