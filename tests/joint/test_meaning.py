"""A value keeps its meaning in a pair: its tail, its year, its rate, and whether it was measured."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import hydrostats as hs
from hydrostats.analysis import Pairing, Source
from hydrostats.analysis.joint.findings import joint_findings
from hydrostats.report import snippets
from hydrostats.report.isolines import joint_basis
from tests.made_up import annual, csv, neighbour, peak_file, river

LOGNORMAL = {"margins": ("lognormal", "lognormal"), "copula": "gumbel"}
X = annual(1, 50)
Y = neighbour(X, 3)


def kinds(findings):
    return {finding.kind: finding for finding in findings}


def minima(values):
    return hs.read_station(csv("year,minimum flow (m3/s)", values.items()))


def test_files_of_minima_are_paired_as_low_flows():
    events = hs.fit_joint(minima(X), minima(Y), **LOGNORMAL).design_events(10)
    assert events.x["both_margins"] == pytest.approx(stats.lognorm.ppf(0.1, *stats.lognorm.fit(X, floc=0)))
    unnamed = hs.pair(minima(X), hs.read_station(csv("year,flow", Y.items())))
    assert (unnamed.y.tail, list(kinds(unnamed.findings))) == ("high", ["assumed_tail"])


@pytest.fixture(scope="module")
def november():
    """A daily record whose floods come in November, its neighbour's calendar-year peaks, and their τ."""
    own = river(1, wettest=325)
    other = neighbour(own, 0.5, 0.05)
    peaks = other.groupby(other.index.year).agg(["idxmax", "max"])
    tau = stats.kendalltau(own.groupby(own.index.year).max(), peaks["max"]).statistic
    return own, peaks, tau


@pytest.mark.parametrize("daily_first", [True, False])
def test_a_daily_record_takes_the_years_of_a_file_of_peaks(november, daily_first):
    own, peaks, tau = november
    files = [
        csv("date,flow (m3/s)", own.items()),
        csv("date,peak flow (m3/s)", peaks.to_numpy()),
    ][:: 1 if daily_first else -1]
    analysis = hs.analyze(files[0], tail="high", pairs="stations")
    analysis = replace(analysis, second=Source.read("other.csv", files[1]))
    for pairing in map(Pairing, (analysis, hs.Analysis.open(analysis.save()))):
        assert pairing.pairs.tau == pytest.approx(tau) and tau > 0.9
        assert "in years from January" in joint_basis(pairing)
        assert "different_years" not in kinds(joint_findings(pairing))


def test_low_flows_keep_their_own_years_beside_a_file_of_floods(november):
    analysis = hs.analyze(november[0], pairs="stations")
    pairs = Pairing(replace(analysis, second=Source.read("peaks.txt", peak_file(3000 * X)))).pairs
    assert (pairs.x.year_start, pairs.y.year_start) == (analysis.sample.year_start, 10)
    assert kinds(pairs.findings)["different_years"].weight == "for_information"


def test_an_index_gauge_takes_them_too(november):
    own, peaks, _ = november
    short = csv("date,peak flow (m3/s)", peaks.to_numpy()[:15])
    result = hs.analyze(short, gauges={"long": own}, extend="move1")
    assert result.sample.values[15:].to_numpy() == pytest.approx(peaks["max"][15:], rel=0.15)


@pytest.mark.parametrize("dated", [True, False])
def test_years_that_differ_get_a_caution(november, dated):
    own, peaks, _ = november
    # With years alone, only the values can show it: these floods all come before the new year.
    own = own if dated else own.where(own.index.month >= 10, own / 3)
    flows = neighbour(own, 0.5, 0.05).groupby(own.index.year).max()
    file = csv("date,peak flow", peaks.to_numpy()) if dated else csv("year,peak flow", flows.items())
    joint = hs.fit_joint(hs.annual_maxima(own), hs.read_station(file), margin_method="lmom")
    assert kinds(joint.findings)["different_years"].weight == "changes_answer"
    assert not hs.pair(hs.annual_maxima(own, year_start=1), hs.read_station(file)).findings


@pytest.mark.parametrize(
    ("first", "second", "years"), [("1980", "2019", 40), ("1990", "2009", 20)], ids=["whole", "overlap"]
)
def test_shared_floods_come_at_their_own_rate(first, second, years):
    own = river(1)
    flows = own[first:], neighbour(own, 0.5, 0.03)[:second]
    x, y = (hs.flood_events(flow, hs.flood_threshold(flow, rate=3)).sample("peak") for flow in flows)
    shared = len(x.values.index.intersection(y.values.index))
    assert hs.pair(x, y).x.rate == pytest.approx(shared / years, rel=1e-3)
    listed = hs.pair(replace(x, events=None), replace(y, events=None))  # as from two lists of floods
    assert listed.x.rate == pytest.approx(shared / years, rel=1e-3 if years == 40 else 0.2)
    assert "shared_events" in kinds(listed.findings)


