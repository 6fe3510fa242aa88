import numpy as np
import pytest

import hydrostats as hs
from tests.published import CASES, TABLE_5, against_table_5
from tests.shared import published, shared


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.what)
def test_published_value(case):
    for printed, ours in zip(case.expected.split(), np.atleast_1d(case.ours()), strict=True):
        expected, digits = float(printed), 2.001 * 10.0 ** -len(printed.partition(".")[2])
        slack = {"reach": 0.01, "0.01": 0.01, "0.01%": 1e-4 * expected}.get(case.rule, digits)
        assert (ours - expected if case.rule in ("reach", "beat") else abs(ours - expected)) <= slack, printed


@pytest.mark.parametrize("factor", [1e-3, 35.3147, 1e3])
@pytest.mark.parametrize(
    ("sample", "family", "best"),
    [("cuiaba", "btl_gumbel", 190.473), ("cuiaba", "mcdonald_gumbel", 190.476), ("phrae", "mwr", 289.905)],
)
def test_the_best_optima_are_reached_in_any_unit(sample, family, best, factor):
    x = published(sample)
    assert -hs.fit(x * factor, family).loglik - len(x) * np.log(factor) < best + 0.01


def test_the_weibull_beats_the_cuiaba_papers_models():
    example = hs.example("cuiaba")
    table = hs.compare(example.record, [*example.settings.families, "weibull"], tail="low").table
    assert table.family[0] == "weibull"


def test_wildcat_creek_under_the_usgs_rule():
    sample = hs.annual_minima(hs.read_station(shared("stations/usgs-dv-rdb-03335000.txt")))
    assert len(sample.values) == 63
    assert hs.fit(sample, "logpearson3", "mom").design_value([2, 10, 50]) == pytest.approx(
        [100.819, 63.770, 48.068], abs=0.002
    )


@pytest.mark.parametrize(("lam", "method"), TABLE_5)
def test_the_cfgmwem_papers_study(lam, method):
    scores, ratios = against_table_5(lam, method, replicates=600)
    assert np.abs(scores).max() < 3
    assert np.median(ratios) == pytest.approx(1, abs=0.15)
