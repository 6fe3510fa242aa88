from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from hydrostats.errors import HydrostatsError
from hydrostats.series import as_sample
from hydrostats.stations.record import Record
from tests.series.records import steady


@pytest.mark.parametrize(
    "values",
    [
        [3, 1, 2],
        (3.0, Decimal(1), np.int8(2)),
        range(3, 0, -1),
        np.array([[3], [1], [2]]),
        pd.Series([3, 1, 2], dtype="Int64"),
        pd.Series([3, 1, 2], index=list("abc")),
        pd.DataFrame({"flow": [3, 1, 2]}),
    ],
)
def test_plain_values_are_undated(values):
    sample = as_sample(values, "high")
    assert sample.values.tolist() == np.ravel(values).tolist()
    assert (sample.values.dtype, sample.tail, sample.dated, sample.rate) == (float, "high", False, 1)


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ([], "empty"),
        ([1, np.nan, None], "2 missing values.*position 2"),
        (pd.Series([1, None], dtype="Float64"), "1 missing value"),
        (np.ma.masked_equal([1, -999], -999), "1 missing value"),
        ([1, 2, -np.inf], "Value 3 is infinite"),
        ([1, 10**400], "Value 2 is infinite"),
        ([1, "Ice"], "Value 2 is not a number: 'Ice'"),
        (np.array([True, False]), "not a number"),
        (np.array([1j]), "not a number"),
        ([[1, 2], [3]], "not a number"),
        (np.ones((3, 2)), "one column"),
        (pd.date_range("2000", periods=3), "dates"),
        ("gauge.csv", "read_station"),
        (None, "list or column"),
    ],
)
def test_bad_values_are_refused_by_cause(values, cause):
    with pytest.raises(HydrostatsError, match=cause):
        as_sample(values, "low")


def test_missing_years_are_dropped_and_counted():
    values = pd.Series([5, np.nan, 4], index=[1990, 1991, 1993])
    by_date = values.set_axis(pd.to_datetime(["1990-05-02", "1991-03-01", "1993-06-09"]))
    for source in (Record(values, "annual"), values, by_date):
        sample = as_sample(source, "low")
        assert sample.values.to_dict() == {1990: 5, 1993: 4}
        assert sample.excluded == {1991: "no value", 1992: "no value"}
        assert (sample.notes, sample.dated, sample.rate) == (("1 missing value left out.",), True, 1)


@pytest.mark.parametrize(("freq", "rate"), [("D", 365.25), ("MS", 12), ("100D", 3.6525)])
def test_values_more_often_than_yearly_carry_their_rate(freq, rate):
    sample = as_sample(steady("2000-01-01", "2003-12-31", freq=freq), "low")
    assert sample.rate == pytest.approx(rate)
    assert "independent" in sample.notes[0]


def test_a_sample_keeps_what_is_not_overridden():
    sample = as_sample([1, 2], "low", unit="m3/s", label="peak", rate=2.5)
    assert as_sample(sample) is sample
    turned = as_sample(sample, "high")
    assert (turned.tail, turned.unit, turned.label, turned.rate) == ("high", "m3/s", "peak", 2.5)


def test_the_values_are_copied():
    values = np.array([1.0, 2.0])
    sample = as_sample(values, "low")
    values[0] = 9
    assert sample.values[0] == 1


@pytest.mark.parametrize(
    ("options", "cause"),
    [({}, "which tail"), ({"tail": "left"}, "low, high"), ({"tail": "low", "rate": 0}, "above 0")],
)
def test_bad_options_are_named(options, cause):
    with pytest.raises(HydrostatsError, match=cause):
        as_sample([1, 2], **options)
