import numpy as np
import pandas as pd
import pytest
from scipy import stats

import hydrostats as hs
from tests.series.records import days, flat_brook, steady


def test_the_harmonic_mean_is_scipys_where_the_river_always_flows():
    flows = flat_brook().values
    assert hs.harmonic_mean(flat_brook()) == pytest.approx(stats.hmean(flows.dropna()))


def test_dry_days_lower_the_harmonic_mean_and_missing_ones_do_not():
    assert hs.harmonic_mean(days([2, np.nan, 0, 6, 0])) == pytest.approx(3 * 2 / 4)
    assert hs.harmonic_mean([0, 0]) == 0


def excursions(means, trial, m):
    """The count, by marking days, with none of the shortcuts."""
    periods = []
    for day in np.flatnonzero(means < trial):
        window = set(range(day, day + m))
        if periods and day - 1 <= max(periods[-1]) and len(periods[-1]) < 121:
            periods[-1] |= window
        else:
            periods.append(window)
    clusters = {}
    for period in periods:
        opened = max(clusters, default=-999)
        key = min(period) if max(period) > opened + 120 else opened
        clusters[key] = clusters.get(key, 0) + len(period)
    return sum(min(spanned, 5 * m) for spanned in clusters.values()) / m


@pytest.mark.parametrize("m", [1, 4, 30])
@pytest.mark.parametrize("seed", range(3))
def test_the_biological_flow_is_that_of_a_search_through_every_mean(m, seed):
    flow = hs.synthetic_record(seed, 10).values.round(2) + 0.01
    flow.iloc[500:520] = np.nan
    means = (1 / (1 / flow).rolling(m).mean()).shift(1 - m).round(9).to_numpy()
    levels = np.unique(means)
    allowed = flow.count() / 365
    first = next(i for i, trial in enumerate(levels) if excursions(means, trial, m) > allowed)
    assert hs.biological_flow(flow, m, 1) == pytest.approx(levels[first - 1])


def test_the_first_excess_counts_though_the_count_later_falls():
    # Nine are allowed. With the flows of 3, days 200 to 314 and 330 to 334 are two full clusters: ten.
    # With the flow of 4, day 100 takes day 200 into a cluster of two, and the two runs merge: seven.
    flow = np.full(9 * 1095, 100.0)
    flow[200], flow[310:315], flow[330:335], flow[100] = 1, 2, 3, 4
    assert [excursions(flow, trial, 1) for trial in (3, 4, 5)] == [5, 10, 7]
    assert hs.biological_flow(days(flow), 1, 3) == 3


def test_a_river_that_is_often_dry_has_a_biological_flow_of_zero():
    flow = steady("2000", "2009-12-31")
    flow[(flow.index.month == 8) & (flow.index.day == 1)] = 0
    assert hs.biological_flow(flow) == 0
    assert hs.biological_flow(steady("2000", "2009-12-31", 0.3), 30) == 0.3


@pytest.mark.parametrize(
    ("first", "last", "last_day"),
    [((11, 15), (3, 10), "2004-03-10"), ((2, 1), (2, 29), "2004-02-29"), ((1, 5), (2, 28), "2004-02-28")],
)
def test_a_season_ends_on_its_last_day(first, last, last_day):
    falling = days(2000 - np.arange(1500), first="2002-01-01").values
    sample = hs.seasonal_minima(falling, first, last)
    assert sample.values[2004] == falling[last_day] + 3
    assert sample.dates[2004] == pd.Timestamp(last_day) - pd.Timedelta(days=6)


def test_a_season_starts_on_its_first_day_and_february_ends_with_its_month():
    rising = days(np.arange(800), first="2001-01-01").values
    assert hs.seasonal_minima(rising, (6, 15), (7, 4)).values[2001] == rising["2001-06-18"]
    assert hs.seasonal_minima(-rising, (2, 1), (2, 29)).values[2001] == -rising["2001-02-25"]


def test_incomplete_seasons_are_left_out():
    flow = steady("2000-07-01", "2003-12-31")
    flow["2002-08-01"] = np.nan
    assert hs.seasonal_minima(flow, (6, 1), (9, 30)).excluded == {
        2000: "30 days missing",
        2002: "1 day missing",
    }
    assert list(hs.seasonal_minima(flow, (6, 1), (9, 30), max_missing_days=1).excluded) == [2000]


def test_a_season_of_whole_months_agrees_with_annual_minima():
    by_days = hs.seasonal_minima(flat_brook(), (11, 1), (3, 31))
    pd.testing.assert_series_equal(by_days.values, hs.annual_minima(flat_brook(), season=(11, 3)).values)
