import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from hydrostats.errors import HydrostatsError
from hydrostats.series import annual_maxima, flood_events, flood_threshold
from tests.series.records import days, flat_brook, steady

CALM = [2.0] * 20


def assert_can_be_drawn(events, flow):
    table = events.table
    assert ((table["rise_time"] > 0) & (table["rise_time"] < table["duration"])).all()
    assert (table["volume"] < table["peak"] * table["duration"] * events.day_volume).all()
    assert (table["start"].to_numpy()[1:] > table["end"].to_numpy()[:-1]).all()
    for flood in table.itertuples():
        hydrograph = flow[flood.start : flood.end].to_numpy()
        assert (hydrograph.max(), len(hydrograph)) == (flood.peak, flood.duration)
        assert flood.volume == pytest.approx(hydrograph.sum() * events.day_volume)


def test_one_flood_by_hand():
    # The foot is at 2 + (42 − 2)/4 = 12, so the flood is 10, 42, 30, 20, 11.
    events = flood_events(days([*CALM, 10, 42, 30, 20, 11, 5, *CALM], "m3/s"), 15)
    assert events.table.to_dict("records") == [
        {
            "start": pd.Timestamp("2000-01-21"),
            "end": pd.Timestamp("2000-01-25"),
            "peak": 42,
            "peak_date": pd.Timestamp("2000-01-22"),
            "volume": pytest.approx(113 * 86400 / 1e6),
            "rise_time": 1.5,
            "duration": 5,
            "complete": True,
        }
    ]
    volume = events.sample("volume")
    assert (volume.tail, volume.unit, volume.label) == ("high", "hm3", "flood volume")
    assert volume.rate == pytest.approx(365.25 / 46)


@pytest.mark.parametrize(
    ("between", "second", "peaks"),
    [
        ([2] * 6, 30, [40]),
        ([2] * 7, 30, [40, 30]),
        ([23] * 20, 30, [40]),
        ([22] * 20, 30, [40, 30]),
        ([35] * 20, 40, [40]),
        ([25, *[np.nan] * 20, 25], 30, [40, 30]),
    ],
)
def test_declustering(between, second, peaks):
    assert flood_events(days([*CALM, 40, *between, second, *CALM]), 15).table["peak"].tolist() == peaks


def test_peaks_agree_with_scipy_prominences():
    flow = np.r_[0, np.random.default_rng(1).lognormal(0, 0.2, 3000), 0]
    peaks = signal.find_peaks(flow, height=1.1)[0]
    expected = peaks[signal.peak_prominences(flow, peaks)[0] > flow[peaks] / 4]
    assert flood_events(days(flow), 1.1, separation=1).table["peak"].tolist() == flow[expected].tolist()


def test_a_flood_cut_by_a_gap_is_kept_and_marked():
    gap = [np.nan] * 6
    events = flood_events(days([*CALM, 40, 35, *gap, *CALM, *gap, 50, *gap, *CALM]), 15)
    assert events.table[["peak", "volume", "complete"]].to_numpy().tolist() == [[40, 77, False]]
    assert "1 flood cut by a gap" in events.notes[0]
    assert "1 peak left out" in events.notes[1]


def test_flat_brook_annual_floods():
    events, maxima = flood_events(flat_brook()), annual_maxima(flat_brook())
    peaks = events.sample("peak")
    assert peaks.values.equals(maxima.values)
    assert (peaks.rate, peaks.excluded, events.threshold) == (1, maxima.excluded, None)
    assert_can_be_drawn(events, flat_brook().values)


@pytest.mark.parametrize("rate", [1, 2.5])
def test_the_default_threshold_gives_the_rate_asked_for(rate):
    events = flood_events(flat_brook(), flood_threshold(flat_brook(), rate))
    assert events.rate == pytest.approx(rate, abs=0.05)
    assert_can_be_drawn(events, flat_brook().values)


def test_one_flood_does_not_count_in_two_years():
    flow = steady("2000-10-01", "2003-09-30", 0.0)
    flow["2001-09-30"], flow["2001-10-01"], flow["2002-03-01"] = 50, 40, 9
    events = flood_events(flow)
    assert events.table["peak"].to_dict() == {2001: 50, 2002: 9}
    assert (events.excluded, events.rate) == ({2003: "no flood peak"}, 2 / 3)
    assert "In 2002" in events.notes[0]


@given(st.lists(st.sampled_from([0, 1, 2, 5, 5, 9, 30, np.nan]), max_size=80), st.integers(1, 8))
def test_any_flood_can_be_drawn(flow, separation):
    record = days([1, *flow])
    assert_can_be_drawn(flood_events(record, 1, separation), record.values.interpolate())


def test_a_river_without_floods():
    flow = steady("2000-10-01", "2003-09-30")
    events = flood_events(flow, flood_threshold(flow))
    assert events.table.empty
    with pytest.raises(HydrostatsError, match="Lower the threshold"):
        events.sample("peak")
    for still in (flow, flow * 0):
        with pytest.raises(HydrostatsError, match="never rises"):
            flood_events(still)
