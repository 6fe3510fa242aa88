"""Zip archives, workbooks and pandas tables."""

import gzip
import io
import tracemalloc
import zipfile

import numpy as np
import pandas as pd
import pytest

from hydrostats.errors import HydrostatsError
from hydrostats.stations import read_station
from hydrostats.stations.decode import files
from tests.stations.reading import known, xlsx

DAYS = pd.date_range("2001-01-01", periods=6)
FLOWS = [987, 1.234, 3, 4.5, 5, 6]


def table(name, factor=1):
    return pd.DataFrame({"Date": DAYS, name: np.multiply(FLOWS, factor)}).to_csv(index=False)


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def test_the_flow_file_is_taken_for_its_content():
    members = {
        "a.csv": table("Level (m)", 2),
        "read me.txt": "Hello",
        "in.zip": zipped({"b.csv": table("Flow")}),
    }
    record = read_station(zipped(members))
    assert (record.values.tolist(), record.doubts) == (FLOWS, ())
    assert record.reading.choices["member"].value == "in.zip/b.csv"


def test_two_flow_files_are_a_doubt_that_member_settles():
    content = zipped({"a.csv": table("Flow"), "b.csv.gz": gzip.compress(table("Flow", 2).encode())})
    (doubt,) = read_station(content).doubts
    assert (doubt.option, doubt.choices) == ("member", ("a.csv", "b.csv.gz"))
    other = read_station(content, member="b.csv.gz")
    assert (other.values.iloc[0], other.doubts) == (1974, ())


def test_archives_past_the_limits_are_refused(monkeypatch):
    with pytest.raises(HydrostatsError, match="more than one level"):
        read_station(zipped({"a.zip": zipped({"b.zip": zipped({"c.csv": table("Flow")})})}))
    monkeypatch.setattr(files, "MAX_BYTES", 1000)
    with pytest.raises(HydrostatsError, match="unpacked"):
        read_station(zipped({"a.csv": "1\n" * 501}))


def test_two_sheets_of_flows_are_a_doubt_but_a_sheet_of_levels_is_not():
    def rows(name, factor):
        return [["Date", name], *([day, flow * factor] for day, flow in zip(DAYS, FLOWS, strict=True))]

    record = read_station(xlsx(One=rows("Stage (m)", 3), Two=rows("Flow", 1), Three=rows("Flow", 2)))
    assert record.values.tolist() == FLOWS
    assert [(doubt.option, doubt.choices) for doubt in record.doubts] == [("sheet", ("Two", "Three"))]


def test_a_sheet_with_two_cells_far_apart_is_refused():
    import openpyxl

    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(buffer)
    with pytest.raises(HydrostatsError, match="too large"):
        read_station(buffer)


def test_ods():
    cells = (
        f'<table:table-row><table:table-cell office:value-type="date" office:date-value="{day:%Y-%m-%d}"/>'
        f'<table:table-cell office:value-type="float" office:value="{flow}"/></table:table-row>'
        for day, flow in zip(DAYS, FLOWS, strict=True)
    )
    content = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": f'<table:table table:name="A">{"".join(cells)}</table:table>',
    }
    assert read_station(zipped(content)).values.to_dict() == dict(zip(DAYS, FLOWS, strict=True))


@pytest.mark.parametrize(
    ("given", "unit"),
    [
        (
            pd.DataFrame(
                {"site_no": "0123", "00065_Mean": 2.5, "00060_Mean": FLOWS}, DAYS.tz_localize("UTC")
            ),
            "ft3/s",
        ),
        (
            pd.DataFrame(
                {"USGS:01585200:00060:00003": FLOWS, "USGS:01585200:00060:00003_qualifiers": "A"}, DAYS
            ),
            "ft3/s",
        ),
        (pd.DataFrame([FLOWS], pd.Index(["a"], name="station"), DAYS), ""),
        (pd.Series(FLOWS, DAYS.to_period("D"), "float32"), ""),
        (pd.DataFrame({"when": DAYS, "Q (m3/s)": FLOWS}, range(10, 16)), "m3/s"),
    ],
    ids=["dataretrieval", "hydrofunctions", "xarray", "periods", "sliced"],
)
def test_tables_from_python(given, unit):
    record = read_station(given)
    assert (known(record), record.unit) == (dict(zip(DAYS.strftime("%Y-%m-%d"), FLOWS, strict=True)), unit)


def test_memory_is_within_six_times_the_file():
    days = pd.date_range("1920-01-01", periods=36_525)
    flows = pd.Series(np.random.default_rng(0).lognormal(2, 1, len(days)).round(2), days, name="flow")
    content = flows.to_csv(index_label="date").encode()
    read_station(content[:1000])  # so that imports are not counted
    tracemalloc.start()
    read_station(content)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak <= 6 * len(content)
