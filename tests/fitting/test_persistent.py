"""Limits that allow for runs of dry years."""

import numpy as np
import pandas as pd
import pytest
from scipy import special, stats

import hydrostats as hs
from benchmarks.persistence import real_samples
from hydrostats.distributions.registry import FAMILIES
from hydrostats.fitting.halves import KINDS, halves_agree, in_runs, shuffled, split_record
from hydrostats.fitting.limits.lookup import quantiles_at_scores
from hydrostats.series.persistence import Process, in_time_order, inflation
from tests.shared import shared

TRUTH = hs.distribution("logpearson3", loc=1, scale=0.2, skew=-0.3)
ONE_SHAPE = [name for name, family in FAMILIES.items() if len(family.shapes) < 2]


def records(process, n, count, seed=0):
    return TRUTH.ppf(special.ndtr(process.draw(np.arange(n), count, np.random.default_rng(seed))))


RUNS = records(Process(decay=0.8), 40, 1)[0]


def both(values, family="logpearson3", method="mom", periods=(10,), **options):
    model = hs.fit(values, family, method, tail="low")
    return [model.design_table(periods, interval=kind, **options) for kind in ("calibrated", "persistent")]


def width(table):
    return np.log(table.upper / table.lower).iloc[0]


def kinds(table):
    return {finding.kind: finding for finding in table.attrs["findings"]}


@pytest.mark.parametrize(
    ("process", "least", "most"),
    [(Process(), 0.88, 1), (Process(decay=0.6), 0.87, 1), (Process(hurst=0.75), 0.84, 1)],
)
def test_limits_hold_the_truth_with_or_without_memory(process, least, most):
    """The targets, give or take the standard error of 150 records. Calibrated limits hold 60 to 70%."""
    models = (hs.fit(x, "logpearson3", "mom", tail="low") for x in records(process, 40, 150))
    rows = pd.concat([model.design_table([10], interval="persistent", replicates=400) for model in models])
    assert least <= ((rows.lower <= TRUTH.ppf(0.1)) & (TRUTH.ppf(0.1) <= rows.upper)).mean() <= most


def test_runs_widen_the_limits_and_shuffling_narrows_them():
    calibrated, persistent = both(RUNS)
    assert persistent.attrs["interval"] == "persistent"
    assert persistent.value.equals(calibrated.value)
    assert width(persistent) > 1.8 * width(calibrated)
    assert persistent.attrs["effective_years"] < 15
    assert persistent.attrs["lag_one"] == pytest.approx(stats.spearmanr(RUNS[1:], RUNS[:-1])[0], abs=0.05)
    rng = np.random.default_rng(0)
    assert np.median([width(both(rng.permutation(RUNS))[1]) for _ in range(9)]) < 0.8 * width(persistent)


@pytest.mark.parametrize("family", ONE_SHAPE)
def test_every_family_with_calibrated_limits_has_wider_persistent_ones(family):
    method = "lmom" if FAMILIES[family].matches_moments else "mle"
    calibrated, persistent = both(RUNS, family, method, (2, 10), replicates=19)
    assert persistent.attrs["interval"] == "persistent"
    assert (persistent.lower <= calibrated.lower).all()
    assert (persistent.upper >= calibrated.upper).all()
    assert (persistent.upper - persistent.lower)[2] > (calibrated.upper - calibrated.lower)[2]


@pytest.mark.parametrize("family", ONE_SHAPE)
def test_the_table_of_quantiles_agrees_with_the_formula(family):
    model = hs.fit(RUNS, family, "lmom" if FAMILIES[family].matches_moments else "mle")
    scores = np.linspace(-3.33, 3.33, 8)
    found = quantiles_at_scores(model.definition, model.distribution.theta[None], scores[None])[0]
    assert found == pytest.approx(model.ppf(special.ndtr(scores)), abs=0.01 * RUNS.std())


