"""When a record departs from the USGS rule, on rivers made up so that the answer is known."""

import numpy as np
import pandas as pd
import pytest

import hydrostats as hs
from hydrostats.series.daily import as_daily
from hydrostats.series.gaps import UNLIKELY, hiding_probabilities
from hydrostats.series.low_end import floor_of, low_outliers
from hydrostats.series.rules import year_rule
from hydrostats.series.selection import select_years
from hydrostats.text import year_ranges
from tests.shared import shared

RIVER = hs.synthetic_record(5, 40).values  # driest in late summer


def rule(flows, tail="low", year_start=None, max_missing_days=None):
    days = 7 if tail == "low" else 1
    return year_rule(hs.Record(flows, "daily"), tail, days, year_start, "within", max_missing_days, None)


def blanked(flows, first, days):
    flows = flows.copy()
    flows[first : pd.Timestamp(first) + pd.Timedelta(days=days - 1)] = np.nan
    return flows


def test_a_river_that_suits_the_rule_keeps_it():
    low, high = rule(RIVER), rule(RIVER, "high")
    assert (low.start, low.keep, high.start, high.keep) == (4, (), 10, ())


def test_the_year_moves_with_the_seasons_unless_it_is_named():
    southern = RIVER.shift(190, freq="D")
    moved = rule(southern)
    assert moved.cut and moved.start in (8, 9, 10, 11)
    assert rule(southern, year_start=4).start == 4


def test_one_flood_in_two_years_moves_the_start():
    flows = RIVER.copy()
    flows["2000-09-29":"2000-10-02"] = RIVER.max() * np.array([1, 3, 2.5, 1])
    found = rule(flows, "high")
    assert found.split == (2000,)
    assert (hs.annual_maxima(flows, year_start=found.start).values > 2 * RIVER.max()).sum() == 1


def test_a_gap_is_judged_by_its_season_and_its_edges():
    def chance(flows, tail, days, months, year):
        return hiding_probabilities(as_daily(flows, ""), tail, days, months)[year]

    dates = hs.annual_minima(RIVER).dates
    year = hs.annual_minima(RIVER).values.idxmin()
    assert chance(blanked(RIVER, f"{year}-02-01", 40), "low", 7, (4, 3), year) < UNLIKELY
    assert chance(blanked(RIVER, dates[year] - pd.Timedelta(days=70), 140), "low", 7, (4, 3), year) > UNLIKELY
    assert chance(blanked(RIVER, "2000-08-10", 2), "high", 1, (10, 9), 2000) < 0.01


def test_scattered_missing_days_do_not_cost_the_record():
    scattered = RIVER.mask(np.random.default_rng(0).random(len(RIVER)) < 0.05)
    kept, whole = hs.analyze(scattered).sample.values, hs.annual_minima(RIVER).values
    assert len(kept) >= 0.75 * len(whole)
    assert (kept / whole[kept.index]).between(1 - 1e-9, 1.15).all()


def test_gaps_are_kept_for_every_year_alike_and_only_with_cause():
    peaks = hs.annual_maxima(RIVER).values
    worst, usual = peaks.idxmax(), peaks.sort_values().index[len(peaks) // 2]
    one = blanked(RIVER, f"{usual}-08-20", 1)
    both = blanked(one, f"{worst}-08-20", 1)
    assert rule(one, "high").keep == ()
    assert {worst, usual} <= set(rule(both, "high").keep)
    assert rule(both, "high", max_missing_days=0).keep == ()


def test_events_get_the_rate_of_the_chosen_years():
    dates = pd.to_datetime(
        [
            f"{year}-{month:02d}-01"
            for year in range(1980, 2020)
            for month in (3, 6, 9)[: 1 + 2 * (year >= 2000)]
        ]
    )
    sample = hs.Sample(pd.Series(1.0 + np.arange(80), dates), "high", rate=2, dated=True)
    assert select_years(sample, (2000, 2019), ()).rate == pytest.approx(3)
    assert select_years(sample, None, [2005]).rate == pytest.approx(77 / 39)


def test_the_grubbs_beck_limit_is_that_of_the_table():
    # Grubbs's one-sided 10% point for 30 values is 2.563.
    rest = hs.distribution("normal", loc=0, scale=1).ppf((np.arange(29) + 0.5) / 29)
    for lowest in np.arange(-3.3, -2.7, 0.02):
        logs = np.r_[lowest, rest]
        score = (logs.mean() - lowest) / logs.std(ddof=1)
        if abs(score - 2.563) > 0.003:
            assert low_outliers(np.exp(logs)).tolist() == [0] * int(score > 2.563)


def test_rounding_alone_seldom_makes_a_floor():
    rng = np.random.default_rng(0)
    samples = [np.round(rng.lognormal(2, 0.4, 50) / step) * step for step in (0.1, 1, 2) for _ in range(100)]
    assert np.mean([floor_of(x) is not None for x in samples]) < 0.02
    assert floor_of(np.maximum(samples[0], np.sort(samples[0])[9]))[1] >= 10


def test_few_real_rivers_have_a_floor():
    rivers = pd.read_csv(shared("rivers/annual.csv"))
    found = (
        rivers.dropna(subset="min7")
        .groupby(rivers.columns[0])
        .min7.apply(lambda x: bool(floor_of(x.to_numpy())))
    )
    assert found.mean() < 0.05


def test_years_are_written_as_ranges():
    assert year_ranges([1960, 1950, 1951, 1952, 1953, 1962, 1963]) == "1950–1953, 1960, 1962–1963"
