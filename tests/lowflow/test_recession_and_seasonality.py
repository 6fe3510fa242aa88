from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import hydrostats as hs
from hydrostats.lowflow.regime import two_low_seasons
from tests.series.records import days, flat_brook, steady


def saw(*constants):
    """Floods of 100 that each recede for 60 days."""
    return days(np.concatenate([100 * np.exp(-np.arange(60) / c) for c in constants]))


def test_an_exponential_recession_gives_its_constant():
    found = hs.recession(saw(*[12] * 20))
    assert (found.master, found.individual) == pytest.approx((12, 12))
    assert found.daily_ratio == pytest.approx(np.exp(-1 / 12))
    assert len(found.segments) == 20
    assert (found.flows[:, 0] >= found.threshold).all() and (found.flows[:, 1] < found.threshold).all()


def test_trimming_drops_a_tenth_of_the_segments_from_each_end():
    record = saw(5, *[10] * 8, 12)
    assert hs.recession(record).individual == pytest.approx(10)
    assert hs.recession(record, trim=0).individual == pytest.approx(9.7)


def test_the_master_curve_is_least_squares_through_the_origin():
    found = hs.recession(flat_brook())
    slope = np.linalg.lstsq(found.flows[:, :-1].reshape(-1, 1), found.flows[:, 1:].ravel())[0]
    assert found.daily_ratio == pytest.approx(slope[0])


@pytest.mark.parametrize("spoil", [lambda before: before, lambda _: np.nan], ids=["tie", "gap"])
def test_a_tie_or_a_gap_ends_a_segment(spoil):
    flow = saw(*[12] * 20).values
    day = hs.recession(flow).segments.start[0] + pd.Timedelta(days=4)
    flow[day] = spoil(flow.shift()[day])
    assert len(hs.recession(flow).segments) == 19


def uneven_saw(constant, low):
    """Exact falls from three times `low`, give or take, to well below it."""
    peaks = np.random.default_rng(0).uniform(2.5, 3.5, 80) * low
    return days(np.outer(peaks, np.exp(-np.arange(1.6 * constant) / constant)).ravel()).values


@pytest.mark.parametrize(("constant", "low"), [(15, 12), (30, 11), (30, 20), (70, 40)])
@pytest.mark.parametrize(
    "written",
    [round, lambda q: round(round(q) * 0.3048**3, 3), lambda q: float(f"{q:.2g}")],
    ids=["whole", "converted", "two figures"],
)
def test_rounding_does_not_shorten_the_constant(constant, low, written):
    found = hs.recession(uneven_saw(constant, low).map(written))
    assert (found.master, found.individual) == pytest.approx((constant, constant), rel=0.05)
    assert "Rounding left ties" in found.notes[0] and len(found.notes) == 1


@pytest.mark.parametrize(("constant", "low"), [(60, 3), (8, 1)])
def test_rounding_that_is_too_coarse_is_noted(constant, low):
    assert "too coarse" in " ".join(hs.recession(uneven_saw(constant, low).round()).notes)


def test_a_steady_release_is_no_slow_recession():
    with pytest.raises(hs.HydrostatsError, match="never falls"):
        hs.recession(days([*[12] * 40, 11, *[10] * 10, np.nan] * 12), 7)


def test_a_segment_waits_two_days_after_a_peak():
    flow = days([50, 50, 50, 90, 8, 7, 6, 5, 4, 3] * 4)
    assert hs.recession(flow, 4, 40).flows.tolist() == [[7, 6, 5, 4]] * 4


def test_a_flashy_dry_river_gets_what_segments_it_has():
    found = hs.recession(days([*2.0 ** -np.arange(10), *[0] * 40] * 12))
    assert found.flows.tolist() == [[1 / 64, 1 / 128, 1 / 256, 1 / 512, 0]] * 12
    assert found.daily_ratio == pytest.approx(42 / 85) and np.isnan(found.individual)
    assert "days with flow" in found.notes[0] and "usual 7 days" in found.notes[1]


def test_the_seasonality_index_is_scipys_circular_mean():
    flow = flat_brook().values.dropna()
    low = flow.index[flow <= flow.quantile(0.05)]
    angles = 2 * np.pi * low.day_of_year / np.where(low.is_leap_year, 366, 365)
    found = hs.seasonality(flat_brook())
    assert (found.angle, found.strength) == pytest.approx((stats.circmean(angles), 1 - stats.circvar(angles)))
    assert found.low_days.sum() == len(low)


def test_the_ratio_has_the_season_on_top():
    flow = steady("2001", "2004-12-31")
    flow[flow.index.month.isin([12, 1])] = 2
    assert hs.seasonality(flow, (12, 1), (1, 31)).ratio == 0.2
    assert hs.seasonality(flow).ratio == 5


def test_opposite_seasons_and_dry_rivers_are_noted():
    flow = steady("2001", "2004-12-31")
    flow[flow.index.month.isin([1, 7])] = 0
    found = hs.seasonality(flow)
    assert found.strength < 0.05 and np.isnan(found.ratio)
    assert "no finite value" in found.notes[0] and "two opposite seasons" in found.notes[1]


@pytest.mark.parametrize(
    ("months", "seasons"),
    [
        ([8, 9, 9, 1, 2], (4, 11)),  # a northern river
        ([1, 2, 2, 6, 7], (4, 11)),  # a southern one
        ([3, 4, 4, 9, 9], (6, 1)),  # April cuts the winter
        ([8, 9, 9, 10, 11], None),
        ([2, 3, 3, 4, 5], None),  # one season, cut by the year
        ([8, 9, 9, 9, 9, 9, 9, 2], None),
        (range(1, 13), None),
    ],
)
def test_two_low_seasons_are_found_in_either_hemisphere(months, seasons):
    sample = hs.annual_minima(flat_brook())
    dates = [pd.Timestamp(2000, month, 10) for month in np.resize(months, len(sample.values))]
    found = two_low_seasons(replace(sample, dates=pd.Series(dates, sample.values.index)))
    assert found == seasons
