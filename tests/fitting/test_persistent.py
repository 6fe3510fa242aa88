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
    [(Process(), 0.88, 0.96), (Process(decay=0.6), 0.87, 1), (Process(hurst=0.75), 0.84, 1)],
)
def test_limits_hold_the_truth_with_or_without_memory(process, least, most):
    """The targets, give or take the standard error of 150 records. Calibrated limits hold 60 to 70%."""
    models = (hs.fit(x, "logpearson3", "mom", tail="low") for x in records(process, 40, 150))
    rows = pd.concat([model.design_table([10], interval="persistent", replicates=400) for model in models])
    assert least <= ((rows.lower <= TRUTH.ppf(0.1)) & (TRUTH.ppf(0.1) <= rows.upper)).mean() <= most


def test_runs_widen_the_limits_and_shuffling_undoes_it():
    calibrated, persistent = both(RUNS)
    assert persistent.attrs["interval"] == "persistent"
    assert persistent.value.equals(calibrated.value)
    assert width(persistent) > 1.8 * width(calibrated)
    assert persistent.attrs["effective_years"] < 15
    assert persistent.attrs["lag_one"] == pytest.approx(stats.spearmanr(RUNS[1:], RUNS[:-1])[0], abs=0.05)
    rng = np.random.default_rng(0)
    assert np.median([width(both(rng.permutation(RUNS))[1]) for _ in range(9)]) < 1.1 * width(calibrated)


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


def test_a_long_record_tells_short_memory_from_long():
    """The mean of AR(1) has (1 + ρ)/(1 − ρ) times the variance of an independent one."""
    table = both(records(Process(decay=0.6), 1000, 1)[0], replicates=99)[1]
    assert table.attrs["effective_years"] == pytest.approx(1000 / 4, rel=0.05)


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
    assert 1 <= ratios.median() < 1.25 < ratios.max()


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
