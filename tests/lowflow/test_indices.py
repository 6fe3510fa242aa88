import math
from itertools import pairwise

import numpy as np
import pytest
from scipy import stats

from hydrostats.errors import HydrostatsError
from hydrostats.lowflow import base_flow, flow_duration, mean_annual_minimum
from hydrostats.series import (
    annual_maxima,
    annual_minima,
    as_sample,
    extreme_timing,
    summarize,
)
from tests.series.records import days, flat_brook, steady


def test_flow_duration_by_hand():
    curve = flow_duration(days([40, 0, np.nan, 20, 10, 30]))
    assert (curve.q95, curve.q90, curve.q50, curve.q(0), curve.q(100)) == pytest.approx((2, 4, 20, 40, 0))
    assert "1 missing day" in " ".join(curve.notes)
    assert "0 on 1 of 5 days" in " ".join(curve.notes)
    with pytest.raises(HydrostatsError, match="0 to 100"):
        curve.q(101)


def test_flow_duration_agrees_with_numpy():
    curve = flow_duration(flat_brook()).curve
    assert curve.to_numpy() == pytest.approx(np.percentile(flat_brook().values, 100 - curve.index))
    assert curve.index.is_monotonic_increasing


def test_mean_annual_minimum():
    flow = steady("2000-01-01", "2001-12-31")
    flow["2000-08-01"], flow["2001-08-01"] = 2, 6
    assert mean_annual_minimum(flow, 2, year_start=1) == 7
    with pytest.raises(HydrostatsError, match="needs daily"):
        mean_annual_minimum(flow.resample("MS").mean())


def test_base_flow_by_hand():
    # Block minima 9, 4, 5, 8, 6, 9: the turning points are 4 on day 7 and 6 on day 22.
    flow = np.full(30, 10.0)
    flow[2::5] = 9, 4, 5, 8, 6, 9
    flow[14] = 4.5
    line = 4 + np.arange(16) * 2 / 15
    line[7] = 4.5
    base = base_flow(days(flow))
    np.testing.assert_allclose(base.values, [*[np.nan] * 7, *line, *[np.nan] * 7])
    assert base.bfi == pytest.approx(line.sum() / 137.5)


def test_base_flow_agrees_with_a_naive_separation_and_skips_gaps():
    flow = flat_brook().values.to_numpy()[:3000].copy()
    flow[400:406] = flow[1203:1213] = flow[2000:2100] = np.nan
    blocks = [flow[start : start + 5] for start in range(0, 3000, 5)]
    points = [
        5 * i + int(np.argmin(blocks[i]))
        for i in range(1, len(blocks) - 1)
        if all(0.9 * np.min(blocks[i]) <= np.min(blocks[j]) for j in (i - 1, i + 1))
    ]
    expected = np.full(3000, np.nan)
    for a, b in pairwise(points):
        if not np.isnan(flow[a:b]).any():
            expected[a : b + 1] = np.minimum(np.linspace(flow[a], flow[b], b - a + 1), flow[a : b + 1])
    base = base_flow(days(flow))
    np.testing.assert_allclose(base.values, expected)
    assert base.bfi == pytest.approx(np.nansum(expected) / flow[~np.isnan(expected)].sum())
    assert base.values.iloc[[399, 406]].isna().all()


@pytest.mark.parametrize(
    ("flow", "cause"),
    [([1, 2], "turning points"), ([1] * 15, "turning points"), ([0] * 99, "dry"), ([-1] * 99, "negative")],
)
def test_base_flow_refusals(flow, cause):
    with pytest.raises(HydrostatsError, match=cause):
        base_flow(days(flow))


def test_a_boundary_in_the_dry_season_gets_a_hint():
    flow = steady("2000-01-01", "2010-12-31")
    for year in range(2000, 2011):
        flow[f"{year}-03-20" : f"{year}-04-12"] = 1
    timing = extreme_timing(annual_minima(flow))
    assert timing.counts[4] == timing.counts.sum() == 10
    assert timing.better_start in (10, 11)
    assert "10 of 10 minima fall in March or April" in timing.hint
    assert extreme_timing(annual_minima(flow, year_start=timing.better_start)).hint == ""
    assert extreme_timing(annual_minima(flow, season=(4, 6))).better_start is None


def test_flat_brook_is_dry_in_late_summer():
    assert extreme_timing(annual_minima(flat_brook())).better_start is None
    assert extreme_timing(annual_maxima(flat_brook())).better_start is None
    assert extreme_timing(annual_minima(flat_brook(), year_start=10)).better_start in (2, 3, 4, 5)
    with pytest.raises(HydrostatsError, match="date of each extreme"):
        extreme_timing(as_sample([1, 2], "low"))


def test_summary_agrees_with_scipy():
    values = np.array([0, 0, 1.5, 2, 3.5, 4, 9, 21])
    summary = summarize(values)
    assert (summary.n, summary.zeros, summary.minimum, summary.median, summary.maximum) == (8, 2, 0, 2.75, 21)
    assert (summary.mean, summary.deviation, summary.variance, summary.cv) == pytest.approx(
        (values.mean(), stats.tstd(values), stats.tvar(values), stats.variation(values, ddof=1))
    )
    assert summary.skew == pytest.approx(stats.skew(values, bias=False))
    assert summary.kurtosis == pytest.approx(stats.kurtosis(values, bias=False))


def test_undefined_statistics_are_nan():
    assert math.isnan(summarize([5]).deviation)
    assert math.isnan(summarize([0, 0, 0]).cv)
    assert math.isnan(summarize([1, 2, 4]).kurtosis)
    assert summarize([0.1] * 7).deviation == 0
    assert math.isnan(summarize([0.1] * 7).skew)
