"""Codes, bounds, dry years, floors and rates keep their meaning wherever they go. The data are synthetic."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import hydrostats as hs
from hydrostats.analysis.inputs import Saved
from hydrostats.report import indices, permit_tables

HEAD = "agency_cd\tsite_no\tpeak_dt\tpeak_va\tpeak_cd\n5s\t15s\t10d\t8s\t33s\n"
OLD = [("1903-00-00", 9000, "7"), ("1936-03-00", 7000, "7")]


def lognormal(n, median, seed=0):
    """Evenly spaced quantiles with a deviation of 0.5 in logarithms, shuffled, by year from 1961."""
    scores = np.random.default_rng(seed).permutation(stats.norm.ppf((np.arange(n) + 0.5) / n))
    return pd.Series(median * np.exp(0.5 * scores), 1961 + np.arange(n))


PEAKS = lognormal(40, 800).round()
ROWS = [(f"{year}-03-09", flow, "") for year, flow in PEAKS.items()]


def peak_file(rows):
    return (HEAD + "".join(f"USGS\t01234567\t{day}\t{flow:g}\t{code}\n" for day, flow, code in rows)).encode()


def table(head, rows):
    return (head + "\n" + "".join(f"{key},{value}\n" for key, value in rows)).encode()


def below(flows, limits):
    pairs = zip(flows.items(), np.broadcast_to(limits, len(flows)), strict=True)
    return [(key, f"<{limit}" if flow < limit else flow) for (key, flow), limit in pairs]


def daily():
    """Each year has one smooth trough, of a depth of its own."""
    days = pd.date_range("1961-01-01", "1990-12-31")
    trough = lognormal(30, 2.0)[days.year].to_numpy()
    return pd.Series(trough + 9 * np.sin(np.pi * (days.day_of_year - 200) / 365) ** 2, days).round(3)


def kinds(findings):
    return {finding.kind for finding in findings}


def saved_by_1_1(study, **record):
    source = replace(study.source, record=replace(study.source.record, **record))
    return replace(study, source=source, saved=Saved("1.1.0", 2, study.settings, None))


@pytest.mark.parametrize("code", ["3", "O", "2,3"])
def test_a_peak_that_is_no_flood_of_the_river_is_left_out(code):
    study = hs.analyze(peak_file([*ROWS, ("2001-03-09", 20000, code)]))
    logs = np.log(PEAKS)
    right = np.exp(stats.pearson3.ppf(0.99, stats.skew(logs, bias=False), logs.mean(), logs.std()))
    assert study.value == pytest.approx(right, rel=1e-6)
    assert list(study.sample.excluded) == [2001] and "peaks_left_out" in kinds(study.findings)
    assert "corrected" in kinds(saved_by_1_1(study).findings)
    bulletin = study.changed(method="bulletin17c", thresholds=[(1950, 2001, 5000)])
    assert 2001 not in bulletin.model.years.index


def test_historical_floods_are_not_pooled_extended_from_or_screened():
    plain, coded = (hs.as_sample(hs.read_station(peak_file(old + ROWS)), "high") for old in ([], OLD))
    region = hs.region({"coded": coded, "other": hs.as_sample(lognormal(30, 50, 1), "high")}, runs=100)
    assert region.sites["mean"]["coded"] == pytest.approx(PEAKS.mean())
    assert "peaks_left_out" in kinds(region.findings)
    short = hs.as_sample(PEAKS.iloc[-15:] ** 0.9 * lognormal(40, 1, 2).iloc[-15:] ** 0.1, "high")
    assert hs.extend(short, coded).values.equals(hs.extend(short, plain).values)
    assert hs.screen(coded).table.p_value["Trend"] == hs.screen(plain).table.p_value["Trend"]


def test_a_frame_whose_index_lacks_the_historical_dates_keeps_their_peaks():
    frame = pd.DataFrame(OLD + ROWS, columns=["peak_dt", "peak_va", "peak_cd"])
    frame.index = pd.DatetimeIndex(pd.to_datetime(frame.peak_dt, format="%Y-%m-%d", errors="coerce").values)
    record = hs.read_station(frame)
    assert record.values[[1903, 1936]].tolist() == [9000, 7000] and record.peak_codes.codes[1903] == "7"


def test_a_greater_than_sign_is_code_8():
    signed = table("year,peak flow", ((y, f">{1500}" if q > 1500 else q) for y, q in PEAKS.items()))
    study = hs.analyze(signed, method="bulletin17c")
    assert study.model.years.query("upper == inf").index.tolist() == PEAKS.index[PEAKS > 1500].tolist()
    assert study.value == pytest.approx(800 * np.exp(0.5 * stats.norm.ppf(0.99)), rel=0.05)
    assert "peak_codes" in kinds(hs.analyze(signed).findings)


@pytest.mark.parametrize(
    ("column", "less", "estimated"),
    [("1_00060_00003_cd", "A:<", "A:e"), ("qualifier", "LESSTHAN", "ESTIMATED")],
)
def test_daily_qualifiers_mark_censored_and_estimated_values(column, less, estimated):
    flow = daily().iloc[:800]
    codes = np.where(flow < 3, less, np.where(flow > 10, estimated, "A"))
    rows = ((f"{day:%F}", f"{max(q, 3)},{code}") for (day, q), code in zip(flow.items(), codes, strict=True))
    study = hs.Analysis.open(table(f"datetime,1_00060_00003,{column}", rows))
    assert (flow < 3).any() and study.record.censored.tolist() == (flow < 3).tolist()
    assert f"marks {(flow > 10).sum()} values as estimated" in " ".join(study.record.notes)


def test_floods_from_days_that_overtopped_the_gauge_get_a_caution():
    rows = ((f"{day:%F}", ">12" if flow > 12 else flow) for day, flow in daily().items())
    study = hs.analyze(table("date,flow", rows), replicates=100)
    assert "censored" in kinds(study.changed(tail="high").findings) - kinds(study.findings)


def test_an_old_study_says_that_its_files_bounds_were_passed_over():
    study = hs.analyze(table("year,peak flow", ((y, f">{q}" if q > 1500 else q) for y, q in PEAKS.items())))
    assert "corrected" not in kinds(saved_by_1_1(study).findings)
    assert "corrected" in kinds(saved_by_1_1(study, peak_codes=None).findings)


def test_an_old_study_of_a_threshold_family_says_that_its_limits_may_shift():
    study = hs.analyze(PEAKS, tail="high", family="gev", method="mle", replicates=100)
    assert "refitted" in kinds(saved_by_1_1(study).findings) - kinds(study.findings)


def test_permit_flows_that_rest_on_a_detection_limit_are_called_upper_bounds():
    def bounds(limit):
        rows = ((f"{day:%F}", flow) for day, flow in below(daily(), limit))
        return " ".join(hs.permit_flows(table("date,flow", rows), replicates=100).attrs["warnings"])

    assert "1B3, 4B3, 30B3: Flows below a detection limit" in bounds(2)
    assert "detection limit" not in bounds(0.1)


def test_indices_and_seasons_say_that_they_take_censored_days_at_their_limit():
    rows = [(f"{day:%F}", flow) for day, flow in below(daily(), 2)]
    study = hs.analyze(table("date,flow", rows), replicates=100)
    assert indices.duration(study).findings[0].text.startswith(f"{(daily() < 2).sum():,} values below")
    assert "censored" in kinds(permit_tables.seasons(study).findings)


def test_a_region_recovers_the_moments_of_a_censored_gauge():
    flows = lognormal(60, 2.0)
    whole, cut, most = (hs.read_station(table("year,minimum flow", below(flows, c))) for c in (0, 1.6, 2.5))
    region = hs.region({"whole": whole, "cut": cut, "most": most}, runs=100)
    assert region.sites.loc["cut"].to_numpy() == pytest.approx(region.sites.loc["whole"].to_numpy(), rel=0.02)
    assert list(region.left_out) == ["most"] and "censored" in kinds(region.findings)


def test_a_better_gauge_is_no_trend():
    flows = lognormal(50, 2.0)
    record = hs.read_station(table("year,minimum flow", below(flows, np.repeat([3.0, 0.5], 25))))
    right = stats.kendalltau(flows.index, flows.clip(lower=3.0)).pvalue
    assert hs.screen(record).table.p_value["Trend"] == pytest.approx(right, abs=0.02) and right > 0.05


def test_bulletin_gives_no_flood_where_dry_years_alone_say_so():
    peaks = PEAKS.where(PEAKS.index % 5 < 2, 0)
    study = hs.analyze(peaks, tail="high", method="bulletin17c", return_period=2)
    assert study.value == 0 and study.changed(return_period=5).value > 0
    assert study.limits == (0, np.sort(peaks)[int(stats.binom.ppf(0.95, 40, 0.5))])


def test_a_floor_holds_for_every_window_that_rests_on_it():
    flow = daily().clip(lower=1.6)
    assert hs.permit_flows(flow, floor=1.6, replicates=100).value[["1Q10", "7Q10"]].tolist() == [1.6, 1.6]
    flow["1975-02-01"] = 0.5  # a day's failure of the release
    found = hs.permit_flows(flow, floor=1.6, replicates=100).attrs["warnings"]
    assert any(text.startswith("1Q10: These minima fall below the floor") for text in found)


def test_peaks_over_a_threshold_take_their_rate_from_the_period_of_record():
    days = pd.date_range("2001-01-15", periods=20, freq="61D")
    lines = (
        "[POT Details]\nRecord Period,01 Oct 2000,30 Sep 2005\n[End]\n[POT Gaps]\n01 Jan 2005,31 Jan 2005\n"
        "[End]\n[POT Rejected]\n20 Jan 2005,10 Feb 2005,01 Jun 2005,10 Jun 2005\n[End]\n[POT Values]\n"
    ) + "".join(f"{day:%d %b %Y},{flow},1.0\n" for day, flow in zip(days, PEAKS, strict=False))
    study, rate = hs.analyze(lines.encode()), 20 / ((1826 - 41 - 10) / 365.25)
    assert study.sample.rate == pytest.approx(rate) == hs.analyze(study.save()).sample.rate
    assert study.changed(rate=2).sample.rate == 2
    old = saved_by_1_1(study, rate=None)
    assert old.sample.rate == 1 and old.findings[0].remedies[0].settings == {"rate": round(rate, 2)}


def test_dated_peaks_take_their_rate_from_their_dates():
    days = np.sort(np.random.default_rng(0).choice(7305, 80, replace=False))
    dates = (pd.Timestamp("1990") + pd.to_timedelta(days, "D")).strftime("%F")
    assert hs.analyze(table("date,peak flow", zip(dates, lognormal(80, 50), strict=True))).sample.rate == 4


@pytest.mark.parametrize("again", ["1970-03-09", "1970-05-20"])
def test_annual_peaks_with_a_repeated_or_tied_row_stay_annual(again):
    rows = [(f"{year}-0{1 + year % 8}-09", flow) for year, flow in PEAKS.items()]
    record = hs.read_station(table("date,peak flow", sorted([*rows, (again, PEAKS[1970])])))
    assert record.step == "annual" and record.values.tolist() == PEAKS.tolist()


@pytest.mark.parametrize("line", ["1970,1970,1980,1981", "1970,1980-1981", "1970,1970\n1980,1981"])
def test_every_rejected_year_is_called_rejected(line):
    values = "".join(f"09 Mar {year},{flow},1.0\n" for year, flow in PEAKS.items())
    study = hs.analyze(f"[AM Details]\n[End]\n[AM Rejected]\n{line}\n[End]\n[AM Values]\n{values}".encode())
    right = dict.fromkeys([1971, 1981, 1982], "rejected by the agency")
    assert study.sample.excluded == right == hs.analyze(study.save()).sample.excluded


def test_a_rounded_recession_is_the_same_in_any_unit():
    falls = np.outer(np.random.default_rng(0).uniform(25, 35, 40), np.exp(-np.arange(48) / 30)).ravel()
    flow = pd.Series([float(f"{q:.2g}") for q in falls], pd.date_range("2000", periods=len(falls)))
    assert hs.recession(flow * 0.3048**3).master == pytest.approx(hs.recession(flow).master, rel=1e-9)


@pytest.mark.parametrize("section", [indices.recession, indices.storage, indices.drought_index])
def test_an_old_study_says_that_its_low_flow_indices_are_corrected(section):
    flow = daily().round(1).iloc[:-100]
    flow["1970-07-19"] = 1e-200
    study = hs.analyze(flow)
    assert "corrected" in kinds(section(saved_by_1_1(study)).findings) - kinds(section(study).findings)
