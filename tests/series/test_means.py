import numpy as np
import pandas as pd
import pytest

from hydrostats.errors import HydrostatsError
from hydrostats.series import annual_means, monthly_series
from hydrostats.stations.record import Record
from tests.series.records import flat_brook, steady


def test_means_agree_with_pandas():
    flow = flat_brook().values
    september = flow[flow.index.month == 9]
    sample = monthly_series(flat_brook(), 9)
    assert sample.values.to_dict() == pytest.approx(september.groupby(september.index.year).mean().to_dict())
    assert (sample.label, sample.unit, sample.excluded) == ("September mean flow", "m3/s", {})
    water_years = flow.groupby(flow.index.year + (flow.index.month >= 10)).mean().loc[1946:2024]
    assert annual_means(flat_brook()).values.to_dict() == pytest.approx(water_years.to_dict())


@pytest.mark.parametrize("step", ["daily", "monthly"])
@pytest.mark.parametrize(
    ("unit", "volume_unit", "a_day"),
    [
        ("m3/s", "hm3", 0.864),
        ("ft3/s", "acre-ft", 19.83471),
        ("L/s", "m3", 864),
        ("m3/h", "m3", 240),
        ("L/s/km2", "mm", 0.864),
        ("ML/day", "ML", 10),
        ("mm/day", "mm", 10),
        ("", "flow-days", 10),
    ],
)
def test_totals_are_volumes(step, unit, volume_unit, a_day):
    flow = steady("2003-01-01", "2004-12-31", freq="D" if step == "daily" else "MS")
    sample = monthly_series(Record(flow, step, unit), 2, "total", tail="high")
    assert sample.values.to_dict() == pytest.approx({2003: 28 * a_day, 2004: 29 * a_day})
    assert (sample.unit, sample.tail) == (volume_unit, "high")


def test_monthly_totals_are_not_totalled_again():
    sample = monthly_series(
        Record(steady("2003-01-01", "2003-12-01", freq="MS"), "monthly", "hm3"), 3, "total"
    )
    assert (sample.values.tolist(), sample.unit) == ([10], "hm3")


def test_an_allowed_gap_does_not_lower_a_total():
    flow = steady("2003-01-01", "2004-12-31")
    flow["2003-06-10":"2003-06-11"] = np.nan
    assert monthly_series(flow, 6, "total").excluded == {2003: "2 days missing"}
    assert monthly_series(flow, 6, "total", max_missing_days=2).values.tolist() == [300, 300]


def test_months_are_weighted_by_their_length():
    flow = steady("2003-01-01", "2003-12-01", 0.0, "MS")
    flow["2003-02-01"] = 365
    assert annual_means(flow, year_start=1).values.to_dict() == {2003: 28}


def test_refusals_name_their_cause():
    flow = steady("2003-01-01", "2003-05-31")
    with pytest.raises(HydrostatsError, match="this record is annual"):
        annual_means(Record(pd.Series([1.0], index=[2000]), "annual"))
    with pytest.raises(HydrostatsError, match=r"no complete year \(August\)"):
        monthly_series(flow, 8)
    with pytest.raises(HydrostatsError, match="mean, total"):
        monthly_series(flow, 1, "sum")
