"""Bulletin 17C through the one call, the files and the command line. The peak file here is synthetic."""

import io
import shlex
from dataclasses import replace

import plotly.graph_objects as go
import pytest
from openpyxl import load_workbook

import hydrostats as hs
from hydrostats.analysis import Settings
from hydrostats.cli import main
from hydrostats.cli.flags import as_flags
from hydrostats.plots.floods import peaks_figure
from hydrostats.plots.frequency import frequency_figure
from hydrostats.report import snippets
from tests.floods.test_method import peaks

STUDY = {
    "regional_skew": -0.2,
    "regional_skew_mse": 0.12,
    "thresholds": [(1851, 1950, 5000), (1900, 1909, None)],
    "intervals": [(1880, 6000, 9000), (1890, 7000), (1960, 2000, None)],
    "low_outlier_threshold": 400.0,
}


def peak_file(codes=None):
    """In the USGS's layout. `codes` maps a year to its peak_va, peak_cd and year_last_pk."""
    rows = {year: (round(flow), "", "") for year, flow in peaks().items()} | (codes or {})
    lines = ["agency_cd\tsite_no\tpeak_dt\tpeak_va\tpeak_cd\tyear_last_pk", "5s\t15s\t10d\t8s\t33s\t4s"]
    lines += ["USGS\t09999991\t{}-03-02\t{}\t{}\t{}".format(year, *rows[year]) for year in sorted(rows)]
    return "\n".join(lines).encode()


@pytest.fixture(scope="module")
def study():
    return hs.analyze(("peaks.txt", peak_file()), **STUDY)


def test_the_one_call_gives_what_the_function_does(study):
    table = hs.bulletin17c(hs.read_station(peak_file()), **STUDY).design_table([100])
    assert (study.value, *study.limits) == pytest.approx(table.loc[100].tolist())
    assert study.method == "bulletin17c"


def test_it_is_the_remedy_for_low_outliers():
    result = hs.analyze(peak_file({1960: (3, "", "")}), interval="asymptotic")
    (finding,) = (f for f in result.findings if f.kind == "low_outlier")
    mended = result.changed(**finding.remedies[0].settings)
    assert mended.model.low_outlier_count == 1
    assert not {"low_outlier", "outlier"} & {f.kind for f in mended.findings}


def test_a_peak_files_codes_fill_the_tables_and_are_saved():
    codes = {1900: (9000, "7", 1879), 1920: ("", "7", ""), 1960: (300, "4", ""), 1961: (900, "6", "")}
    plain = hs.analyze(("peaks.txt", peak_file(codes)), interval="asymptotic")
    (finding,) = (f for f in plain.findings if f.kind == "peak_codes")
    assert "1900, 1920, 1960" in finding.text
    flood = plain.changed(**finding.remedies[0].settings)
    for model in (flood.model, hs.Analysis.open(flood.save()).model):
        assert model.intervals == ((1900, 9000, 9000), (1960, 0, 300))
        assert [row[:3] for row in model.thresholds] == [(1880, 1950, 9000)]
        assert set(range(1880, 2001)) - set(model.years.index) == {1920, 1961}
    (assumed,) = (f for f in flood.findings if f.kind == "assumed_thresholds")
    assert as_flags(assumed.remedies[0].settings) == "--thresholds=1880:1950:9000"


def test_it_implies_floods_and_gives_way_to_low_flows():
    flood = hs.analyze(hs.example().record, thresholds=[(1900, 1944, 300)])
    assert (flood.sample.tail, flood.method) == ("high", "bulletin17c")
    for other in (flood.changed(tail="low"), flood.changed(family="gev")):
        assert other.model.method == "mom"
        assert other.changed(method="bulletin17c").value == flood.value


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"method": "bulletin17c", "tail": "low"}, "for floods"),
        ({"method": "bulletin17c", "family": "gev"}, "Log-Pearson III"),
        ({"method": "bulletin17c", "series": "mean"}, "annual peaks"),
        ({"thresholds": "1900-1950"}, "colons"),
        ({"intervals": "1900:5:7,1900:6:8"}, "overlap"),
        ({"keep_regulated": "yes"}, "True or False"),
    ],
)
def test_what_does_not_go_together_is_refused(settings, cause):
    with pytest.raises(hs.HydrostatsError, match=cause):
        hs.analyze(hs.example().record, **settings)


def test_a_change_of_unit_converts_the_tables(study):
    assert study.changed(unit="m3/s").limits == pytest.approx([x * 0.3048**3 for x in study.limits])
    assert study.changed(unit="m3/s").changed(unit="L/s").changed(unit=None).value == pytest.approx(
        study.value
    )


def test_the_saved_file_the_link_and_the_snippet_keep_it(study, tmp_path, monkeypatch):
    assert hs.Analysis.open(study.save()).limits == study.limits
    for settings in (study.settings, replace(study.settings, thresholds=(), keep_regulated=True)):
        assert Settings().with_query(settings.to_query(Settings())) == settings
    monkeypatch.chdir(tmp_path)
    (tmp_path / "peaks.txt").write_bytes(peak_file())
    for analysis in (study, study.changed(method="mom", interval="asymptotic")):
        exec(snippets.for_fit(analysis), names := {})
        assert names["result"].value == analysis.value


def test_the_command_line_takes_its_flags(study, tmp_path, capsys):
    (path := tmp_path / "peaks.txt").write_bytes(peak_file())
    flags = as_flags(study.settings.of_stages("floods") | {"skew_option": "weighted", "keep_regulated": True})
    assert main(["analyze", str(path), *shlex.split(flags)]) == 0
    said = capsys.readouterr().out
    assert f"100-year flood = {float(f'{study.value:.3g}'):,.0f}" in said
    assert "Regional skew: −0.200, mean square error 0.12" in said


def test_the_report_and_the_workbook_state_the_inputs(study):
    report = study.report(comparison=False).decode().partition("<body>")[2]
    for words in ("Expected Moments", "1851–1950", "6,000 to 9,000", "above 2,000", "Censored years"):
        assert words in report
    book = load_workbook(io.BytesIO(study.workbook()))
    rows = list(book["Years of Bulletin 17C"].values)
    assert rows[1][:4] == ("1851–1879", "Below a threshold", 0, 5000)
    assert len(rows) == 1 + 50 + 2 + 4  # headings, gauged and historical peaks, and runs of censored years


def test_the_figures_tell_the_kinds_of_peak_apart(study):
    through_time = peaks_figure(study.model)
    for figure in (through_time, frequency_figure(study.sample, {"": study.model})):
        go.Figure(figure.to_dict())  # validates it
        traces = {trace.name: trace for trace in figure.data}
        assert sorted(traces["Historical"].y) == [7000, 7500]
        assert len(traces["Low outlier, censored"].y) == (peaks().round() < 400).sum()
    censored = next(trace for trace in through_time.data if trace.name == "Censored years")
    assert list(censored.x[:4]) == [1850.5, 1850.5, 1879.5, 1879.5]
    assert study.model.years_used == "140 years (50 gauged, 2 historical, 88 below a threshold)"
