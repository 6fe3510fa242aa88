"""Made-up files, each with a trait of a real export that was once misread or refused."""

import json

import pandas as pd
import pytest

from hydrostats.errors import HydrostatsError
from tests.stations.reading import known, read

DAYS = pd.date_range("2001-01-20", periods=24)
FLOWS = [round(9 * 0.93**k + k % 3, 2) for k in range(len(DAYS))]
RECORD = dict(zip(DAYS.strftime("%Y-%m-%d"), FLOWS, strict=True))


def lines(row):
    return "".join(row(k, day, flow) + "\n" for k, (day, flow) in enumerate(zip(DAYS, FLOWS, strict=True)))


def doubts(record):
    return {doubt.option: doubt.choices for doubt in record.doubts}


def test_keyword_settings_above_keyword_rows_are_a_heading():
    settings = "SKEW -0.2 ! regional\nFIRST 1951\nLIMIT 1951 1960 800 9000\n# peaks\n"
    peaks = {1961 + k: 500.0 + 37 * (k * 7 % 11) for k in range(12)}
    record = read(settings + "".join(f"Q {year} {peak}\n" for year, peak in peaks.items()))
    assert known(record) == peaks


def test_short_stations_above_a_long_one_are_no_heading():
    text = "Ash 1990 5.5\nElm 1990 7.5\n" + "".join(f"Oak {1990 + k} {k * 7 % 11}.5\n" for k in range(12))
    assert known(read(text, select="column 1=Elm")) == {1990: 7.5}


def test_numbers_pooled_from_among_words_are_doubted():
    assert "column" in doubts(read("12 15 11 19\n14 area 17 sqkm\n13 18 12 16\n15 11\n"))
    assert "column" not in doubts(read("12 15 11 19\n14 NA 17 12\n13 18 12 16\n15 11\n"))


def test_a_code_named_q_beside_the_values_is_doubted():
    record = read("DT,VAL,Q\n" + lines(lambda k, day, flow: f"{day:%F},{flow},{1 + k // 20}"))
    assert doubts(record)["column"] == ("Q", "VAL")


def test_a_dry_river_beside_its_rain_is_not_doubted():
    assert not read("Date,Rain,Q\n" + lines(lambda k, day, flow: f"{day:%F},{flow},0")).doubts


@pytest.mark.parametrize(
    ("header", "prefix"), [("ref;fecha;caudal\n", ""), ("", ""), ("net_id;date;Q\n", "CL")]
)
def test_numbered_stations_whose_dates_do_not_overlap_are_doubted(header, prefix):
    text = header + lines(lambda k, day, flow: f"{prefix}{7001 + k // 12 * 4};{day:%F};{flow}")
    first = doubts(read(text))["select"][1]
    assert list(known(read(text, select=first)).values()) == FLOWS[:12]
    assert known(read(text, select="all")) == RECORD


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("date,prec,qt\n", ""),
        ("date,prec,Q\n#,mm/day,m³/s\n", "m3/s"),
        ("date,prec,Discharge[ls-1]\n", "L/s"),
        ("data,pioggia,Portata [mc/s]\n", "m3/s"),
    ],
)
def test_flows_and_their_unit_beside_rain(header, unit):
    record = read(header + lines(lambda k, day, flow: f"{day:%F},{k * 7 % 5}.5,{flow}"))
    assert (known(record), record.unit, record.doubts) == (RECORD, unit, ())


@pytest.mark.parametrize(
    ("name", "second"), [("gg/mm/aaaa", "2001-01-02"), ("Date (MM/DD/YYYY)", "2001-02-01")]
)
def test_the_header_spells_the_order_of_the_dates(name, second):
    assert known(read(f"{name};Flow\n01/01/2001;5\n02/01/2001;6\n")) == {"2001-01-01": 5, second: 6}


def test_split_dates_in_scientific_notation():
    text = lines(lambda k, day, flow: "  ".join(f"{x:.7e}" for x in (day.day, day.month, day.year, flow)))
    assert known(read(text)) == RECORD


def test_json_with_compact_dates():
    rows = [{"ymd": day.replace("-", ""), "fw": str(flow)} for day, flow in RECORD.items()]
    assert known(read(json.dumps({"list": rows}))) == RECORD


def test_json_series_are_told_apart_by_their_statistic():
    series = [
        {
            "ts_shortname": f"Day.{statistic}",
            "ts_unitsymbol": "cumec",
            "columns": "Timestamp,Value",
            "data": [[day, flow * times] for day, flow in RECORD.items()],
        }
        for statistic, times in (("Min", 0.5), ("Max", 2), ("Mean", 1))
    ]
    record = read(json.dumps(series))
    assert (known(record), record.unit) == (RECORD, "m3/s")
    assert read(json.dumps(series), select="Day.Max").values.iloc[0] == 2 * FLOWS[0]


def test_a_table_saved_as_a_web_page():
    table = "DATE     FLOW  QUAL\n" + lines(lambda k, day, flow: f"{day:%Y%m%d} {flow:6.2f}  1")
    record = read(f"<html><title>Gauge 7</title>\n<p><PRE>{table}</PRE>\n<p>2001 12</p></html>")
    assert (known(record), record.doubts) == (RECORD, ())
    with pytest.raises(HydrostatsError, match="web page"):
        read("<html><pre>Error 500\nat line 12</pre></html>")
