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
    record = days([1] * 10 + [10] * 335 + [1] * 20)
    found = hs.reservoir_storage(record, 3)
    assert (found.volume, hs.reservoir_storage(record, 3, passes=1).volume) == (60, 40)
    assert found.drawdowns.days.tolist() == [10, 30] and "Without that join, 40.0" in found.notes[0]
    assert found.curve.to_numpy() == pytest.approx(30 * np.maximum(found.curve.index - 1, 0))


@pytest.mark.parametrize("first", ["2001-08-01", "2001-09-17", "2000-02-29", "2001-12-31"])
@pytest.mark.parametrize("last", ["2006-11-30", "2006-10-05", "2008-02-28", "2007-07-29", "2007-08-01"])
def test_like_years_need_one_dry_seasons_storage_wherever_the_record_is_cut(first, last):
    dates = pd.date_range(first, last)
    flow = pd.Series(np.where(dates.month.isin([8, 9, 10, 11]), 2.0, 30.0), dates)
    assert hs.reservoir_storage(flow, 6).volume == pytest.approx(122 * (6 - 2))


def test_the_second_pass_starts_where_the_year_left_off():
    flow = steady("2001-03-01", "2005-08-31", 10.0)
    flow["2001-03-01":"2001-03-20"] = flow["2001-09-01":"2001-09-10"] = flow["2005-08-17":] = 1
    found = hs.reservoir_storage(flow, 3)
    assert found.volume == 2 * (15 + 10) and found.drawdowns.lowest.iloc[-1] == pd.Timestamp("2001-09-10")


@pytest.mark.parametrize(("first", "last"), [("2001-03-01", "2004-02-28"), ("1999-10-01", "2004-09-30")])
def test_whole_years_run_twice_in_full(first, last):
    flow = steady(first, last)
    assert hs.reservoir_storage(flow).inflow.size == 2 * flow.size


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


@pytest.mark.parametrize("residue", [5e-324, 1e-300, 1e-30, 1e-9, -1e-15])
@pytest.mark.parametrize("scale", [1, 1e6])
def test_a_vanishing_flow_is_dry(residue, scale):
    table = np.random.default_rng(0).gamma(5, size=(40, 12))
    table[7, 8] = residue
    index = hs.standardized_index(monthly(scale * table), 1).values.to_numpy()[8::12]
    wet = np.delete(table[:, 8], 7)
    chances = 1 / 40 + 39 / 40 * stats.gamma.cdf(wet, *stats.gamma.fit(wet, floc=0))
    np.testing.assert_allclose(index, stats.norm.ppf(np.insert(chances, 7, 1 / 80)), atol=0.005)


def test_small_units_are_not_dry():
    flows = monthly(np.random.default_rng(0).gamma(2, size=(20, 12)))
    np.testing.assert_allclose(
        hs.standardized_index(flows / 1e12).values, hs.standardized_index(flows).values
    )


@pytest.mark.parametrize("method", ["gamma", "ranks"])
@pytest.mark.parametrize("noise", [0, 1e-11, 1e-9, 1e-7, 1e-6])
def test_noise_in_a_steady_release_is_no_drought_and_hides_none(noise, method):
    rng = np.random.default_rng(0)
    table = rng.gamma(5, size=(35, 12))
    table[:, 3] = 70 * (1 + noise * rng.standard_normal(35))
    table[33, 3] = 60
    index = hs.standardized_index(monthly(table), 1, method, (1980, 2009)).values.to_numpy()[3::12]
    np.testing.assert_allclose(index, np.insert(np.zeros(34), 33, stats.norm.ppf(0.5 / 31)))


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
