import json

import pandas as pd
import pytest

from hydrostats.errors import HydrostatsError
from hydrostats.stations import read_station
from tests.stations.reading import FIXTURES, known, noted, read

DAILY = {
    "usgs-daily.txt": ("ft3/s", "ALDER CREEK NEAR NOWHERE, XX (09999991)"),
    "usgs-api.csv": ("ft3/s", "USGS-09999991"),
    "grdc-daily.txt": ("m3/s", "ALDER, NOWHERE (9999001)"),
    "grdc-old.txt": ("m3/s", "ALDER, NOWHERE (9999001)"),
    "wsc-long.csv": ("m3/s", "09ZZ001"),
    "wsc-day-by-month.csv": ("m3/s", "09ZZ001"),
    "hydat.csv": ("m3/s", "09ZZ001"),
    "nrfa.csv": ("m3/s", "Alder at Nowhere (99001)"),
    "bom-old.csv": ("ML/day", "Alder River at Nowhere (999001)"),
    "bom-online.csv": ("m3/s", "Alder River at Nowhere (999001)"),
    "ana.csv": ("m3/s", "99990000"),
    "ehyd.csv": ("m3/s", "Nirgendwo (299999)"),
    "ehyd-spaces.txt": ("m3/s", "Nirgendwo (299999)"),
    "lfu.csv": ("m3/s", "Nirgendwo (19999001)"),
    "zrxp.txt": ("m3/s", "Nirgendwo (19999001)"),
    "camels-us.txt": ("ft3/s", "09999991"),
    "camels-gb.csv": ("m3/s", ""),
    "camels-br.txt": ("m3/s", ""),
    "camels-cl.txt": ("", ""),
    "camels-aus.csv": ("", ""),
}


def fixture(name, **options):
    return read_station((FIXTURES / name).read_bytes(), **options)


@pytest.mark.parametrize("name", DAILY)
def test_daily_layouts(name):
    record = fixture(name)
    assert known(record) == {"2001-01-30": 12.5, "2001-02-01": 14}
    assert record.values.index.equals(pd.date_range("2001-01-30", "2001-02-01"))
    assert (record.step, record.unit, record.name, record.tail) == ("daily", *DAILY[name], None)


@pytest.mark.parametrize("name", ["usgs-monthly.txt", "grdc-monthly.txt"])
def test_monthly_layouts(name):
    record = fixture(name)
    assert known(record) == {"2000-12-01": 12.5, "2001-01-01": 9.25, "2001-02-01": 14}
    assert (record.step, record.unit) == ("monthly", "ft3/s" if "usgs" in name else "m3/s")


def test_peaks_belong_to_water_years_and_their_codes_are_noted():
    record = fixture("usgs-peaks.txt")
    assert known(record) == {1890: 9100, 1951: 2200, 1952: 3400, 1953: 1800}
    assert (record.step, record.unit, record.tail) == ("annual", "ft3/s", "high")
    assert noted(record, "1 peak as historic")
    assert noted(record, "2 peaks as affected by regulation")


@pytest.mark.parametrize(
    ("name", "options", "first", "unit"),
    [
        ("usgs-daily.txt", {"select": "09999992"}, 310, "ft3/s"),
        ("usgs-daily.txt", {"column": "201_00060_00003"}, 310, "ft3/s"),
        ("usgs-daily.txt", {"column": "101_00065_00003"}, 2.1, "ft"),
        ("usgs-api.csv", {"select": "00065"}, 2.1, "ft"),
        ("usgs-api.csv", {"select": {"statistic_id": "00001"}}, 17, "ft3/s"),
        ("wsc-long.csv", {"select": "PARAM=2"}, 2.1, "m"),
        ("wsc-long.csv", {"select": ["09ZZ001", 2]}, 2.1, "m"),
        ("ana.csv", {"select": {"NivelConsistencia": 1}}, 11.9, "m3/s"),
        ("zrxp.txt", {"select": "W"}, 210, "cm"),
        ("grdc-monthly.txt", {"column": "Calculated"}, 12.48, "m3/s"),
        ("lfu.csv", {"column": "maximum"}, 13.1, "m3/s"),
        ("camels-gb.csv", {"column": "discharge_spec"}, 0.9, "mm/day"),
        ("camels-cl.txt", {"column": "9901002"}, 3, ""),
    ],
)
def test_another_series_can_be_picked(name, options, first, unit):
    record = fixture(name, **options)
    assert (record.values.iloc[0], record.unit) == (first, unit)


def test_an_unknown_selection_lists_the_known_ones():
    with pytest.raises(HydrostatsError, match="PARAM=1"):
        fixture("wsc-long.csv", select="PARAM=7")


@pytest.mark.parametrize("name", [*DAILY, "usgs-peaks.txt", "usgs-monthly.txt", "grdc-monthly.txt"])
def test_each_choice_can_be_saved_and_given_back(name):
    record = fixture(name)
    for option, choice in record.reading.choices.items():
        assert set(choice.value if choice.multiple else [choice.value]) <= set(choice.alternatives)
        again = fixture(name, **json.loads(json.dumps({option: choice.value})))
        assert (known(again), again.unit) == (known(record), record.unit), option
        assert again.reading.choices[option].given
        assert not choice.given


def test_the_reading_shows_lines_codes_and_skipped_rows():
    record = read("River X\nDate,Flow\n2001-01-13,5\n2001-01-14,-999\npage 2\n2001-01-15,4\nEnd of data\n")
    assert record.reading.lines[:2] == ("River X", "Date,Flow")
    assert record.reading.missing_codes == {"-999": 1}
    assert record.reading.skipped_rows == (1, 5, 7)
    assert record.reading.choices["header"].value == 2
    assert noted(record, "line 5")


def test_instantaneous_values_are_averaged_to_well_covered_days():
    times = pd.date_range("2001-01-30", periods=96 * 3 + 10, freq="15min")
    flows = [10, 20] * 48 + [7] * 40 + ["Eqp"] * 56 + [3] * 96 + [9] * 10
    rows = [f"USGS\t09999991\t{t:%Y-%m-%d %H:%M}\tEST\t{q}\tP" for t, q in zip(times, flows, strict=True)]
    record = read("\n".join(["agency_cd\tsite_no\tdatetime\ttz_cd\t7_00060\t7_00060_cd", *rows]))
    assert known(record) == {"2001-01-30": 15, "2001-02-01": 3}
    assert (record.step, record.unit) == ("daily", "ft3/s")
    assert noted(record, "averaged to days")


def test_parameter_codes_survive_a_data_frame():
    record = read("PARAM,Date,Value,SYM\n2.0,2001-01-13,2.1,\n1.0,2001-01-13,12.5,B\n1.0,2001-01-14,14,")
    assert (record.values.tolist(), record.unit) == ([12.5, 14], "m3/s")
