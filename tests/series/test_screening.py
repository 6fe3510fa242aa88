import math
from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from hydrostats.series import Sample, annual_minima, drought_events, screen
from hydrostats.series.hypotheses import lag_one, mann_kendall, pettitt
from tests.series.records import flat_brook

IN_TIME = ["Trend", "Change point", "Serial dependence"]


def yearly(values, years=None):
    index = np.arange(1950, 1950 + len(values)) if years is None else years
    return Sample(pd.Series(np.array(values, float), index=index), "low", unit="m3/s", dated=True)


@pytest.mark.parametrize("n", [10, 33, 64, 5000])
def test_mann_kendall_agrees_with_scipy_under_ties(n):
    values = np.random.default_rng(n).integers(0, 8, n).astype(float)
    s, p = mann_kendall(values)
    assert s == sum(np.sign(values[i + 1 :] - values[i]).sum() for i in range(n))
    # SciPy has no continuity correction, so its z is larger by |S|/(|S| − 1).
    z = stats.norm.isf(stats.kendalltau(np.arange(n), values, method="asymptotic").pvalue / 2)
    assert p == pytest.approx(2 * stats.norm.sf(z * (abs(s) - 1) / abs(s)))


def test_sens_slope_is_per_year_across_missing_years_and_for_events():
    years = np.r_[1950:1965, 1990:2005]
    values = 50 - 0.3 * (years - 1950) + np.random.default_rng(0).normal(size=30)
    trend = screen(yearly(values, years)).table.loc["Trend"]
    assert trend.statistic == pytest.approx(stats.theilslopes(values, years).slope)
    assert trend.result == "failed"
    assert "fall over time" in trend.finding
    events = drought_events(flat_brook()).sample("deficit")
    slope = stats.theilslopes(events.values, events.values.index.to_julian_date() / 365.25).slope
    assert screen(events).table.loc["Trend", "statistic"] == pytest.approx(slope)


def test_pettitt_against_its_definition():
    values = np.random.default_rng(3).normal(size=25)
    u = [abs(np.sign(values[:t, None] - values[t:]).sum()) for t in range(1, 25)]
    p = min(2 * math.exp(-6 * max(u) ** 2 / (25**3 + 25**2)), 1)
    assert pettitt(values) == pytest.approx((max(u), p, np.argmax(u) + 1))


def test_lag_one_against_every_shuffle():
    values, adjacent = np.array([0, 0, 1, 3, 3, 7.0]), np.array([True, True, False, True, True])
    z = stats.zscore(stats.rankdata(values))
    shuffled = np.array(list(permutations(z)))
    null = (shuffled[:, :-1] * shuffled[:, 1:])[:, adjacent].mean(axis=1)
    p = 2 * stats.norm.sf(abs(null[0] - null.mean()) / null.std())
    assert lag_one(values, adjacent) == pytest.approx((null[0], p))


def test_each_fault_becomes_a_caution():
    noise = np.random.default_rng(0).lognormal(0, 0.3, 40)
    step = screen(yearly(noise + 5 * (np.arange(40) < 15)))
    assert any("shifts after 1964" in caution for caution in step.cautions)
    waves = screen(yearly(noise + 3 + 2 * np.sin(np.arange(40) / 2)))
    assert any("too narrow" in caution for caution in waves.cautions)
    assert "only 12 years" in screen(yearly(noise[:12])).cautions[0]
    noise[[7, 20]] = 0.01, 35
    outliers = screen(yearly(noise)).table.loc["Outliers"]
    assert (outliers.result, outliers.statistic) == ("failed", 2)
    assert "0.0100 m³/s (1957), 35.0 m³/s (1970)" in outliers.finding


def test_flat_brook_has_no_trend():
    minima = annual_minima(flat_brook())
    trend = screen(minima).table.loc["Trend"]
    assert trend.result == "passed"
    assert trend.p_value == pytest.approx(
        stats.kendalltau(minima.values.index, minima.values).pvalue, abs=0.005
    )


def test_a_sorted_list_without_years_has_no_trend_to_find():
    screening = screen(np.linspace(1, 9, 30))
    assert screening.table.loc[IN_TIME, "result"].tolist() == ["not run"] * 3
    assert screening.cautions == ()


@pytest.mark.parametrize(
    "values", [[1], [1, 2, 3], [2] * 30, [0] * 30, [0] * 32 + [4], [0.3, 0.1 + 0.2] * 15]
)
def test_tiny_and_constant_samples_are_not_tested(values):
    assert screen(yearly(values)).table["result"].iloc[1:].tolist() == ["not run"] * 4


def test_negative_values_and_a_very_large_sample():
    values = np.random.default_rng(0).normal(size=50_000) + np.arange(50_000) * 1e-5
    table = screen(yearly(values)).table
    assert table.loc["Trend", "statistic"] == pytest.approx(1e-5, rel=0.1)
    assert table.loc["Outliers", "result"] == "passed"


@pytest.mark.parametrize("dry_below", [0, 0.6])
def test_false_alarms_are_near_five_percent(dry_below):
    draws = np.random.default_rng(0).weibull(2, (500, 40))
    draws[draws < dry_below] = 0
    failed = np.mean([screen(yearly(draw)).table["result"] == "failed" for draw in draws], axis=0)
    # Three standard errors about 5%. The change-point and outlier tests are cautious by design.
    assert failed.max() < 0.08
    assert min(failed[1], failed[3]) > 0.02
