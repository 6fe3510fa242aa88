from itertools import groupby

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrostats.errors import HydrostatsError
from hydrostats.series import POOLINGS, drought_events
from tests.series.records import days, flat_brook, steady

GAP = np.nan
LONG_GAP = [GAP] * 6


def rows(flow, threshold, pooling, **options):
    table = drought_events(days(flow), threshold, pooling, **options).table
    return table[["duration", "deficit", "minimum", "complete"]].to_numpy().tolist()


@pytest.mark.parametrize(
    ("flow", "pooling", "expected"),
    [
        ([12, 4, 2, 11, 7, 10, 12], "none", [[2, 14, 2, True], [2, 3, 7, True]]),
        ([12, 4, 2, 11, 7, 10, 12], "inter_event", [[5, 16, 2, True]]),
        ([12, 4, 2, 12, 7, 12], "inter_event", [[2, 14, 2, True], [1, 3, 7, True]]),
        ([12, 0, *[10.125] * 4, 7, 12], "inter_event", [[6, 12.5, 0, True]]),
        ([12, 0, *[10.125] * 5, 7, 12], "inter_event", [[1, 10, 0, True], [1, 3, 7, True]]),
        ([12, 4, 2, *LONG_GAP, 7, 12], "inter_event", [[2, 14, 2, False], [1, 3, 7, False]]),
        ([12, 4, 2, 15, 3, 12, 30, 9, 11], "sequent_peak", [[4, 16, 2, True], [1, 1, 9, True]]),
        ([12, 4, 11, *LONG_GAP, 7, 20], "sequent_peak", [[1, 6, 4, False], [1, 3, 7, False]]),
        # The 10-day mean is 8 in the five windows that hold all six dry days, and 10 in one either side.
        ([*[20] * 12, *[0] * 6, *[20] * 12], "moving_average", [[7, 10, 0, True]]),
    ],
)
def test_pooling_by_hand(flow, pooling, expected):
    assert rows(flow, 10, pooling) == expected


def test_the_moving_average_is_centred():
    flow = days([*[20] * 12, *[0] * 6, *[20] * 12])
    drought = drought_events(flow, 10, "moving_average").table.iloc[0]
    assert (drought.start, drought.end) == (pd.Timestamp("2000-01-12"), pd.Timestamp("2000-01-18"))


def test_flat_brook_against_naive_runs():
    flow = flat_brook().values.tolist()
    q95 = np.percentile(flow, 5)
    spells = [list(spell) for low, spell in groupby(flow, lambda value: value <= q95) if low]
    events = drought_events(flat_brook(), pooling="none")
    assert events.threshold == pytest.approx(q95)
    assert events.table["duration"].tolist() == [len(spell) for spell in spells]
    cubic_metres = [sum((q95 - value) * 86400 for value in spell) for spell in spells]
    assert (events.table["deficit"] * 1e6).tolist() == pytest.approx(cubic_metres)
    assert events.rate == pytest.approx(len(spells) / (len(flow) / 365.25))


def test_the_largest_sequent_peak_is_the_storage_of_the_mass_curve():
    mass = np.cumsum(np.r_[0, 1 - flat_brook().values])
    storage = np.max(mass - np.minimum.accumulate(mass)) * 0.0864
    assert drought_events(flat_brook(), 1, "sequent_peak").table["deficit"].max() == pytest.approx(storage)


def test_samples_carry_tail_unit_and_the_rate_of_observed_years():
    flow = np.r_[np.tile([*[9.0] * 486, 1], 3), [GAP] * 1000, np.tile([1, *[9.0] * 486], 3)]
    events = drought_events(days(flow, "m3/s"), 2)
    assert events.rate == pytest.approx(6 / 8)
    assert "2 droughts cut by a gap" in events.notes[0]
    assert "per year of observed days" in events.notes[1]
    for column, tail, unit, value in [
        ("duration", "high", "days", 1),
        ("deficit", "high", "hm3", 0.0864),
        ("minimum", "low", "m3/s", 1),
    ]:
        sample = events.sample(column)
        assert (sample.tail, sample.unit, sample.rate) == (tail, unit, events.rate)
        assert sample.values.to_dict() == dict.fromkeys(events.table["start"], value)
    with pytest.raises(HydrostatsError, match="duration, deficit, minimum"):
        events.sample("start")


@pytest.mark.parametrize("pooling", POOLINGS)
def test_where_q95_is_zero_droughts_are_dry_spells(pooling):
    events = drought_events(days([*[3] * 40, *[0] * 15, *[3] * 45], "m3/s"), pooling=pooling)
    assert events.sample("duration").values.tolist() == [6 if pooling == "moving_average" else 15]
    assert "Q80 = 3.00 m³/s" in events.notes[0]
    with pytest.raises(HydrostatsError, match="threshold above 0"):
        events.sample("deficit")


def test_short_droughts_can_be_left_out():
    assert rows([12, 4, 2, 30, 7, 12], 10, "none", min_days=2) == [[2, 14, 2, True]]


@pytest.mark.parametrize("pooling", POOLINGS)
def test_no_drought_is_an_empty_table(pooling):
    events = drought_events(days([5] * 30), 1, pooling)
    assert (len(events.table), events.rate) == (0, 0)
    with pytest.raises(HydrostatsError, match="Raise the threshold"):
        events.sample("duration")


@given(
    st.lists(st.sampled_from([0, 0.1, 0.2, 0.3, 0.3, 0.4, 0.7, GAP]), max_size=60), st.sampled_from(POOLINGS)
)
def test_droughts_are_disjoint_and_do_not_depend_on_the_unit(flow, pooling):
    flow = np.array([0.3] * 10 + flow)
    table = drought_events(days(flow), 0.3, pooling).table
    assert (table["start"].to_numpy()[1:] > table["end"].to_numpy()[:-1]).all()
    assert table["deficit"].between(0, 0.3 * table["duration"] + 1e-9).all()
    assert table["minimum"].notna().all()
    if pooling != "inter_event":  # whose excess can sit exactly on its limit
        scaled = drought_events(days(flow * 35.3147), 0.3 * 35.3147, pooling).table
        assert scaled["duration"].equals(table["duration"])


def test_refusals_name_their_cause():
    with pytest.raises(HydrostatsError, match="this record is monthly"):
        drought_events(steady("2000-01-01", "2003-01-01", freq="MS"))
    with pytest.raises(HydrostatsError, match="finite number"):
        drought_events(days([1, 2]), np.nan)
    with pytest.raises(HydrostatsError, match="10 days in a row"):
        drought_events(days([1, 2]), pooling="moving_average")