@pytest.mark.parametrize("power", [1, -1])
def test_limits_fall_as_the_return_period_grows(power):
    """Whichever end of the curve flattens towards a bound."""
    skewed = hs.distribution("logpearson3", loc=0, scale=0.2, skew=1.5).ppf(stats.rankdata(RUNS) / 41)
    table = both(skewed**power, periods=np.geomspace(1.01, 500, 30), replicates=1000)[1]
    assert (table.diff().dropna() <= 0).all(axis=None)


def test_the_unit_does_not_matter():
    assert both(35.3 * RUNS)[1].to_numpy() == pytest.approx(35.3 * both(RUNS)[1].to_numpy())


def test_years_far_apart_are_not_neighbours():
    near, far = (both(pd.Series(RUNS, 1500 + step * np.arange(40)))[1] for step in (1, 25))
    assert near.equals(both(RUNS)[1])
    assert far.attrs["effective_years"] > near.attrs["effective_years"]
    assert np.isnan(far.attrs["lag_one"])


def test_the_variance_of_a_mean_uses_the_real_lags():
    """Years 0, 1 and 4 are 1, 3 and 4 apart."""
    found = inflation((Process(decay=0.5),), np.ones(3), np.array([0, 1, 4]))
    assert found == pytest.approx([1 + 2 * (0.5 + 0.5**3 + 0.5**4) / 3])


def test_annual_peaks_by_date_keep_their_gaps():
    dates = pd.to_datetime(["1990-03-01", "1991-02-01", "1991-11-20", "1993-04-01", "1999-05-01"])
    sample = hs.Sample(pd.Series(RUNS[:5], dates), "high", dated=True)
    assert in_time_order(sample)[1].tolist() == [0, 1, 2, 3, 9]


@pytest.mark.parametrize("step", [1, -1])
def test_sorted_values_have_lost_their_order(step):
    calibrated, persistent = both(np.sort(RUNS)[::step])
    assert persistent.equals(calibrated)
    assert persistent.attrs["interval"] == "calibrated"
    assert "order_unknown" in kinds(persistent)
    assert "lag_one" not in persistent.attrs


def test_a_steady_rise_by_year_is_an_order():
    assert both(pd.Series(np.sort(RUNS), range(1970, 2010)))[1].attrs["interval"] == "persistent"


def test_two_shapes_fall_back_and_say_so():
    calibrated, persistent = both(RUNS, "gengamma", "lmom", replicates=19)
    assert persistent.equals(calibrated)
    assert persistent.attrs["interval"] == "bias-corrected"
    finding = kinds(persistent)["other_limits"]
    assert finding.weight == "changes_answer"
    assert both(RUNS, **finding.remedies[0].settings)[1].attrs["interval"] == "persistent"


def test_dry_years_in_one_run_say_less_about_their_share():
    """Nine dry years in forty put the 10-year flow at 0 for certain, unless they were one drought."""
    calibrated, persistent = both(np.where(np.quantile(RUNS, 0.22) > RUNS, 0, RUNS))
    assert calibrated.upper[10] == 0
    assert persistent.lower[10] == 0 < persistent.upper[10]


def test_a_river_that_is_nearly_always_dry():
    calibrated, persistent = both(np.r_[np.zeros(20), 1, 3, 2, 4, np.zeros(6)], periods=(1.5,))
    assert calibrated.upper.iloc[0] == 0 < persistent.upper.iloc[0]
    assert not both(pd.Series(0.0, range(1990, 2010)))[1].to_numpy().any()


@pytest.mark.parametrize("hurst", [0.6, 0.75])
def test_a_long_record_outweighs_the_prior(hurst):
    """The mean of n values of fractional noise is worth n^(2 − 2H) independent ones."""
    table = both(records(Process(hurst=hurst), 2000, 1)[0], replicates=99)[1]
    assert 1 - np.log(table.attrs["effective_years"]) / np.log(2000) / 2 == pytest.approx(hurst, abs=0.04)


