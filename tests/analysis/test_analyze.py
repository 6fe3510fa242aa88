"""`hs.analyze`: its inputs, its defaults on real rivers, and the remedy of each finding."""

import io
import json
import shlex
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import hydrostats as hs
from hydrostats.cli import main
from hydrostats.cli.flags import as_flags
from hydrostats.report import tables, wording
from tests.shared import ROOT, shared

BROOK = ROOT / "hydrostats/examples/flat_brook.csv.gz"
RECORD = hs.example().record
FLOOR = [2.0] * 9 + [2.1, 2.3, 2.4, 2.6, 2.7, 2.9, 3.0, 3.2, 3.3, 3.5, 3.7, 3.9, 4.1, 4.4, 4.7, 5.0, 5.4, 5.9]
FLOOR += [6.5, 7.3, 8.4]
NOISE = np.random.default_rng(3).normal(0, 0.2, 60)


def by_year(values, tail="low"):
    return hs.as_sample(pd.Series(values, index=1960 + np.arange(len(values))), tail)


def finding(result, kind):
    return next(found for found in result.findings if found.kind == kind)


def test_every_input_gives_the_same_answer():
    first = hs.analyze(BROOK)
    sample = hs.annual_minima(RECORD)
    for data in (
        str(BROOK),
        BROOK.read_bytes(),
        io.BytesIO(BROOK.read_bytes()),
        RECORD,
        RECORD.values,
        sample,
        first.save(),
    ):
        result = hs.analyze(data)
        assert (result.value, *result.limits) == pytest.approx((first.value, *first.limits))
    row = hs.analyze_stations([BROOK]).iloc[0]
    assert (row.value, row.lower, row.upper, row.interval) == (first.value, *first.limits, "persistent")
    assert first.limits == tuple(first.changed(return_period=10).design.row[["lower", "upper"]])


def test_the_usgs_convention_gives_the_released_numbers():
    result = hs.analyze(BROOK, convention="usgs")
    assert (result.value, *result.limits) == pytest.approx((0.2103021, 0.183571657, 0.231102682))
    assert hs.analyze(BROOK).independent_limits == result.limits
    assert "0.184 to 0.231" in wording.independence(hs.analyze(BROOK))


def test_limits_allow_for_persistence_only_where_the_order_is_known():
    values = np.exp(NOISE)
    assert hs.analyze(hs.as_sample(values, "low")).interval == "persistent"
    assert hs.analyze("\n".join(map(str, values)).encode()).interval == "calibrated"
    assert hs.analyze(by_year(values), interval="calibrated").independent_limits is None


def test_a_gap_beside_the_record_flood_does_not_lose_it():
    record = replace(RECORD, values=RECORD.values.mask(RECORD.values.index == "1955-08-22"))
    result = hs.analyze(record, tail="high")
    assert round(result.value) == 138
    assert "would give 113" in finding(result, "gaps").text
    assert hs.analyze(record, series="floods").sample.values.max() == RECORD.values.max()
    for strict in ({"convention": "usgs"}, {"max_missing_days": 0}):
        dropped = hs.analyze(record, tail="high", **strict)
        assert round(dropped.value) == 113
        assert dropped.changed(**finding(dropped, "gaps").remedies[0].settings).value == result.value


def test_a_gappy_record_keeps_most_of_its_years():
    path = shared("stations/usgs-pandas-csv-09180500.csv")
    sample = hs.analyze(path).sample
    assert len(sample.values) > 20
    assert round(sample.values.min()) == 1421
    assert len(hs.analyze(path, convention="usgs").sample.values) == 6


def test_a_southern_river_starts_its_year_in_the_wet_season():
    result = hs.analyze(shared("stations/bom-hrs-410730-v2015.csv"))
    assert (result.sample.year_start, round(result.value, 2)) == (9, 3.90)
    assert "would give 3.18" in finding(result, "year_boundary").text
    named = result.changed(year_start=4)
    assert round(named.value, 2) == 3.18
    assert finding(named, "year_boundary").remedies[0].settings == {"year_start": 9}


def test_a_drought_that_no_start_can_hold_is_said_to_count_twice():
    result = hs.analyze(shared("stations/nrfa-gdf-39065.csv"))
    twice = finding(result, "year_boundary")
    assert "counted twice" in twice.text and "2012 and 2013" in twice.text
    assert 2013 not in result.changed(**twice.remedies[0].settings).sample.values


def test_a_year_with_no_flood_is_a_low_outlier():
    result = hs.analyze(shared("stations/camels-us-09512280.txt"), tail="high")
    low = finding(result, "low_outlier")
    assert (round(result.value), low.weight) == (2993, "changes_answer")
    assert result.changed(**low.remedies[0].settings).value > 4260


def test_a_floor_holds_the_design_value():
    result = hs.analyze(hs.as_sample(FLOOR, "low"))
    assert round(result.value, 2) == 1.86
    held = result.changed(floor=2.0)
    assert {"floor": 2.0} in [remedy.settings for remedy in finding(result, "floor").remedies]
    assert held.value == held.limits[0] == 2.0
    logs = np.log10(np.array(FLOOR[9:]) - 2)
    above = stats.pearson3(stats.skew(logs, bias=False), logs.mean(), logs.std(ddof=1))
    assert held.model.design_value(2) == pytest.approx(2 + 10 ** above.ppf((0.5 - 0.3) / 0.7))
    assert held.model.cdf([1.99, 2.0]) == pytest.approx([0, 0.3])


