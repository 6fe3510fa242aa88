import numpy as np
import pandas as pd
import pytest
from scipy import stats

import hydrostats as hs
from tests.series.records import days, steady

RIVER = hs.synthetic_record(3, 30)


@pytest.mark.parametrize("passes", [1, 2])
@pytest.mark.parametrize("share", [0.2, 0.7, 1])
def test_storage_is_that_of_the_day_by_day_recursion(share, passes):
    draft, drawn, most = share * RIVER.values.mean(), 0, 0
    for flow in RIVER.values.tolist() * passes:
        drawn = max(0, drawn + (draft - flow) * 86_400)
        most = max(most, drawn)
    found = hs.reservoir_storage(RIVER, draft, passes=passes)
    assert (found.volume * 1e6, found.volume_unit) == (pytest.approx(most), "hm3")
    assert found.drawdowns.volume.max() == pytest.approx(found.volume)


def test_a_closing_drought_joins_an_opening_one():
    record = days([1] * 10 + [10] * 400 + [1] * 20)
    found = hs.reservoir_storage(record, 3)
    assert (found.volume, hs.reservoir_storage(record, 3, passes=1).volume) == (60, 40)
    assert found.drawdowns.days.tolist() == [10, 30] and "Without that join, 40.0" in found.notes[0]
    assert found.curve.to_numpy() == pytest.approx(30 * np.maximum(found.curve.index - 1, 0))


def test_a_gap_is_passed_over_only_on_request():
    record = days([10] * 200 + [1] * 10 + [np.nan] * 5 + [1] * 10 + [10] * 200)
    with pytest.raises(hs.HydrostatsError, match="5 days missing"):
        hs.reservoir_storage(record, 3)
    found = hs.reservoir_storage(record, 3, skip_gaps=True)
    assert found.volume == 40 and "spans 5 missing days" in found.notes[-1]


def test_rounding_residue_is_no_drawdown():
    found = hs.reservoir_storage(steady("2000", "2003", 0.3), 0.1 + 0.2)
    assert found.volume == 0 and found.drawdowns.empty


def monthly(values):
    return pd.Series(np.ravel(values), pd.date_range("1980", periods=np.size(values), freq="MS"))


def test_the_index_by_ranks_is_scipys():
    table = np.random.default_rng(0).integers(0, 12, (25, 12)) / 10
    expected = stats.norm.ppf(stats.rankdata(table, axis=0) / 26)
    np.testing.assert_allclose(hs.standardized_index(monthly(table), 1, "ranks").values, expected.ravel())


def test_the_gamma_index_is_close_to_scipys_likelihood_fit():
    means = RIVER.values.resample("MS").mean().rolling(6).mean()
    found = hs.standardized_index(RIVER, 6, reference=(means.index[0].year + 2, means.index[0].year + 21))
    august = means[means.index.month == 8].dropna()
    usual = august[str(found.reference[0]) : str(found.reference[1])]
    expected = stats.norm.ppf(stats.gamma.cdf(august, *stats.gamma.fit(usual, floc=0)))
    np.testing.assert_allclose(found.values[august.index], expected.clip(-3.09, 3.09), atol=0.005)
    assert len(usual) == 20 and found.values.isna().tolist()[:6] == [True] * 5 + [False]


def test_a_dry_month_does_not_look_wet():
    table = np.random.default_rng(0).gamma(2, size=(20, 12))
    table[:16, 0] = 0
    assert hs.standardized_index(monthly(table), 1).values.iloc[0] == pytest.approx(stats.norm.ppf(0.4))
    plain = hs.standardized_index(monthly(table), 1, center_zeros=False)
    assert plain.values.iloc[0] == pytest.approx(stats.norm.ppf(0.8))


def test_droughts_are_named_by_their_dates_and_cut_by_gaps():
    flows = monthly(np.full(240, 10.0))
    flows["1985-11":"1986-03"], flows["1990-06":"1990-08"], flows["1990-09"] = 1, 1, np.nan
    worst, next_worst = hs.standardized_index(flows, 1, "ranks").droughts.itertuples()
    assert (f"{worst.start:%Y-%m} {worst.end:%Y-%m}", worst.months) == ("1985-11 1986-03", 5)
    assert worst.severity == pytest.approx(-5 * stats.norm.ppf(1 / 21))
    assert worst.complete and not next_worst.complete


def test_a_month_may_lack_five_days():
    flow = RIVER.values.copy()
    year = flow.index[0].year + 3
    flow[f"{year}-03-01" : f"{year}-03-05"] = flow[f"{year}-07-01" : f"{year}-07-06"] = np.nan
    index = hs.standardized_index(flow, 2).values
    assert index.index[index.isna()][1:].strftime("%Y-%m").tolist() == [f"{year}-07", f"{year}-08"]
