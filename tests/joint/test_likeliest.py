"""The most likely event where a margin's density is infinite at its bound."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

import hydrostats as hs
from hydrostats.plots.isolines import isoline_figure
from hydrostats.report.isolines import isoline_table

from .cases import drought_pairs

SHAPES = 0.8, 0.55
PEERS = [stats.weibull_min(shape) for shape in SHAPES]


def spiked(theta, shapes=SHAPES):
    margins = tuple(hs.distribution("weibull", scale=1, shape=shape) for shape in shapes)
    return hs.JointModel(margins, hs.copula("gumbel", theta))


def kinds(table):
    return [finding.kind for finding in table.attrs["findings"]]


def test_the_event_is_the_peak_inside_the_line():
    joint = spiked(2)

    def on_line(y):
        v = PEERS[1].cdf(y)
        u = optimize.brentq(lambda u: 1 - u - v + joint.copula.cdf(u, v) - 0.01, 0, 1, xtol=1e-14)
        x = PEERS[0].ppf(u)
        return x, joint.copula.pdf(u, v) * PEERS[0].pdf(x) * PEERS[1].pdf(y)

    best = optimize.minimize_scalar(lambda y: -on_line(y)[1], bounds=PEERS[1].ppf([0.9, 0.9899]))
    events, line = joint.design_events(100), joint.isolines(100)
    assert line.density.max() > -10 * best.fun  # the spike
    assert_allclose(events.loc["most_likely", ["x", "y"]].tolist(), [on_line(best.x)[0], best.x], rtol=1e-4)
    assert kinds(events) == ["density_spike"]


def test_the_shading_the_likely_stretch_and_the_table_follow_the_event():
    joint = spiked(2)
    lines, events = joint.isolines([10, 100]), joint.design_events(100, likely=True)
    event = events.loc["most_likely"]
    assert PEERS[1].ppf(0.5) < events.y["severe_x"] < event.y < events.y["severe_y"]
    shading = isoline_figure(joint, joint.isolines(100), shade=True).data[0]
    assert (shading.x[-1], shading.y[-1]) == pytest.approx((event.x, event.y), rel=0.02)
    assert min(shading.y) > PEERS[1].ppf(0.01)
    table = isoline_table(joint, lines).query("`Return period (years)` == 100")
    for column in ("Joint density", "Relative likelihood"):
        assert table.Y[table[column].idxmax()] == pytest.approx(event.y, rel=0.02)


@pytest.mark.parametrize("shapes", [SHAPES, (0.5, 0.5)])
def test_with_no_peak_the_two_values_are_equally_rare(shapes):
    """Under independence the 1% AND line holds the pair of two 10% values, and its density has no peak."""
    events = spiked(1, shapes).design_events(100)
    expected = [stats.weibull_min.isf(0.1, shape) for shape in shapes]
    assert_allclose(events.loc["most_likely", ["x", "y"]].tolist(), expected, rtol=1e-3)
    assert (events.label["most_likely"], kinds(events)) == ("Typical", ["no_peak"])


@pytest.mark.parametrize("kind", ["and", "or", "kendall"])
@pytest.mark.parametrize("tails", [("high", "high"), ("low", "low"), ("high", "low"), ("low", "high")])
def test_no_spike_draws_an_event_to_the_end_of_any_line(kind, tails):
    for copula in (hs.copula("gumbel", 1.5), hs.copula("frank", -3), hs.copula("clayton", 2)):
        joint = hs.JointModel(spiked(1).margins, copula, tails)
        x, y = joint.design_events(100, kind).loc["most_likely", ["x", "y"]]
        assert joint.return_period(x, y, kind) == pytest.approx(100, rel=1e-5)
        alone = joint.return_periods(x, y).probability[["x", "y"]]
        assert np.all((alone > 0.001) & (alone < 0.95)), copula


def test_floods_with_pearson_margins_keep_a_large_peak():
    floods = hs.flood_events(record := hs.example().record, hs.flood_threshold(record))
    pairs = hs.pair(floods.sample("peak"), floods.sample("volume"))
    joint = hs.fit_joint(pairs, margins=("pearson3", "pearson3"), margin_method="lmom")
    event = joint.design_events(100).loc["most_likely"]
    assert event.x > pairs.x.values.quantile(0.95) and event.y > pairs.y.values.quantile(0.95)


def test_an_event_holds_no_vanishing_value():
    joint = hs.fit_joint(drought_pairs(), margins=("weibull", "logpearson3"))
    deficits = joint.design_events(100).y.dropna()
    assert deficits["severe_x"] == 0 and deficits.drop("severe_x").min() > 0.1