def test_historical_floods_and_estimates_are_no_ordinary_years():
    old = [(1889, 31000), (1913, 24000)]
    with_old, without = (
        hs.pair(*(hs.read_station(peak_file(3000 * flows, floods)) for flows in (X, Y)))
        for floods in (old, [])
    )
    assert with_old.table.equals(without.table)
    assert "1889, 1913" in kinds(with_old.findings)["historical"].text
    extended = hs.extend(hs.as_sample(X[:20], "low"), hs.as_sample(Y, "low"))
    pairs = hs.pair(extended, hs.as_sample(Y, "low"))
    assert (pairs.n, list(kinds(pairs.findings))) == (20, ["estimated"])


def test_bounds_in_a_peak_file_are_kept():
    codes = {X.idxmin(): "4", X.idxmax(): "8"}
    joint = hs.fit_joint(
        hs.read_station(peak_file(3000 * X, codes=codes)), hs.as_sample(Y, "high"), **LOGNORMAL
    )
    assert joint.margins[0].censored.sum() == 1
    assert str(X.idxmax()) in kinds(joint.findings)["peak_codes"].text


LIMIT = 0.8
BELOW = X < LIMIT
MARKED = csv(
    "year,minimum flow A (m3/s),minimum flow B (m3/s)",
    zip(X.index, X.astype(str).mask(BELOW, "<0.8"), Y, strict=True),
)
CENSORED_FIT = stats.lognorm.fit(stats.CensoredData(X[~BELOW], left=[LIMIT] * BELOW.sum()), floc=0)


def marked(**settings):
    return Pairing(hs.analyze(MARKED, reader={"column": 2}, **settings))


def test_censored_values_enter_margin_and_copula_as_bounds():
    joint = marked(margin_x="lognormal", margin_y="lognormal", copula="gaussian").joint
    assert joint.design_events(10).x["both_margins"] == pytest.approx(
        stats.lognorm.ppf(0.1, *CENSORED_FIT), 1e-3
    )
    a = stats.norm.ppf(stats.lognorm.cdf(X.clip(lower=LIMIT), *CENSORED_FIT))
    b = stats.zscore(np.log(Y))

    def misfit(r):
        given = stats.norm(r * b, np.sqrt(1 - r**2))
        return -np.where(BELOW, given.logcdf(a), given.logpdf(a)).sum()

    assert joint.copula.theta == pytest.approx(optimize.minimize_scalar(misfit, bounds=(0, 0.99)).x, abs=1e-3)


@pytest.mark.parametrize("method", ["ifm", "mle"])
def test_the_band_of_a_censored_margin_is_that_of_its_own_refits(method):
    joint = marked(margin_x="lognormal", margin_y="lognormal", joint_method=method).joint
    end = joint.band(10, replicates=199 if method == "ifm" else 39).iloc[0]
    alone = hs.fit(joint.pairs.x, "lognormal", censored_below="marked").design_table(
        [10], interval="percentile"
    )
    assert [end.x_severe, end.x_mild] == pytest.approx(alone.iloc[0][["lower", "upper"]].tolist(), rel=0.1)
    assert not {"ties", "poor_fit"} & set(kinds(joint.findings))


def test_an_estimator_that_cannot_take_bounds_says_so_and_offers_one_that_can():
    pairing = marked(margin_method="lmom")
    finding = kinds(joint_findings(pairing))["censored"]
    assert finding.weight == "changes_answer"
    mended = Pairing(pairing.study.changed(**finding.remedies[0].settings))
    assert mended.joint.margins[0].censored.sum() == BELOW.sum()
    assert marked().joint.margins[0].censored.sum() == BELOW.sum()
    assert "extrapolation" in kinds(joint_findings(marked()))["below_limit"].text


def test_a_named_detection_limit_holds_on_joint_too():
    plain = hs.example().analysis().changed(pairs="minima")
    before = Pairing(plain).design_events(10)
    result = plain.changed(censored_below=0.25, joint_periods=[10])
    events = Pairing(result).design_events(10)
    assert events.x["both_margins"] == pytest.approx(result.value) != before.x["both_margins"]
    names = {}
    exec(snippets.for_joint(result), names)
    pd.testing.assert_frame_equal(names["events"], events)
