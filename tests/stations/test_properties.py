import random

import numpy as np
import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st

from hydrostats.errors import HydrostatsError
from hydrostats.stations import read_station
from tests.stations.reading import FIXTURES

SAMPLES = [path.read_bytes() for path in sorted(FIXTURES.iterdir())]
PIECES = [
    *b", ; # - . : / 0 1 12 31 1990 1991 1,5 2.5 -999 1e9 2001-01-13 01/02/03 1938/39 12:00 200101".split(),
    *b"Jan Feb Mar Year Month Day Date Flow ID NA".split(),
    *(b" ", b"\t", b'"', b"\n", b"\n", b"\n", b"\xff", b"\xc2\xa0"),
]


@settings(max_examples=120)
@given(
    start=st.dates(pd.Timestamp("1950-01-01").date(), pd.Timestamp("2020-01-01").date()),
    seed=st.integers(0, 1000),
    form=st.sampled_from(
        [
            "%Y-%m-%d",
            "%d/%m/%Y",
            "%m/%d/%Y",
            "%d.%m.%y",
            "%m/%d/%y",
            "%Y%m%d",
            "%Y%m%d1200",
            "%d-%b-%Y",
            "%Y|%m|%d",
        ]
    ),
    mark=st.sampled_from([",", ";", "\t", "  "]),
    comma=st.booleans(),
    grouped=st.booleans(),
    code=st.sampled_from(["-999", "-9999", "-1", "Ice", "NA"]),
    title=st.sampled_from(["", "# Gauge 12, 1950 to 2020\n", "Daily flows\n\n"]),
    header=st.booleans(),
    index=st.booleans(),
    footer=st.sampled_from(["", "\n\n\n", "\nSource: made up"]),
    order=st.sampled_from([1, -1, 0]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
)
def test_a_table_reads_back_the_same_in_any_spelling(
    start, seed, form, mark, comma, grouped, code, title, header, index, footer, order, encoding
):
    flows = np.random.default_rng(seed).lognormal(5, 2, 70).round(2)
    flows[[7, 30]] = np.nan, 0
    expected = pd.Series(flows, pd.date_range(start, periods=70))

    def written(flow):
        text = code if np.isnan(flow) else format(flow, ",.2f" if grouped else ".2f")
        text = text.translate(str.maketrans(".,", ",.")) if comma else text
        return f'"{text}"' if mark in text else text

    rows = [[*day.strftime(form).split("|"), written(flow)] for day, flow in expected.items()]
    rows = rows[::order] if order else random.Random(seed).sample(rows, len(rows))
    names = ["Año", "Mes", "Día", "Caudal"] if "|" in form else ["Fecha", "Caudal"]
    if index:
        names, rows = ["No", *names], [[str(k), *row] for k, row in enumerate(rows, 1)]
    text = title + "\n".join(mark.join(row) for row in [names] * header + rows) + footer
    record = read_station(text.encode(encoding))
    assert record.values.index.equals(expected.index)
    np.testing.assert_array_equal(record.values, expected)


def assert_record_or_refusal(content):
    try:
        record = read_station(content)
    except HydrostatsError as error:
        assert str(error).endswith(".")
    else:
        assert record.values.count() > 0
        assert not np.isinf(record.values).any()
        assert record.values.index.is_monotonic_increasing


@settings(max_examples=300)
@given(st.binary(max_size=200) | st.lists(st.sampled_from(PIECES), max_size=40).map(b"".join))
def test_arbitrary_bytes_give_a_record_or_a_refusal(content):
    assert_record_or_refusal(content)


@settings(max_examples=150)
@given(st.sampled_from(SAMPLES), st.floats(0, 1), st.integers(0, 30), st.sampled_from(PIECES))
def test_a_damaged_file_gives_a_record_or_a_refusal(content, where, length, piece):
    at = int(where * len(content))
    assert_record_or_refusal(content[:at] + piece + content[at + length :])


@given(st.lists(st.floats(0, 1e15), min_size=1, max_size=20), st.integers(0, 12))
def test_numbers_are_read_to_the_last_bit(values, places):
    for cells in ([repr(value) for value in values], [f"{value:.{places}f}" for value in values]):
        record = read_station("\n".join(["flow", *cells]).encode(), decimal=".", missing=[])
        assert record.values.tolist() == [float(cell) for cell in cells]
