"""Codes, thresholds and intervals, and what is said or refused. All records here are synthetic."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import hydrostats as hs
from hydrostats.floods import expected_moments
from hydrostats.series.selection import select_years
from tests.floods.test_method import INF, peaks


def coded(codes, since=None, **flows):
    """A sample with USGS codes by year. `y1900=9000` adds a peak."""
    values = pd.concat(
        [peaks(), pd.Series({int(name[1:]): flow for name, flow in flows.items()}, dtype=float)]
    )
    table = pd.DataFrame(
        {"codes": pd.Series(codes, dtype=str), "highest_since": pd.Series(since, dtype=float)}
    )
    return replace(hs.as_sample(values, "high", unit="ft3/s"), peak_codes=table.fillna({"codes": ""}))


def kinds(flood):
    return {finding.kind for finding in flood.findings}


def test_every_form_of_the_peaks_gives_one_answer():
    flows = peaks()
    table = pd.DataFrame({"year": flows.index, "lower": flows.to_numpy(), "upper": flows.to_numpy()})
    dated = flows.set_axis(pd.to_datetime([f"{year}-03-01" for year in flows.index]))
    forms = [
        hs.Record(flows, "annual"),
        hs.as_sample(flows, "high"),
        table,
        table[::-1],
        dated,
        flows.tolist(),
    ]
    for form in forms:
        assert hs.bulletin17c(form).params == pytest.approx(hs.bulletin17c(flows).params)


def test_codes_become_intervals_and_ranges():
    record = coded({1960: "4,Bd", 1961: "8", 1962: "3", 1963: "6", 1964: "2,C", 1965: "O", 1966: "2,Bm"})
    years, flows = hs.bulletin17c(record).years, peaks()
    columns = ["lower", "upper", "threshold", "ceiling"]
    assert years.loc[1960, columns].tolist() == [0, flows[1960], flows[1960], INF]
    assert years.loc[1961, columns].tolist() == [flows[1961], INF, 0, flows[1961]]
    assert set(flows.index) - set(years.index) == {1962, 1963, 1964, 1965}


def test_regulated_peaks_are_kept_by_the_remedy():
    record = coded({1963: "6"})
    (finding,) = (f for f in hs.bulletin17c(record).findings if f.kind == "regulated")
    assert 1963 in hs.bulletin17c(record, **finding.remedies[0].settings).years.index
    with pytest.raises(hs.HydrostatsError, match="leaves out 45 regulated or urban peaks"):
        hs.bulletin17c(coded(dict.fromkeys(range(1956, 2001), "6")))


def test_historical_peaks_suggest_their_thresholds():
    record = coded({1900: "7", 1920: "7", 2010: "7"}, {1900: 1879}, y1900=9000, y1920=6000, y2010=5000)
    flood = hs.bulletin17c(record)
    assert [row[:3] for row in flood.thresholds] == [
        (1880, 1899, 9000),
        (1900, 1950, 6000),
        (2001, 2010, 5000),
    ]
    assert flood.years.kind.value_counts().to_dict() == {"censored": 78, "systematic": 50, "historical": 3}
    assert "assumed_thresholds" in kinds(flood)
    confirmed = hs.bulletin17c(record, thresholds=flood.thresholds, intervals=flood.intervals)
    assert confirmed.params == flood.params
    assert "assumed_thresholds" not in kinds(confirmed)
    assert "no_threshold" in kinds(hs.bulletin17c(record, thresholds=[]))


def test_a_historical_flood_without_a_discharge_is_not_taken_as_small():
    record, thresholds = coded({1900: "7"}), [(1890, 1950, 5000)]
    flood = hs.bulletin17c(record, thresholds=thresholds)
    assert 1900 not in flood.years.index
    assert "historical_unused" in kinds(flood)
    bounded = hs.bulletin17c(record, thresholds=thresholds, intervals=[(1900, 5000, None)])
    assert bounded.years.loc[1900, ["lower", "upper", "kind"]].tolist() == [5000, INF, "historical"]
    assert "historical_unused" not in kinds(bounded)


def test_a_year_left_out_by_choice_stays_out():
    sample = select_years(hs.as_sample(peaks(), "high"), None, [1960])
    assert (
        1960 not in hs.bulletin17c(sample, thresholds=[(1960, 1960, 50)], intervals=[(1960, 70)]).years.index
    )


def test_a_later_threshold_overrides_an_earlier_one():
    rows = [(1900, 1950, 5000), (1910, 1919, 8000), (1920, 1929, None), (1930, 1939, 0)]
    years = hs.bulletin17c(peaks(), thresholds=rows).years.loc[:1950]
    assert years.upper.value_counts().to_dict() == {5000: 21, 8000: 10}


def test_thresholds_that_contradict_the_peaks_are_pointed_out():
    assert "below_threshold" in kinds(hs.bulletin17c(peaks(), thresholds=[(1900, 1960, 5000)]))
    flood = hs.bulletin17c(peaks(), thresholds=[(1951, 1952, None)])
    assert flood.n == 48
    assert "blank_threshold" in kinds(flood)


def test_the_threshold_for_low_outliers_can_be_fixed_or_turned_off():
    flows = peaks()
    assert hs.bulletin17c(flows, low_outlier_threshold=700).low_outlier_count == (flows < 700).sum()
    flows[[1951, 1952]] = 0, 3
    flood = hs.bulletin17c(flows, low_outlier_threshold=0)
    assert (flood.low_outlier_count, flood.low_outlier_threshold) == (1, 3)
    assert flood.params["skew"] == -1.41
    assert {"on_bound"} <= kinds(flood)


def test_a_curve_that_ends_below_a_known_flood_is_pointed_out():
    assert "support" in kinds(hs.bulletin17c(peaks(), -1.4, 0))


def test_censored_years_count_towards_the_length_of_the_record():
    assert "far beyond the 50-year record" in hs.bulletin17c(peaks()).cautions(200)[0]
    assert not hs.bulletin17c(peaks(), thresholds=[(1851, 1950, 6000)]).cautions(200)


def test_daily_means_are_not_called_peaks():
    flood = hs.bulletin17c(hs.example().record)
    assert (flood.findings[0].kind, flood.findings[0].weight) == ("daily_means", "changes_answer")
    assert "daily_means" not in kinds(hs.bulletin17c(peaks()))


def test_an_extended_record_may_not_claim_more_years_than_it_is_worth():
    long = hs.as_sample(peaks(), "high")
    short = hs.as_sample((peaks() * np.random.default_rng(1).lognormal(0, 0.25, 50))[-15:], "high")
    extended = hs.extend(short, long, "move3")
    assert (hs.bulletin17c(extended).years.kind == "estimated").sum() == len(extended.estimated) > 0
    with pytest.raises(hs.HydrostatsError, match=r"MOVE\.3"):
        hs.bulletin17c(hs.extend(short, long, "move1"))


def test_a_value_below_the_gauges_limit_is_an_interval():
    sample = replace(hs.as_sample(peaks(), "high"), censored=pd.Series(peaks().index == 1960, peaks().index))
    assert hs.bulletin17c(sample).intervals == ((1960, 0, peaks()[1960]),)


def monthly():
    return hs.example().record.values.resample("MS").mean()


def table(**columns):
    return pd.DataFrame(
        {"year": peaks().index, "lower": peaks().to_numpy(), "upper": peaks().to_numpy()} | columns
    )


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (lambda: peaks(9), "too short.*has 9"),
        (monthly, "monthly"),
        (lambda: hs.annual_maxima(monthly()), "monthly"),
        (lambda: hs.as_sample(peaks(), "low"), "low values"),
        (lambda: replace(hs.as_sample(peaks(), "high"), rate=2.5), "one peak a year"),
        (lambda: np.r_[np.zeros(20), 1:5], "6 gauged peaks above zero"),
        (lambda: np.full(20, 7.0), "3 different peaks"),
        (lambda: peaks() - 500, "0 or more"),
        (lambda: (peaks() - 500).tolist(), "0 or more"),
        (lambda: table().drop(columns="upper"), "lacks upper"),
        (lambda: table(kind="paleo"), "systematic or historical"),
        (lambda: pd.concat([table(), table()[:2]]), "overlap.*1951–1952"),
        (lambda: "peaks.txt", "read_station"),
    ],
)
def test_unusable_peaks_are_refused_by_their_cause(source, cause):
    with pytest.raises(hs.HydrostatsError, match=cause):
        hs.bulletin17c(source())


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"regional_skew": 0.1}, "give both"),
        ({"skew_option": "regional"}, "give both"),
        ({"regional_skew": 0.1, "regional_skew_mse": -1}, "negative"),
        ({"regional_skew": 30, "regional_skew_mse": 0.1}, "within ±3"),
        ({"regional_skew": np.nan, "regional_skew_mse": 0.1}, "finite"),
        ({"thresholds": (1900, 1950, 5000)}, "must be a row"),
        ({"thresholds": "1900"}, "list of rows"),
        ({"thresholds": [(1950, 1900, 5000)]}, "start before it ends"),
        ({"thresholds": [(None, 1950, 5000)]}, "blank year"),
        ({"thresholds": [(1900.5, 1950, 5000)]}, "whole number"),
        ({"thresholds": [(1900, 1950, -5)]}, "0 or more"),
        ({"thresholds": [(1900, 1950, 500, 400)]}, "not above its lower end"),
        ({"intervals": [(1900, 500, 400)]}, "above its upper bound"),
        ({"intervals": [(1900, None, None)]}, "has no flow"),
        ({"intervals": [(1900, 400, 600), (1900, 500, 700)]}, "overlap"),
        ({"low_outlier_threshold": 1e6}, "3 different peaks"),
        ({"low_outlier_threshold": -1}, "0 or more"),
    ],
)
def test_bad_options_are_refused_by_their_cause(options, cause):
    with pytest.raises(hs.HydrostatsError, match=cause):
        hs.bulletin17c(peaks(), **options)


def test_peaks_without_years_take_no_thresholds():
    with pytest.raises(hs.HydrostatsError, match="no years"):
        hs.bulletin17c(peaks().tolist(), thresholds=[(1900, 1950, 5000)])


def test_a_fit_that_does_not_converge_says_so(monkeypatch):
    monkeypatch.setattr(expected_moments, "_MOST_ROUNDS", 2)
    with pytest.raises(hs.HydrostatsError, match=r"did not converge.*100 censored years"):
        hs.bulletin17c(peaks(), thresholds=[(1851, 1950, 3000)])


def test_tests_of_fit_are_refused():
    with pytest.raises(hs.HydrostatsError, match="censored years"):
        hs.bulletin17c(peaks()).test()
