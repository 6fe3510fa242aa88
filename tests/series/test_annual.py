import pickle
from collections import defaultdict

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from hydrostats.errors import HydrostatsError
from hydrostats.series import WINDOWS, NoCompleteYearError, annual_maxima, annual_minima
from hydrostats.stations.record import Record
from tests.series.records import flat_brook, steady
from tests.shared import shared


@pytest.mark.parametrize(
    ("window", "expected"),
    [
        ("within", [6.1429, 4.8571]),
        ("trailing", [6.1429, 1]),
        ("centered", [2.2857, 1]),
        ("leading", [1, 4.8571]),
    ],
)
def test_a_dry_week_across_the_year_boundary(window, expected):
    flow = steady("2000-04-01", "2002-03-31")
    flow["2001-03-29":"2001-04-04"] = 1
    sample = annual_minima(flow, window=window)
    assert sample.values.to_dict() == pytest.approx({2001: expected[0], 2002: expected[1]}, abs=1e-4)
    assert sample.excluded == {}


@pytest.mark.parametrize(("day", "year_start", "name"), [("2019-10-01", 10, 2020), ("1999-06-01", 1, 1999)])
def test_years_are_named_for_their_end(day, year_start, name):
    flow = steady("1997-01-01", "2022-12-31")
    flow[day] = 99
    sample = annual_maxima(flow, year_start=year_start)
    assert sample.values.idxmax() == name
    assert sample.dates[name] == pd.Timestamp(day)


def test_flat_brook_under_the_usgs_rule():
    sample = annual_minima(flat_brook())
    assert list(sample.values.index) == list(range(1946, 2026))
    assert sample.excluded == {
        1945: "the record starts on 1 January 1945: 275 days missing",
        2026: "the record ends on 5 May 2025: 330 days missing",
    }
    assert (sample.label, sample.days, sample.unit, sample.tail) == ("7-day minimum flow", 7, "m3/s", "low")
    logs = np.log10(sample.values)
    quantiles = stats.pearson3.ppf([0.5, 0.1], stats.skew(logs, bias=False), logs.mean(), logs.std())
    assert 10**quantiles == pytest.approx([0.37974, 0.21030], abs=2e-5)


def test_an_intermittent_river():
    table = pd.read_csv(shared("stations/camels-us-09512280.txt"), sep=r"\s+", header=None)
    dates = pd.to_datetime({"year": table[1], "month": table[2], "day": table[3]})
    minima = annual_minima(table[4].where(table[4] >= 0).set_axis(dates)).values
    assert (len(minima), (minima == 0).sum()) == (33, 32)


