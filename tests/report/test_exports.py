import csv
import io
import json
import subprocess
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hydrostats as hs
from hydrostats import Analysis
from hydrostats.analysis import Pairing, Settings, Source, saved
from hydrostats.classroom.pack import exercise_pack
from hydrostats.report import wording
from hydrostats.report.files import csv_bytes
from tests.shared import ROOT, program, published

VERSION_1 = (ROOT / "tests/fixtures/saved/version-1.json").read_bytes()
A = [1.2, 2.1, 2.6, 3.0, 3.3, 3.5, 3.9, 4.1, 4.4, 4.6, 4.9, 5.2, 5.4, 5.8, 6.1, 6.5, 7.0, 7.6, 8.4, 9.9]


def of(values, name="values.csv", **settings):
    return Analysis(Source.read(name, "\n".join(map(str, values)).encode()), Settings(**settings))


@pytest.mark.parametrize("name", ["flat_brook_floods", "cuiaba_gev", "danube_synthetic"])
def test_a_saved_analysis_gives_the_same_numbers(name):
    before = hs.example(name).analysis().changed(unit="ft3/s", seed=4, return_period=25)
    after = hs.Analysis.open(before.save())
    assert after.settings == before.settings
    assert after.source.content == before.source.content
    assert after.record.reading == before.record.reading
    assert after.design.table.equals(before.design.table)
    assert wording.series_line(after) == wording.series_line(before)
    if name != "cuiaba_gev":
        assert Pairing(after).isolines.equals(Pairing(before).isolines)


def test_a_file_of_format_1_opens_whole():
    analysis = hs.Analysis.open(VERSION_1)
    assert analysis.record.values.tolist() == A
    assert analysis.record.values.index.tolist() == list(range(2001, 2021))
    assert (analysis.record.unit, analysis.settings.return_period, analysis.settings.level) == (
        "m3/s",
        50,
        0.95,
    )
    assert analysis.design.row.value == pytest.approx(1.2829, abs=2e-4)
    assert analysis.source.reread({"column": "other_m3s"}).record.values.iloc[0] == 2
    assert analysis.second.record.step == "daily"
    assert analysis.second.record.values.isna().sum() == 1


def test_a_file_of_format_2_opens_with_its_numbers():
    result = hs.analyze(ROOT / "tests/fixtures/saved/version-2.json")
    assert (result.settings.exclude, result.interval, result.period) == ((2010,), "persistent-1.1", 20)
    assert (len(result.sample.values), len(result.sample.estimated)) == (40, 25)
    assert (result.value, *result.limits) == pytest.approx((0.4860156, 0.3268098, 0.5697192))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (VERSION_1[:500], "damaged"),
        (b"\xff\xfe\x00", "damaged"),
        (b"[1]", "not a saved"),
        (VERSION_1.replace(b'"version": 1', b'"version": 4'), "newer Hydrostats"),
        (VERSION_1.replace(b'"logpearson3"', b'"lp9"'), "damaged.*lp9"),
        (VERSION_1.replace(b"1.2, 2.1", b'"1.2", 2.1'), "damaged"),
        (VERSION_1.replace(b"1.2, 2.1", b"1.3, 2.1"), "damaged"),
    ],
    ids=range(7),
)
def test_a_damaged_or_newer_file_is_refused(content, words):
    with pytest.raises(hs.HydrostatsError, match=words):
        saved.load(content)


@given(st.data(), st.sampled_from([None, -1, 1e99, "x", [], [None], {}, {"a": 1}, True]))
def test_any_damage_gives_an_analysis_or_a_message(data, junk):
    document = part = json.loads(VERSION_1)
    while isinstance(part, dict) and part:
        parent, key = part, data.draw(st.sampled_from(sorted(part)))
        part = part[key]
    parent[key] = junk
    try:
        assert saved.load(json.dumps(document).encode()).source.record.values.count() == 20
    except hs.HydrostatsError as error:
        assert "analysis" in str(error)


