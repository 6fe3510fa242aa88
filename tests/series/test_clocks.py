"""The same readings as a Series and as a file, on clocks that change for summer."""

import numpy as np
import pandas as pd
import pytest

from hydrostats import HydrostatsError, analyze, annual_minima, as_sample, read_station
from hydrostats.series.daily import as_daily
from tests.series.records import steady

NEW_YORK = "America/New_York"


def as_file(readings, form=None):
    return read_station(readings.rename("flow").rename_axis("time").to_csv(date_format=form).encode())


def daily(source):
    found = as_daily(source, "")
    return pd.Series(found.flow, found.dates(np.arange(len(found.flow))))


@pytest.fixture(params=[lambda readings: readings, as_file], ids=["series", "file"])
def given(request):
    return request.param


def test_a_burst_of_readings_counts_for_its_time(given):
    burst = steady("2021-06-02 12:00", "2021-06-02 13:55", freq="5min")
    burst[:"2021-06-02 13:00"] = 130
    readings = burst.combine_first(steady("2021-06-01", "2021-06-03 23:00", freq="h"))
    assert daily(given(readings)).tolist() == pytest.approx([10, 10 + 120 * 65 / 1440, 10])


@pytest.mark.parametrize("step", ["h", "15min"])
@pytest.mark.parametrize("offsets", [True, False])
def test_a_day_of_25_hours(given, step, offsets):
    readings = steady("2021-11-06 04:00Z", "2021-11-09 04:59Z", freq=step)
    readings["2021-11-07 06:00Z":"2021-11-07 06:59Z"] = 260
    readings = readings.tz_convert(NEW_YORK)
    assert daily(given(readings if offsets else readings.tz_localize(None))).tolist() == [10, 20, 10]


@pytest.mark.parametrize("offsets", [True, False])
def test_a_day_of_23_hours(given, offsets):
    readings = steady("2021-03-13 05:00Z", "2021-03-16 03:00Z", freq="h")
    readings["2021-03-14 06:00Z"] = 240
    readings = readings.tz_convert(NEW_YORK)
    assert daily(given(readings if offsets else readings.tz_localize(None))).tolist() == [10, 20, 10]


@pytest.mark.parametrize("form", ["%Y-%m-%dT%H:%M:%S%z", "%d.%m.%Y %H:%M %Z"])
def test_offsets_and_zone_names_in_other_spellings(form):
    readings = steady("2020-10-23 22:00Z", "2020-10-26 22:00Z", freq="h")
    readings["2020-10-25 01:00Z"] = 260
    assert as_file(readings.tz_convert("Europe/Berlin"), form).values.tolist() == [10, 20, 10]


def test_rows_given_twice_are_no_change_of_clock():
    readings = steady("2021-06-01", "2021-06-03 23:00", freq="h")
    record = as_file(pd.concat([readings, steady("2021-06-02 01:00", "2021-06-02 05:00", 99.0, "h")]))
    assert record.values.tolist() == [10, 10, 10]
    assert any("repeated" in note for note in record.notes)


@pytest.mark.parametrize("zone", ["Europe/London", "Europe/Paris", "Australia/Sydney", NEW_YORK])
def test_local_midnights_written_in_utc(given, zone):
    dates = pd.date_range("2000-04-01", "2012-03-31")
    flow = pd.Series(np.random.default_rng(0).integers(1, 99, len(dates)).astype(float), dates)
    source = given(flow.tz_localize(zone).tz_convert("UTC"))
    assert daily(source).to_dict() == flow.to_dict()
    assert annual_minima(source).values.index.tolist() == list(range(2001, 2013))


@pytest.mark.parametrize("hour", ["09:00", "17:00", "23:59"])
@pytest.mark.parametrize("zone", [None, NEW_YORK])
def test_a_daily_reading_stays_on_its_own_day(given, hour, zone):
    readings = steady(f"2001-01-01 {hour}", f"2001-12-31 {hour}").tz_localize(zone)
    assert daily(given(readings)).index.equals(pd.date_range("2001-01-01", "2001-12-31"))


def test_irregular_readings_with_gaps_agree():
    rng = np.random.default_rng(1)
    minutes = rng.choice([5, 15, 60, 60, 60, 900], 2000, p=[0.2, 0.2, 0.2, 0.2, 0.195, 0.005]).cumsum()
    readings = pd.Series(
        rng.gamma(2, size=2000).round(3),
        pd.Timestamp("2021-10-01", tz=NEW_YORK) + pd.to_timedelta(minutes, "min"),
    )
    readings[rng.random(2000) < 0.02] = np.nan
    assert daily(readings).isna().any()
    pd.testing.assert_series_equal(daily(readings.sample(frac=1, random_state=0)), daily(as_file(readings)))


def test_an_analysis_of_a_series_holds_the_files_record():
    readings = steady("2011-01-01 00:00Z", "2021-12-31 00:00Z", freq="8h").tz_convert(NEW_YORK).cumsum()
    record = analyze(readings).record
    assert (record.step, record.values.to_dict()) == ("daily", as_file(readings).values.to_dict())


def test_a_second_reading_in_a_daily_record_is_averaged(given):
    readings = steady("2001-01-01 07:00", "2001-01-20 07:00")
    readings[pd.Timestamp("2001-01-05 17:00")] = 30
    assert daily(given(readings.sort_index()))["2001-01-05"] == 20


def test_readings_that_cover_no_day_are_refused_but_can_be_a_sample():
    readings = steady("2021-06-01", "2021-06-01 06:00", freq="h").tz_localize(NEW_YORK)
    with pytest.raises(HydrostatsError, match="cover no day"):
        daily(readings)
    assert as_sample(readings, "low").values.index.equals(readings.index.tz_localize(None))
