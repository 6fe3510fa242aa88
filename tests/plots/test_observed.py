"""The histogram and the empirical CDF draw what was observed, and nothing else."""

import numpy as np
import plotly.graph_objects as go
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import hydrostats as hs
from hydrostats.fitting.empirical import bar_edges, shares
from hydrostats.plots.frequency import cdf_figure, density_figure, frequency_figure
from hydrostats.series.rounding import rounding_step
from tests.made_up import annual, csv, peak_file

X = annual(1, 40)
OLD = [(1889, 31000), (1913, 24000)]
MARKED = csv("year,minimum flow (m3/s)", X.astype(str).mask(X < 0.9, "<0.9").items())


def traces(draw, result):
    figure = draw(result.sample, {"model": result.model})
    go.Figure(figure.to_dict())  # which validates it
    return figure.data


def area(bars):
    return float(np.dot(bars.y, bars.width))


@pytest.mark.parametrize(
    ("file", "settings"),
    [(MARKED, {"method": "mle"}), (MARKED, {}), (hs.as_sample(X, "low"), {"censored_below": 0.9})],
    ids=["marked", "marked but fitted by moments", "named"],
)
def test_values_below_a_detection_limit_are_not_drawn_above_it(file, settings):
    result = hs.analyze(file, family="lognormal", **settings)
    bars, below, _ = traces(density_figure, result)
    assert min(bars.x - bars.width / 2) == pytest.approx(0.9)
    assert (area(bars), area(below)) == pytest.approx([(X > 0.9).mean(), (X < 0.9).mean()])
    assert (below.x[0], below.width[0]) == pytest.approx((0.45, 0.9)) and "detection limit" in below.name
    steps = traces(cdf_figure, result)[0]
    assert (steps.x[0], steps.y[0], steps.y[-1]) == pytest.approx((0.9, (X < 0.9).mean(), 1))
    assert [len(t.x) for t in traces(frequency_figure, result)[1:]] == [(X > 0.9).sum(), (X < 0.9).sum()]


@pytest.mark.parametrize("floor", [0, 0.8])
def test_years_at_zero_or_at_a_floor_have_no_bar(floor):
    x = (X - 0.8).clip(lower=0) + floor
    result = hs.analyze(hs.as_sample(x, "low"), family="weibull", method="mle", floor=floor or None)
    bars, held, _ = traces(density_figure, result)
    assert area(bars) == pytest.approx((X > 0.8).mean()) == 1 - result.model.cdf(floor)
    assert held.name.startswith(f"{(X <= 0.8).sum()} of 40 at")


def test_historical_floods_count_over_their_whole_period():
    result = hs.analyze(peak_file(3000 * X, OLD), method="bulletin17c")
    steps, bars = traces(cdf_figure, result)[0], traces(density_figure, result)[0]
    assert 1 - steps.y[steps.x <= 3000 * X.max() + 1].max() == pytest.approx(2 / (2011 - 1889))
    assert (area(bars), sum(bars.customdata)) == pytest.approx((1, 42))


def test_historical_floods_of_a_plain_fit_are_marked_and_not_counted():
    result = hs.analyze(peak_file(3000 * X, OLD))
    for draw in (density_figure, cdf_figure):
        gauged, old, _ = traces(draw, result)
        assert max(gauged.x) < 12_000 and sorted(old.x) == [24000, 31000] and "Historical" in old.name
    assert traces(frequency_figure, result)[-1].name == "Historical"


def test_shares_under_several_limits_are_those_of_scipy():
    rng = np.random.default_rng(0)
    x, limits = rng.lognormal(size=200), rng.choice([0, 0.8, 1.5], 200)
    values, censored = np.maximum(x, limits), x < limits
    # SciPy has Kaplan and Meier's estimate for values censored from below, so the values are turned over.
    turned = stats.ecdf(stats.CensoredData(-values[~censored], right=-values[censored])).sf
    found = shares(values, censored)
    for level in (0.3, 0.9, 1.2, 2.0):
        assert found[values < level].sum() == pytest.approx(turned.evaluate(-level))


@pytest.mark.parametrize("factor", [1, 0.1, 0.0283168])
@pytest.mark.parametrize("top", [3, 6, 24])
def test_rounded_values_leave_no_empty_bars(top, factor):
    x = (factor * np.repeat(np.arange(1.0, top + 1), 10)).round(4)
    assert rounding_step(x) == pytest.approx(factor, rel=0.01)
    counts = density_figure(hs.as_sample(x, "low"), {}).data[0].customdata
    assert len(counts) >= 3 and set(counts) == {len(x) / len(counts)}


def test_values_of_two_significant_figures_leave_none_either():
    x = np.array([float(f"{value:.2g}") for value in np.linspace(7.5, 16.49, 180)])
    counts = np.array(density_figure(hs.as_sample(x, "low"), {}).data[0].customdata)
    assert counts.min() > 0.85 * counts.max()
    assert rounding_step(X.to_numpy()) == 0


@given(st.lists(st.floats(0.01, 1e4), min_size=1, max_size=80), st.integers(1, 4))
def test_every_value_is_in_a_bar(values, digits):
    x = np.array([float(f"{value:.{digits}g}") for value in values * 2])
    assert np.histogram(x, bar_edges(x))[0].sum() == len(x)