def naive_minima(flow, days, first, last, window, allowance):
    """Label every day with its year, and look at every window in turn."""
    calendar = pd.date_range("1998-01-01", "2006-12-31")
    values = flow.reindex(calendar).tolist()
    names, missing, means = [], defaultdict(int), defaultdict(list)
    for day, value in zip(calendar, values, strict=True):
        inside = first <= day.month <= last if first <= last else not last < day.month < first
        names.append(day.year + (day.month > last) if inside else None)
        missing[names[-1]] += np.isnan(value)
    owners = {"within": range(days), "trailing": [days - 1], "centered": [(days - 1) // 2], "leading": [0]}
    for begin in range(len(values) - days):
        mean = sum(values[begin : begin + days]) / days
        owner, *others = {names[begin + offset] for offset in owners[window]}
        if owner and not others and not np.isnan(mean) and missing[owner] <= allowance:
            means[owner].append((mean, calendar[begin]))
    return {name: min(found) for name, found in means.items()}


@pytest.mark.parametrize("seed", range(24))
def test_against_a_naive_search(seed):
    rng = np.random.default_rng(seed)
    flow = steady("2000-02-11", "2004-11-20", 0.0)
    flow += rng.integers(0, 50, len(flow))
    flow = flow.drop(flow.index[rng.integers(0, 700, 3)])
    first, last = (int(month) for month in rng.integers(1, 13, 2))
    days, allowance = int(rng.choice([1, 2, 7, 10, 28])), int(rng.choice([0, 1, 100]))
    window, seasonal = WINDOWS[seed % 4], seed % 3 == 0
    options = (days, first, window, allowance, (first, last) if seasonal else None)
    expected = naive_minima(flow, days, first, last if seasonal else (first - 1 or 12), window, allowance)
    sample = annual_minima(flow, *options)
    assert sample.values.to_dict() == {year: mean for year, (mean, _) in expected.items()}
    assert sample.dates.to_dict() == {year: day for year, (_, day) in expected.items()}
    assert annual_maxima(-flow, *options).values.equals(-sample.values)


def test_zeros_are_exact_and_equal_windows_are_equal():
    flow = steady("2000-04-01", "2005-03-31", 0.0)
    flow += np.random.default_rng(0).uniform(1e3, 1e6, len(flow))
    week = [0.1, 0.7, 0.2, 1.3, 0.3, 0.9, 1.1]
    for year, values in enumerate([0, week, sorted(week), week[::-1], 0.47], 2000):
        flow[f"{year}-08-01" : f"{year}-08-07"] = values
    minima = annual_minima(flow).values
    assert (minima[2001], minima[2005]) == (0, 0.47)
    assert minima[2002] == minima[2003] == minima[2004]


def test_each_dropped_year_has_its_reason():
    flow = steady("2000-04-01", "2005-03-31")
    flow["2001-07-04"] = np.nan
    flow["2003-04-01":"2004-03-31"] = np.nan
    assert annual_minima(flow).excluded == {2002: "1 day missing", 2004: "no values"}
    lenient = annual_minima(flow, max_missing_days=1)
    assert lenient.excluded == {2004: "no values"}
    assert "1 year with missing days kept" in lenient.notes[0]
    flow["2000-04-02":"2001-03-30":5] = np.nan
    assert annual_minima(flow, max_missing_days=366).excluded[2001] == "no 7 days in a row with values"


@pytest.mark.parametrize(
    ("months", "season", "words", "years"),
    [(range(5, 11), (5, 10), "May to October", 6), ([11, 12, 1, 2], (11, 2), "November to February", 5)],
)
def test_a_seasonal_gauge_is_offered_its_season(months, season, words, years):
    flow = steady("2000-01-01", "2005-12-31")
    flow = flow[flow.index.month.isin(months)]
    with pytest.raises(NoCompleteYearError, match=f"no complete year.*{words}.*{years} years") as caught:
        annual_minima(flow)
    assert pickle.loads(pickle.dumps(caught.value)).season == season
    assert len(annual_minima(flow, season=season).values) == years


def test_a_mostly_seasonal_gauge_gets_a_note():
    flow = steady("2000-01-01", "2009-12-31")
    flow = flow[flow.index.month.isin(range(5, 11)) | (flow.index.year < 2002)]
    assert "May to October: that season would give 10 years" in annual_minima(flow).notes[0]


def test_no_season_is_offered_for_a_short_or_patchy_record():
    patchy = steady("2000-04-01", "2005-03-31")
    patchy[(patchy.index.month == 6) & (patchy.index.day == 9)] = np.nan
    for flow, cause in [(steady("2000-05-01", "2000-08-08"), "spans 100 days"), (patchy, "lacks 1 day")]:
        with pytest.raises(NoCompleteYearError, match=f"no complete year.*{cause}") as caught:
            annual_minima(flow)
        assert caught.value.season is None


def test_a_monthly_record_gives_its_lowest_and_highest_month():
    flow = steady("2000-04-01", "2003-03-01", freq="MS")
    flow["2000-09-01"], flow["2001-02-01"], flow["2001-06-01"] = 2, 30, np.nan
    for record in (Record(flow, "monthly"), flow, flow.to_period("M")):
        sample = annual_minima(record)
        assert sample.values.to_dict() == {2001: 2, 2003: 10}
        assert (sample.label, sample.days) == ("lowest monthly flow", None)
        assert sample.dates[2001] == pd.Timestamp("2000-09-01")
        assert sample.excluded == {2002: "30 days missing"}
        assert annual_maxima(record, year_start=4).values[2001] == 30


@pytest.mark.parametrize(("step", "index"), [("annual", [1990, 1991, 1992]), ("undated", [0, 1, 2])])
def test_annual_and_undated_values_are_used_as_they_are(step, index):
    sample = annual_minima(Record(pd.Series([3, np.nan, 1], index=index), step, "L/s"))
    assert sample.values.tolist() == [3, 1]
    assert (sample.days, sample.dated, sample.unit) == (None, step == "annual", "L/s")
    assert "day" not in sample.label


def test_shuffled_subdaily_values_are_averaged_by_local_day():
    flow = steady("2000-04-01", "2001-03-31 18:00", freq="6h")
    flow["2000-08-01 00:00"] = 2
    sample = annual_minima(flow.tz_localize("Asia/Bangkok").sample(frac=1, random_state=0), days=1)
    assert (sample.values[2001], sample.dates[2001]) == (8, pd.Timestamp("2000-08-01"))
    assert "averaged" in sample.notes[0]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"days": 0}, "number of days"),
        ({"days": 7.5}, "whole number"),
        ({"year_start": 13}, "year starts"),
        ({"window": "middle"}, "centered"),
        ({"max_missing_days": -1}, "missing days"),
        ({"season": 5}, "first and last month"),
        ({"season": (0, 4)}, "month of the season"),
        ({"season": (6, 6), "days": 60}, "fewer days"),
    ],
)
def test_bad_options_are_named(options, cause):
    with pytest.raises(HydrostatsError, match=cause):
        annual_minima(steady("2000-04-01", "2002-03-31"), **options)


@pytest.mark.parametrize(
    ("record", "cause"),
    [
        ([1, 2, 3], "as_sample"),
        (steady("2000-01-01", "2000-01-05", np.nan), "no values"),
        (steady("2000-01-01", "2000-01-05", np.inf), "infinite"),
        (pd.Series([1, 2], index=pd.to_datetime(["2000-01-01", None])), "no date"),
        (Record(pd.Series([1.0, 2.0]), "daily"), "indexed by date"),
    ],
)
def test_bad_records_are_named(record, cause):
    with pytest.raises(HydrostatsError, match=cause):
        annual_minima(record)
