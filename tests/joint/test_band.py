"""The band as it is drawn."""

import numpy as np
import pytest

import hydrostats as hs
from hydrostats.copulas import ISOLINE_KINDS
from hydrostats.joint.possible import possible
from hydrostats.plots.isolines import isoline_figure
from tests.polygons import inside, outside_band

from .cases import drought_pairs, flood_pairs, gumbel_margins, minima_pairs

X, Y = gumbel_margins("gumbel", 2, 25)
MODELS = {
    "floods": lambda: hs.fit_joint(flood_pairs(), margin_method="lmom"),
    "droughts": lambda: hs.fit_joint(drought_pairs(), margins=("weibull", "weibull"), margin_method="lmom"),
    "minima": lambda: hs.fit_joint(minima_pairs(), margins=("logpearson3",) * 2, margin_method="mom"),
    "minima near zero": lambda: hs.fit_joint(minima_pairs(), margins=("gumbel_min", "normal")),
    "high and low": lambda: hs.fit_joint(X, 100 / Y, tails=("high", "low"), margin_method="lmom"),
    "low and high": lambda: hs.fit_joint(
        X - 60, Y, copula="frank", tails=("low", "high"), margin_method="lmom"
    ),
}


@pytest.mark.parametrize("kind", ISOLINE_KINDS)
@pytest.mark.parametrize("name", MODELS)
def test_a_band_holds_its_own_line(name, kind):
    joint = MODELS[name]()
    band, lines = joint.band(100, kind, replicates=39), joint.isolines(100, kind)
    for log in (False, True):
        figure = isoline_figure(joint, lines, band=band, log=log)
        traces = {trace.name: trace for trace in figure.data}
        assert outside_band(figure, traces["100 years"], traces["90% band"]) == 0


def test_the_band_of_floods_is_where_the_refitted_lines_run():
    """Its left arm spans the limits of the 100-year volume alone, and no wedge runs down to the origin."""
    joint = MODELS["floods"]()
    figure = isoline_figure(joint, joint.isolines(100), band=joint.band(100))
    band = next(trace for trace in figure.data if trace.name == "90% band")
    _, lower, upper = joint.margins[1].design_table([100], interval="percentile").iloc[0]
    peak = flood_pairs().x.values.quantile(0.25)
    volumes = np.array([0.3 * lower, 0.95 * lower, 1.05 * lower, 0.95 * upper, 1.05 * upper])
    assert inside([peak] * 5, volumes, band.x, band.y).tolist() == [False, False, True, True, False]
    assert possible(joint.physical_limits, np.array(band.x), np.array(band.y)).all()


def test_a_band_that_misses_its_line_is_stretched_and_says_so():
    """Moments understate a heavy tail, so most refitted lines fall short of the one that they came from."""
    x, y = np.exp(2 * np.random.default_rng(0).standard_normal((2, 30)))
    joint = hs.fit_joint(x, x * y, ("lognormal3", "lognormal3"), margin_method="mom")
    band = joint.band(1000, level=0.3, replicates=99)
    assert (band.x_mild <= band.x).all() and (band.x <= band.x_severe).all()
    assert "outside_limits" in [finding.kind for finding in band.attrs["findings"]]
