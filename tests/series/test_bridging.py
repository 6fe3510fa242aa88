import numpy as np
import pandas as pd
import pytest

from hydrostats import base_flow, drought_events, flood_events, flood_threshold
from hydrostats.series import POOLINGS
from tests.series.records import days, flat_brook, steady

CALM = [2.0] * 20


@pytest.mark.parametrize("share", [0.02, 0.05, 0.1, None])
def test_scattered_gaps_leave_the_base_flow_index(share):
    whole = flat_brook().values
    places = np.arange(len(whole))
    lost = places % 20 == 10 if share is None else np.random.default_rng(0).random(len(whole)) < share
    base = base_flow(whole.mask(lost))
    assert base.bfi == pytest.approx(0.541, abs=0.015)
    assert "missing days bridged" in base.notes[0]


@pytest.mark.parametrize("pooling", POOLINGS)
def test_a_missing_day_does_not_split_a_drought(pooling):
    whole = steady("2001-01-01", "2001-12-31")
    whole["2001-08-01":"2001-09-09"] = 1
    events = drought_events(whole.drop(pd.Timestamp("2001-08-20")), 5, pooling)
    pd.testing.assert_frame_equal(events.table, drought_events(whole, 5, pooling).table)
    assert pooling == "moving_average" or events.table["duration"].tolist() == [40]
    assert "1 missing day bridged, on 20 August 2001" in events.sample("duration").notes[0]
    assert "in 1 drought" in events.notes[0]


@pytest.mark.parametrize(("gap", "durations"), [(5, [11]), (6, [3, 3])])
def test_only_short_gaps_are_bridged(gap, durations):
    events = drought_events(days([9, 1, 1, 1, *[np.nan] * gap, 1, 1, 1, 9]), 5)
    assert events.table["duration"].tolist() == durations


def test_a_flood_keeps_its_volume_across_a_gap():
    events = flood_events(days([*CALM, 10, 42, 30, np.nan, 10, 5, *CALM]), 15)
    assert events.table[["volume", "duration", "complete"]].to_numpy().tolist() == [[112, 5, True]]
    assert "bridged" in events.notes[0] and "in 1 flood" in events.notes[0]


def test_a_gap_beside_the_peak_may_hide_the_crest():
    events = flood_events(days([*CALM, 10, np.nan, 30, 20, 8, *CALM]), 15)
    assert events.table[["peak", "complete"]].to_numpy().tolist() == [[30, False]]


def test_scattered_gaps_leave_the_rates_and_sizes_of_events():
    whole = flat_brook().values
    gappy = whole.mask(np.random.default_rng(1).random(len(whole)) < 0.05)
    threshold = flood_threshold(whole)
    for find, level, column in ((drought_events, 0.4, "deficit"), (flood_events, threshold, "volume")):
        found, true = find(gappy, level), find(whole, level)
        assert found.rate == pytest.approx(true.rate, rel=0.05)
        assert found.table[column].mean() == pytest.approx(true.table[column].mean(), rel=0.05)