def test_droughts_get_a_family_that_suits_them():
    result = hs.analyze(RECORD, series="droughts")
    assert result.model.family == "weibull"
    assert 0.6 < result.value / result.sample.values.max() < 1.3
    assert hs.analyze(RECORD, series="droughts", convention="usgs").model.family == "logpearson3"
    assert result.changed(family="logpearson3").model.family == "logpearson3"


def test_chosen_years_are_fitted_and_reported():
    result = hs.analyze(RECORD).changed(years=(1970, 2020), exclude=[1999])
    values = hs.annual_minima(RECORD).values.loc[1970:2020].drop(1999)
    assert result.value == hs.fit(values, "logpearson3", "mom", tail="low").design_value(10)
    assert dict(tables.excluded_table(result.sample).to_numpy()) == {
        "1945–1969, 2021–2026": "outside the chosen period",
        "1999": "left out by choice",
    }
    assert "1945–1969".encode() in result.report(comparison=False)
    droughts = hs.analyze(RECORD, series="droughts", years=(1960, 1969)).sample
    assert droughts.rate == pytest.approx(len(droughts.values) / 10, rel=1e-3)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"years": (2000, 2004)}, "too few"),
        ({"years": (2020, 1990)}, "start before"),
        ({"exclude": [1850]}, "1850: the record has no such year"),
        ({"trend": "location", "design_year": 2050}, "2050"),
        ({"floor": 0.01}, "no floor"),
        ({"yeers": (1970, 2000)}, "Unknown setting"),
    ],
)
def test_an_impossible_choice_is_refused_at_once(settings, cause):
    with pytest.raises(hs.HydrostatsError, match=cause):
        hs.analyze(RECORD).changed(**settings)
    with pytest.raises(hs.HydrostatsError, match=cause):
        hs.analyze(RECORD, **settings)


@pytest.mark.parametrize("settings", [{"trend": "location"}, {"years": (1, 20)}, {"exclude": 3}])
def test_undated_values_have_no_years_to_use(settings):
    with pytest.raises(hs.HydrostatsError, match=r"years|date"):
        hs.analyze(hs.as_sample(FLOOR, "low"), **settings)


def test_a_trend_and_a_step_for_the_worse_are_remedied():
    falling = hs.analyze(by_year(np.exp(NOISE - np.linspace(0, 1.2, 60))))
    fitted = falling.changed(**finding(falling, "trend").remedies[0].settings)
    assert fitted.value == pytest.approx(np.exp(-1.2 + 0.2 * stats.norm.ppf(0.1)), rel=0.15)
    assert fitted.changed(design_year=1960).value > falling.value
    assert " in 2019 = " in wording.headline(fitted)[0]
    stepped = hs.analyze(by_year(np.exp(NOISE - (np.arange(60) >= 25))))
    assert finding(stepped, "step").remedies[0].settings == {"years": (1985, None)}


@pytest.mark.parametrize(("tail", "sign"), [("low", 1), ("high", -1)])
def test_a_change_that_would_ease_the_design_is_told_and_not_offered(tail, sign):
    stepped = hs.analyze(by_year(np.exp(NOISE + sign * (np.arange(60) >= 25))), tail=tail)
    assert finding(stepped, "step").weight == "changes_answer"
    assert not any(f.remedies for f in stepped.findings if f.kind in ("trend", "step"))
    for chosen in (
        stepped.changed(years=(1985, None)),
        stepped.changed(family="lognormal", trend="location"),
    ):
        whole = chosen.changed(**finding(chosen, "less_safe").remedies[0].settings)
        assert sign * (chosen.value - whole.value) > 0 and len(whole.sample.values) == 60


def test_a_short_record_of_floods_is_offered_the_weighted_skew():
    short = hs.analyze(by_year(np.exp(NOISE[:15])), tail="high")
    weighted = short.changed(**finding(short, "short_record").remedies[-1].settings).model
    assert abs(weighted.params["skew"]) < abs(short.model.params["skew"]) and weighted.low_outlier_count == 0


def test_a_finding_speaks_only_of_the_value_asked_for():
    result = hs.analyze(by_year(np.exp(NOISE[:25])))
    assert "far beyond" in " ".join(result.design.table.attrs["warnings"])
    assert "far beyond" not in " ".join(result.cautions)
    assert finding(result.changed(return_period=100), "extrapolation")


@pytest.mark.parametrize(
    ("name", "tail"),
    [
        ("wsc-long-08MG026.csv", "low"),
        ("camels-us-09512280.txt", "high"),
        ("plain-noheader-ray-grendon.csv", "low"),
    ],
)
def test_a_remedys_flags_give_its_value(name, tail, capsys):
    path = shared(f"stations/{name}")
    result = hs.analyze(path, tail=tail)
    remedies = [remedy for found in result.findings for remedy in found.remedies]
    assert remedies
    for remedy in remedies[:2]:
        assert main(["analyze", str(path), "--tail", tail, *shlex.split(as_flags(remedy.settings))]) == 0
        assert wording.value_line(result.changed(**remedy.settings)) in capsys.readouterr().out


@pytest.mark.parametrize(
    "spoil",
    [
        lambda saved: saved["source"]["record"]["dates"].__setitem__(0, "1944-12-30"),
        lambda saved: saved["source"]["record"].update(unit="L/s"),
        lambda saved: saved["settings"].update(days=30),
        lambda saved: saved.update(version=1),
    ],
)
def test_the_checksum_covers_dates_and_settings(spoil):
    saved = json.loads(hs.analyze(BROOK, exclude=[1999]).save())
    assert hs.Analysis.open(json.dumps(saved, indent=1, sort_keys=True).encode()).settings.exclude == (1999,)
    spoil(saved)
    with pytest.raises(hs.HydrostatsError, match="changed since it was saved"):
        hs.Analysis.open(json.dumps(saved).encode())
