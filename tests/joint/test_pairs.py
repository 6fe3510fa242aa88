import numpy as np
import pandas as pd
import pytest
from scipy import stats

from hydrostats import HydrostatsError, as_sample
from hydrostats.joint import fit_joint, pair

from .cases import drought_pairs, flood_pairs, gumbel_margins

X, Y = gumbel_margins("gumbel", 2, 30)


def yearly(values, first, tail="high", **more):
    return as_sample(pd.Series(values, index=range(first, first + len(values))), tail, **more)


def test_samples_are_matched_by_year_and_the_rest_counted():
    x, y = yearly(X, 1950, "low", unit="m3/s", label="flow"), yearly(Y, 1955, label="flow")
    pairs = pair(x, y)
    assert (pairs.n, pairs.dropped) == (25, 10)
    assert pairs.table.loc[1960, ["x", "y"]].tolist() == [X[10], Y[5]]
    assert (pairs.x.tail, pairs.x.unit, pairs.x.label, pairs.y.label) == ("low", "m3/s", "flow 1", "flow 2")
    assert "10 rows left out" in pairs.notes[-1]
    assert "10 of the 35 rows" in fit_joint(x, y).warnings[-1]


def test_arrays_are_matched_by_position_and_gaps_counted():
    pairs = pair([np.nan, *X[1:]], [*Y[:-1], None], tails=("low", "high"), rate=2)
    assert (pairs.n, pairs.dropped, pairs.x.tail, pairs.y.rate) == (28, 2, "low", 2)


def test_events_bring_their_rate_and_only_shared_ones_count():
    assert drought_pairs().x.rate == pytest.approx(drought_pairs().n / 80.3, rel=0.01)
    days = pd.date_range("2000-01-01", periods=30, freq="100D")
    x = as_sample(pd.Series(X, days), "high", rate=3)
    y = as_sample(pd.Series(Y, days)[::2], "high", rate=1.5)
    assert pair(x, y).x.rate == pytest.approx(1.5)


@pytest.mark.parametrize("source", [drought_pairs, flood_pairs])
def test_tau_and_ranks_agree_with_scipy(source):
    # Deficits that are equal on paper differ by rounding, and count as ties.
    table = source().table.round({"x": 12, "y": 12})
    assert source().tau == pytest.approx(stats.kendalltau(table["x"], table["y"]).statistic, abs=1e-12)
    assert table["u"].to_numpy() == pytest.approx(stats.rankdata(table["x"]) / (len(table) + 1))


def test_tau_of_a_long_sample_with_mixed_tails():
    x, y = np.round(gumbel_margins("frank", 5, 2500))
    assert pair(x, y, tails=("low", "high")).tau == pytest.approx(
        -stats.kendalltau(x, y).statistic, abs=1e-12
    )


@pytest.mark.parametrize(
    ("x", "y", "message"),
    [
        (X[:9], Y[:9], "Too few pairs"),
        ([], [], "Too few pairs"),
        (X, Y[:20], "30 and 20 values"),
        (yearly(X, 1900), yearly(Y, 1980), "no year or event in common"),
        (yearly(X, 1900), drought_pairs().x, "cannot be matched"),
        (X, np.full(30, 2.0), "constant"),
        (X, X, "identical"),
        (X, np.log(X), "same or reverse order"),
        (X, [np.inf, *Y[1:]], "infinite"),
        (X, ["dry", *Y[1:]], "not a number"),
        (X, None, "two samples"),
        (np.arange(5001), np.arange(5001) % 7, "limit is 5,000"),
    ],
)
def test_bad_pairs_are_refused_by_their_cause(x, y, message):
    with pytest.raises(HydrostatsError, match=message):
        pair(x, y)