def test_workbook_formulas_recalculate_to_the_cores_values(tmp_path):
    office = program("soffice", "libreoffice")
    symmetric = 10 ** (1 + 0.1 * np.linspace(-1, 1, 21))
    cases = {
        "brook": hs.example().analysis(),
        "cuiaba": of(published("cuiaba")),
        "floods": hs.example("wheaton").analysis(),
        "dry": of([0, 0, *A[2:]]),
        "no_skew": of(symmetric),
        "small_skew": of(symmetric * np.r_[np.ones(20), 1.004]),
    }
    for name, analysis in cases.items():
        (tmp_path / f"{name}.xlsx").write_bytes(analysis.workbook())
    edited = openpyxl.load_workbook(tmp_path / "cuiaba.xlsx")
    edited["Sample"]["B2"] = 5
    edited.save(tmp_path / "edited.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "out"]
    subprocess.run([*command, *tmp_path.glob("*.xlsx")], check=True, capture_output=True, timeout=200)

    def read(name, title):
        sheet = openpyxl.load_workbook(tmp_path / "out" / f"{name}.xlsx", data_only=True)[title]
        check = [
            row[1]
            for row in sheet.iter_rows(min_col=3, max_col=4, values_only=True)
            if row[0] == "Check on β"
        ]
        return [sheet[f"K{row}"].value for row in range(4, 10)], check

    periods = [2, 5, 10, 20, 50, 100]
    for name, analysis in cases.items():
        for title, family, check in (
            ("Log-Pearson III", "logpearson3", []),
            ("GEV for minima", "gev_min", ["OK"]),
        ):
            expected = hs.fit(analysis.sample, family, "mom").design_value(periods)
            assert read(name, title) == (pytest.approx(expected, rel=1e-6), check), (name, title)
    changed = hs.fit(np.r_[5, published("cuiaba")[1:]], "logpearson3", "mom", tail="low")
    assert read("edited", "Log-Pearson III")[0] == pytest.approx(changed.design_value(periods), rel=1e-6)
    assert read("edited", "GEV for minima")[1] == ["SOLVE β AGAIN"]


@pytest.mark.parametrize("name", ["=1+1", "<b>x</b>", "@SUM(A1)\x07"])
def test_a_name_stays_text(name):
    analysis = of(A, name)
    station = openpyxl.load_workbook(io.BytesIO(analysis.workbook()))["Summary"]
    cell = next(row[1] for row in station.iter_rows() if row[0].value == "Station")
    assert (cell.value, cell.data_type) == (name.rstrip("\x07"), "s")
    assert b"<b>x" not in analysis.report().rpartition(b"<body>")[2]
    header, row = csv.reader(
        io.StringIO(csv_bytes(pd.DataFrame({name: [name], "n": [-1.5]})).decode("utf-8-sig"))
    )
    assert header[0] == row[0] == (name if name.startswith("<") else f"'{name}")
    assert row[1] == "-1.5"


def test_a_dry_river_still_gets_its_files():
    analysis = of([0] * 19 + [3])
    assert b"19 of the 20 values are zero" in analysis.report(joint=True)
    assert "are zero" in openpyxl.load_workbook(io.BytesIO(analysis.workbook()))["GEV for minima"]["A1"].value


def test_exercises_repeat_and_match_their_key():
    pack = exercise_pack("HYD301", 3, 20, gaps=True, dry_spells=True)
    assert pack == exercise_pack(" HYD301 ", 3, 20, gaps=True, dry_spells=True)
    archive, other = (
        zipfile.ZipFile(io.BytesIO(p)) for p in (pack, exercise_pack("HYD302", 1, 20, True, True))
    )
    key = pd.read_csv(archive.open("teacher/answer-key.csv"))
    files = [archive.read(f"students/{name}") for name in key.file]
    assert len({file.partition(b"date,")[2] for file in (*files, other.read(f"students/{key.file[0]}"))}) == 4
    for file, (_, answers) in zip(files, key.iterrows(), strict=True):
        assert b"Synthetic" in file[:50]
        sample = hs.annual_minima(hs.read_station(file))
        assert len(sample.values) == answers.years_used
        assert hs.fit(sample, "logpearson3", "mom").design_value(2) == pytest.approx(answers["7Q2_m3s"])
    for bad in (("", 3), ("x", 10**6)):
        with pytest.raises(hs.HydrostatsError):
            exercise_pack(*bad)
