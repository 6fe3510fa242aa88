import numpy as np
import pytest

import hydrostats as hs
from tests.floods.cases import CASES, analyse, conventions, figures
from tests.shared import shared


@pytest.mark.parametrize("name", CASES)
def test_a_published_case_holds(name):
    case = CASES[name]
    with conventions(case):
        found = figures(case)
    for what, (ours, published) in found.items():
        allowed = case["tolerance"][what]
        if what in ("quantiles", "station_quantiles", "limits"):
            allowed = case.get("flow_rounding", 0) + allowed * published
        assert (np.abs(ours - published) <= allowed).all(), (what, ours, published)


def test_big_sandy_is_near_its_older_figures_under_the_present_conventions():
    shared("bulletin17c/cases.json")
    found = figures(CASES["big_sandy"])
    assert found["skew"][0] == pytest.approx(found["skew"][1], abs=0.04)
    assert found["quantiles"][0] == pytest.approx(found["quantiles"][1], rel=0.04)
    assert found["limits"][0] == pytest.approx(found["limits"][1], rel=0.08)


def test_a_peak_coded_greater_than_ends_its_perception_range():
    shared("bulletin17c/cases.json")
    year = analyse(CASES["yellowstone_trib6"]).years.loc[2021]
    assert (year.threshold, year.ceiling) == (23.5, 407)


def test_censoring_one_low_flood_lifts_the_century_flood_above_the_largest():
    record = hs.read_station(shared("stations/camels-us-09512280.txt"))
    peaks = hs.annual_maxima(record)
    flood = hs.bulletin17c(record)
    plain = hs.fit(peaks, "logpearson3", "mom")
    assert plain.design_value(100) < peaks.values.max() < flood.design_value(100)
    assert "not instantaneous peaks" in flood.warnings[0]
