import numpy as np
import pytest

from hydrostats import HydrostatsError
from hydrostats.joint import fit_joint, flood_timing, hydrograph
from hydrostats.series import drought_events

from .cases import flat_brook, flood_pairs, floods


def flow_seconds(table):
    return np.trapezoid(table["flow"], table["time"] * 86_400)


@pytest.mark.parametrize("fill", [0.021, 0.3, 0.7, 0.979])
@pytest.mark.parametrize("rise_time", [0.05, 3, 9.9])
def test_peak_volume_and_times_are_met(fill, rise_time):
    volume = fill * 500 * 10 * 86_400
    table = hydrograph(500, volume / 1e6, rise_time, 10)
    top = table["flow"].idxmax()
    assert table.loc[top].tolist() == pytest.approx([rise_time, 500])
    assert flow_seconds(table) == pytest.approx(volume, rel=1e-6)
    assert table.iloc[[0, -1]].to_numpy().tolist() == [[0, 0], [10, 0]]
    assert table["flow"][: top + 1].is_monotonic_increasing
    assert table["flow"][top:].is_monotonic_decreasing


@pytest.mark.parametrize(
    ("unit", "volume_unit", "volume", "expected"),
    [
        ("ft3/s", None, 1000, 43_560_000),
        ("ft3/s", "hm3", 1, 1e6 / 0.3048**3),
        ("m3/s", "m3", 3e7, 3e7),
        ("L/s", None, 3e4, 3e7),
        ("mm/day", None, 400, 400 * 86_400),
    ],
)
def test_units_and_base_flow(unit, volume_unit, volume, expected):
    table = hydrograph(100, volume, 2, 10, unit=unit, volume_unit=volume_unit, base_flow=12)
    assert flow_seconds(table) == pytest.approx(expected, rel=1e-6)
    assert table["flow"].min() == 12


def test_recorded_timing_suits_every_design_event_and_flags_the_unlikely_ones():
    events = fit_joint(flood_pairs(), margin_method="lmom").design_events(100)
    for event in events.itertuples():
        timing = flood_timing(floods(), event.x, event.y)
        table = hydrograph(event.x, event.y, timing.rise_time, timing.duration)
        assert flow_seconds(table) == pytest.approx(event.y * 1e6, rel=1e-6)
        assert bool(timing.warnings) == event.Index.startswith("severe")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: hydrograph(5130, 4526, 3, 10), r"too large.*between 10\.4 and 511 days"),
        (lambda: hydrograph(8756, 201, 5, 20), "too small"),
        (lambda: hydrograph(100, 20, 6, 5), "shorter than the duration"),
        (lambda: hydrograph(100, 0, 2, 5), "above 0"),
        (lambda: hydrograph(100, 20, 2, 5, base_flow=100), "base flow"),
        (lambda: hydrograph(100, 20, 2, 5, unit="", volume_unit="hm3"), "cannot be turned"),
        (lambda: flood_timing(drought_events(flat_brook()), 100, 20), "recorded floods"),
    ],
)
def test_what_cannot_go_together_is_refused(call, message):
    with pytest.raises(HydrostatsError, match=message):
        call()