def test_one_more_year_moves_the_allowance_little():
    for record in records(Process(hurst=0.7), 45, 6):
        ratios = [width(pair[1]) / width(pair[0]) for pair in (both(record[:n]) for n in range(30, 46))]
        assert np.exp(np.abs(np.diff(np.log(ratios))).max()) < 1.3


def flood_limits(values, interval="persistent"):
    return hs.fit(values, "logpearson3", "mom", tail="high").design_table([100], interval=interval)


def test_the_prior_for_the_skew_tames_a_short_records_upper_limit_and_leaves_its_value():
    skewed = hs.distribution("logpearson3", loc=2, scale=0.25, skew=1).ppf((np.arange(15) + 0.5) / 15)
    floods = np.random.default_rng(0).permutation(skewed)
    plain, usual = flood_limits(floods, "calibrated"), flood_limits(floods)
    assert usual.value.equals(plain.value) and "prior for the skew" in usual.attrs["method"]
    assert usual.upper[100] < 10 * floods.max() < plain.upper[100]


def test_flood_limits_hold_the_truth_where_skews_follow_the_prior():
    rng, held = np.random.default_rng(1), []
    for seed, skew in enumerate(rng.normal(0, np.sqrt(0.302), 300)):
        truth = hs.distribution("logpearson3", loc=2, scale=0.25, skew=skew)
        row = flood_limits(truth.sample(20, seed)).iloc[0]
        held.append(row.lower <= truth.ppf(0.99) <= row.upper)
    assert 0.87 < np.mean(held) < 0.96


def test_a_skew_beyond_the_prior_keeps_its_value_within_its_limits_and_says_so():
    logs = np.r_[-3, -2.5, stats.norm.ppf((np.arange(58) + 0.5) / 58, 0, 0.15)]
    result = hs.analyze(
        pd.Series(10 ** np.random.default_rng(0).permutation(logs), range(1950, 2010)), tail="high"
    )
    assert result.limits[0] == result.value < result.limits[1]
    assert "unusual_skew" in {finding.kind for finding in result.findings}


def test_the_sampling_experiment_shows_what_runs_do_to_limits():
    options = {"records": 60, "lag_one": 0.7, "replicates": 400}
    calibrated, persistent = (
        hs.sampling_experiment(TRUTH, 40, ["mom"], interval=kind, **options).covered.mean()
        for kind in ("calibrated", "persistent")
    )
    assert calibrated < 0.75 < 0.87 < persistent
    with pytest.raises(hs.HydrostatsError, match="lag-one correlation"):
        hs.sampling_experiment(TRUTH, 40, lag_one=1)


def test_the_sampling_experiment_draws_independent_years():
    rows = [
        hs.sampling_experiment(TRUTH, 40, ["mom"], records=30, interval=kind, replicates=400)
        for kind in ("calibrated", "persistent")
    ]
    ratios = (rows[1].upper - rows[1].lower) / (rows[0].upper - rows[0].lower)
    assert rows[0].value.equals(rows[1].value)
    assert 1 <= ratios.min() < ratios.median() < 2


def test_the_halves_of_real_rivers_agree():
    """Rivers of one length share their simulations. Calibrated limits let about 65% agree."""
    shared("rivers/annual.csv")
    rivers = [river for river in real_samples("min7", "low") if len(river.values) == 54][::2]
    tables = [split_record(river, "logpearson3", "mom", 10) for river in rivers]
    calibrated, persistent = (np.mean([halves_agree(table, kind) for table in tables]) for kind in KINDS)
    assert calibrated < 0.8 <= persistent


def test_a_new_order_keeps_the_values_and_the_years():
    sample = hs.as_sample(pd.Series(TRUTH.sample(60), range(1950, 2010)), "low")
    runs = in_runs(sample)
    for other in (runs, shuffled(sample, 1)):
        assert other.values.index.equals(sample.values.index)
        assert sorted(other.values) == sorted(sample.values)
    assert runs.values.autocorr() > 0.5 > shuffled(runs, 1).values.autocorr()
