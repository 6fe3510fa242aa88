"""A doubt of the reader reaches every answer, and each remedy settles it."""

import pandas as pd
import pytest

import hydrostats as hs
from hydrostats.api.row import station_row
from hydrostats.cli import main
from hydrostats.report import wording
from tests.shared import ROOT

MISREAD = ROOT / "tests" / "fixtures" / "misread"
NO_WORD, STACKED = MISREAD / "year_and_flow_no_word.csv", MISREAD / "stations_stacked_under_titles.csv"


def doubted(analysis):
    return [finding for finding in analysis.findings if finding.kind == "doubt"]


@pytest.mark.parametrize("path", [NO_WORD, STACKED], ids=["tail", "station"])
def test_each_remedy_settles_the_doubt(path):
    result = hs.analyze(path, interval="asymptotic")
    (finding,) = doubted(result)
    assert finding.weight == "changes_answer"
    assert wording.provenance(result) == ["Rests on a guess about the file"]
    answered = [result.changed(**remedy.settings) for remedy in finding.remedies[:2]]
    assert [bool(other.record.doubts) for other in answered] == [False] * len(answered)
    assert answered[0].value == result.value != answered[1].value


def test_a_named_tail_is_no_guess():
    assert not hs.analyze(NO_WORD, tail="low").record.doubts


def test_the_command_prints_the_flag_and_the_batch_has_a_column(capsys):
    main(["analyze", str(STACKED), "--interval", "asymptotic"])
    assert "--select 'station=Great Mallow River at Example Ford'" in capsys.readouterr().out
    assert "floods or low flows" in station_row(NO_WORD, {}, {"interval": "asymptotic"})["doubt"]


def test_doubts_bounds_and_codes_are_saved():
    bounded = NO_WORD.read_bytes().replace(b"1985,331", b"1985,<150")
    before = hs.analyze(bounded).record
    after = hs.Analysis.open(hs.analyze(bounded).save()).record
    assert after.doubts == before.doubts != ()
    assert after.censored[after.censored].index.tolist() == [1985]
    peaks = hs.analyze(MISREAD / "usgs_watstore_peaks.txt")
    pd.testing.assert_frame_equal(hs.Analysis.open(peaks.save()).record.peak_codes, peaks.record.peak_codes)


def test_a_data_frame_can_be_read_again_with_another_column():
    frame = pd.read_csv(NO_WORD).set_axis(["year", "upper"], axis=1).assign(lower=lambda f: f.upper + 100)
    result = hs.analyze(frame, tail="high")
    assert result.record.doubts[0].choices == ("upper", "lower")
    assert result.changed(reader={"column": "lower"}).sample.values.min() == 270
