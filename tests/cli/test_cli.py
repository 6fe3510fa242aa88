import subprocess
import sys
from concurrent.futures import Executor, Future, ThreadPoolExecutor

import pandas as pd
import pytest

import hydrostats as hs
from hydrostats.cli import main
from tests.shared import ROOT

BROOK = str(ROOT / "hydrostats/examples/flat_brook.csv.gz")


def test_analyze_prints_the_table_and_writes_the_files(tmp_path, capsys):
    assert (
        main(["analyze", BROOK, "--report", str(tmp_path / "r.html"), "--workbook", str(tmp_path / "w.xlsx")])
        == 0
    )
    printed = capsys.readouterr().out
    assert "7Q10 = 0.210 m³/s" in printed
    assert "0.3797" in printed
    assert "7Q10 = 0.210 m³/s" in (tmp_path / "r.html").read_text(encoding="utf-8")
    assert (tmp_path / "w.xlsx").read_bytes().startswith(b"PK")


def test_analyze_takes_settings_and_saved_files(capsys):
    assert main(["analyze", BROOK, "--unit", "L/s", "--return-period", "2"]) == 0
    assert "7Q2 = 380 L/s" in capsys.readouterr().out
    assert main(["analyze", str(ROOT / "tests/fixtures/saved/version-1.json")]) == 0
    assert "50-year low = 1.28 m³/s" in capsys.readouterr().out


@pytest.mark.parametrize("flags", [["no-such-file.csv"], [BROOK, "--days", "0"], [BROOK, "--report", BROOK]])
def test_errors_are_one_line(flags, capsys):
    assert main(["analyze", *flags]) == 1
    assert capsys.readouterr().err.count("\n") == 1


def test_a_bad_file_gets_a_row_and_the_rest_finish(tmp_path):
    (tmp_path / "=bad.csv").write_text("nothing here")
    command = [
        sys.executable,
        "-m",
        "hydrostats",
        "batch",
        BROOK,
        str(tmp_path / "*.csv"),
        "absent.csv",
        BROOK,
    ]
    done = subprocess.run(
        [*command, "--out", tmp_path / "table.csv"],
        cwd=ROOT,
        capture_output=True,
        text=True,
        encoding="utf-8",
    )
    table = pd.read_csv(tmp_path / "table.csv")
    assert done.returncode == 1
    assert "4/4" in done.stderr
    assert table.reason.notna().tolist() == [False, True, True, False]
    assert table.value[[0, 3]].tolist() == pytest.approx([0.21030] * 2, abs=2e-5)
    assert table.lower[0] < table.value[0] < table.upper[0]


def test_batch_never_overwrites_a_station_file(tmp_path):
    station = tmp_path / "a.csv"
    station.write_text("1\n2\n3\n5\n8\n9\n")
    for source in (station, tmp_path, tmp_path / "*.csv"):
        assert main(["batch", str(source), "--out", str(station)]) == 1
    assert station.read_text() == "1\n2\n3\n5\n8\n9\n"
    for _ in range(2):  # the second run finds the first one's table in the folder
        assert main(["batch", str(tmp_path), "--out", str(tmp_path / "table.csv")]) == 0
    assert len(pd.read_csv(tmp_path / "table.csv")) == 1


def test_any_executor_serves():
    class Broken(Executor):
        def submit(self, *_):
            future = Future()
            future.set_exception(ConnectionError("node lost"))
            return future

    files = [
        BROOK,
        ("peaks.csv", b"year,peak\n" + b"".join(b"%d,%d\n" % (2000 + i, 9 + i * i) for i in range(20))),
    ]
    with ThreadPoolExecutor(2) as threads:
        table = hs.analyze_stations(files, executor=threads)
    assert table.equals(hs.analyze_stations(files))
    assert table.statistic.tolist() == ["7Q10", "100-year value"]
    assert hs.analyze_stations(files, executor=Broken()).reason.str.contains("node lost").all()
