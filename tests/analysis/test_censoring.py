import numpy as np
import pandas as pd
import pytest

import hydrostats as hs
from hydrostats.cli.flags import as_flags
from hydrostats.report import frequency, snippets, tables

FLOWS = pd.Series(
    np.random.default_rng(0).lognormal(-3.5, 1, 40).round(4), pd.Index(range(1981, 2021), name="year")
)
LIMIT = 0.02


def file(mark="<", limit=LIMIT):
    cells = FLOWS.astype(str).mask(limit > FLOWS, f"{mark}{limit}")
    return "synthetic.csv", cells.rename("minimum (m3/s)").to_csv().encode()


def finding(result, kind):
    (found,) = (f for f in result.findings if f.kind == kind)
    return found


@pytest.mark.parametrize(("mark", "remedies"), [("<", 1), ("", 2)])
def test_a_floor_may_be_the_gauges(mark, remedies):
    result = hs.analyze(file(mark), family="lognormal")
    assert result.value == hs.fit(FLOWS.clip(lower=LIMIT), "lognormal", "mom", tail="low").design_value(10)
    offered = finding(result, "floor").remedies
    assert len(offered) == remedies
    mended = result.changed(**offered[-1].settings)
    expected = hs.fit(FLOWS, "lognormal", tail="low", censored_below=LIMIT)
    assert mended.value == pytest.approx(expected.design_value(10))
    assert {f.kind for f in mended.findings} & {"floor", "censored", "below_limit"} == {
        "censored",
        "below_limit",
    }
    assert as_flags(offered[-1].settings) == "--method mle" + " --censored-below 0.02" * (not mark)
    assert mended.comparison().models["lognormal", "mle"].loglik == pytest.approx(expected.loglik)


def test_a_few_marks_are_found_without_a_floor():
    result = hs.analyze(file(limit=0.007), convention="usgs", family="lognormal", method="mle")
    assert result.model.params == hs.fit(FLOWS.clip(lower=0.007), "lognormal").params
    (remedy,) = finding(result, "censored").remedies
    assert result.changed(**remedy.settings).model.censored.equals(FLOWS < 0.007)
    assert (tables.sample_table(result.sample)["Marked as less than"] == "yes").sum() == (FLOWS < 0.007).sum()


def test_the_limit_reaches_the_plot_snippet_report_and_saved_file(tmp_path, monkeypatch):
    result = hs.analyze(file(""), family="gamma", censored_below=LIMIT, replicates=200)
    (points,) = (trace for trace in hs.plot(result).data if trace.name == "Below the detection limit")
    assert len(points.text) == (FLOWS < LIMIT).sum()
    assert "ln F(c)" in " ".join(frequency.method(result).paragraphs)
    assert hs.analyze(("saved.json", result.save())).limits == result.limits
    monkeypatch.chdir(tmp_path)
    (tmp_path / "synthetic.csv").write_bytes(file("")[1])
    exec(snippets.for_fit(result), names := {})
    assert names["result"].limits == result.limits


def test_tests_of_fit_are_not_shared_between_models():
    plain = hs.analyze(file(""), family="normal", method="mle")
    plain.p_values(plain.model)
    assert not plain.has_p_values(plain.changed(censored_below=LIMIT).model)


@pytest.mark.parametrize(
    ("settings", "cause"), [({"floor": LIMIT}, "Choose one"), ({"method": "mom"}, "maximum likelihood")]
)
def test_what_cannot_go_with_a_limit_is_refused(settings, cause):
    with pytest.raises(hs.HydrostatsError, match=cause):
        hs.analyze(file()).changed(censored_below=LIMIT, **settings)


def test_a_trend_without_support_can_be_taken_back():
    (remedy,) = finding(hs.analyze(file(limit=0), family="lognormal", trend="location"), "trend_fit").remedies
    assert as_flags(remedy.settings) == "without --trend"
