"""Rules of the self-declared formats that the files in `fixtures/misread` do not reach."""

import json

import pytest

from hydrostats.errors import HydrostatsError
from hydrostats.stations import read_station
from tests.stations.reading import known, read
from tests.stations.test_misread import FOLDER

FLOWS = {"2001-01-13": 5, "2001-01-14": 7.5, "2001-01-15": 1.234}


@pytest.mark.parametrize(
    "document",
    [
        FLOWS,
        list(FLOWS.items()),
        {"data": [{"t": day, "v": flow} for day, flow in FLOWS.items()]},
        {"daily": {"time": list(FLOWS), "level": [1, 2, 3], "discharge": list(FLOWS.values())}},
        {"columns": ["flow"], "index": list(FLOWS), "data": [[flow] for flow in FLOWS.values()]},
        {"stream": [item for pair in FLOWS.items() for item in pair]},
        {"features": [{"geometry": [[1, 2]], "properties": {"date": d, "q": q}} for d, q in FLOWS.items()]},
    ],
    ids=["keyed", "pairs", "objects", "parallel", "split", "alternating", "GeoJSON"],
)
def test_json_of_times_and_values(document):
    assert known(read(json.dumps(document))) == FLOWS


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"error": "not found"}', "no list of times"),
        ('{"data": [{"t": "2001-01-13", "v', "cut short"),
        ('<!DOCTYPE a [<!ENTITY b "5">]><a xmlns="waterml">&b;</a>', "entities"),
    ],
)
def test_what_is_no_series_is_refused(text, cause):
    with pytest.raises(HydrostatsError, match=cause):
        read(text)


def test_nwis_prefers_discharge_to_the_stage_listed_first():
    document = json.loads((FOLDER / "usgs_nwis_daily.json").read_text())
    flow = document["value"]["timeSeries"][0]
    stage = json.loads(json.dumps(flow).replace("00060", "00065").replace("ft3/s", "ft"))
    document["value"]["timeSeries"].insert(0, stage)
    record = read(json.dumps(document))
    assert (record.unit, record.doubts) == ("ft3/s", ())
    assert record.name == "SEDGE RIVER AT EXAMPLE (09990030)"


def test_watstore_keeps_a_historic_peak_and_its_codes():
    cards = [("1890", 9100, "7Bm", "1850"), ("19511120", 3400, "6C", ""), ("19530509", 1800, "", "")]
    record = read(
        "\n".join(f"3{'09990010':15}{d:8}{q:7}{codes:12}{'':12}{since}" for d, q, codes, since in cards)
    )
    assert known(record) == {1890: 9100, 1952: 3400, 1953: 1800}
    assert record.peak_codes["codes"].to_dict() == {1890: "7,Bm", 1952: "6,C", 1953: ""}
    assert record.peak_codes["highest_since"].dropna().to_dict() == {1890: 1850}


def test_the_water_data_api_keeps_an_undated_peak_and_translates_its_qualifiers():
    rows = "00060,900,,1890,1850,[HISTORIC]\n00060,34,1951-11-20,1952,,\n00060,18,1953-05-09,1953,,REGULATED"
    record = read(f"parameter_code,value,time,water_year,peak_since,qualifier\n{rows}")
    assert known(record) == {1890: 900, 1952: 34, 1953: 18}
    assert record.peak_codes["codes"].tolist() == ["7", "", "6"]


def test_winfap_leaves_out_peaks_in_rejected_periods():
    text = (FOLDER / "winfap_peaks_over_threshold.pt").read_text()
    record = read(
        text.replace("[POT Values]", "[POT Rejected]\n01 Jan 1991,28 Feb 1991\n[End]\n[POT Values]")
    )
    assert list(known(record))[:2] == ["1990-11-19", "1991-04-11"]


def test_imgw_monthly_files_give_their_means_and_polish_names():
    rows = (
        f'"199990010","ŁĄKA","Wisła (2)",2015,{k},{kind},99,{kind + k}.5,99.9,{k + 10}'
        for k in (1, 2)
        for kind in (1, 2, 3)
    )
    record = read_station("\n".join(rows).encode("cp1250"))
    assert known(record) == {"2014-11-01": 3.5, "2014-12-01": 4.5}
    assert record.name == "Wisła, ŁĄKA (199990010)"
