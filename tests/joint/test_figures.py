from dataclasses import replace

import numpy as np
import plotly.graph_objects as go
import pytest

from hydrostats.copulas import ISOLINE_KINDS
from hydrostats.joint import danube_model, fit_joint, hydrograph
from hydrostats.plots.isolines import isoline_figure
from hydrostats.plots.joint import hydrograph_figure, rank_figure, simulation_figure

from .cases import drought_pairs, flood_pairs


def validated(figure):
    return go.Figure(figure.to_dict())


def named(figure):
    return {trace.name: trace for trace in figure.data}


@pytest.mark.parametrize("kind", ISOLINE_KINDS)
@pytest.mark.parametrize("log", [False, True])
def test_isoline_figure_holds_every_layer_in_view(kind, log):
    joint = fit_joint(flood_pairs(), margin_method="lmom")
    layers = {"band": joint.band(100, kind, replicates=19), "events": joint.design_events(100, kind)}
    figure = validated(
        isoline_figure(joint, joint.isolines([10, 100], kind), shade=True, point=(300, 12), log=log, **layers)
    )
    traces = named(figure)
    assert {"10 years", "100 years", "90% band", "Density", "Most likely", "Your pair"} < set(traces)
    assert [trace.name for trace in figure.data if trace.customdata is not None] == ["Observed"]
    assert figure.layout.xaxis.title.text == "Flood peak flow (m³/s)"
    assert figure.layout.yaxis.title.text == "Flood volume (hm³)"
    low, high = 10 ** np.array(figure.layout.xaxis.range) if log else figure.layout.xaxis.range
    assert low < flood_pairs().x.values.min() < 300 < high


def test_an_axis_with_zeros_stays_linear():
    joint = fit_joint(drought_pairs(), margins=("weibull", "weibull"))
    layout = validated(isoline_figure(joint, joint.isolines(), log=True)).layout
    assert (layout.xaxis.type, layout.yaxis.type) == ("log", None)


def test_a_model_without_data_is_drawn_and_its_labels_are_not_markup():
    joint = replace(danube_model(), labels=("<b>%{x}", "y"))
    figure = validated(isoline_figure(joint, joint.isolines(100)))
    assert list(named(figure)) == ["100 years"]
    assert "<b>" not in figure.layout.xaxis.title.text + figure.data[0].hovertemplate


def test_the_other_figures():
    assert validated(rank_figure(drought_pairs())).layout.xaxis.title.text.startswith(
        "Rank of drought duration"
    )
    joint = fit_joint(flood_pairs())
    assert list(named(validated(simulation_figure(joint, joint.sample(500))))) == ["Simulated", "Observed"]
    figure = validated(hydrograph_figure({"100 years": hydrograph(100, 500, 2, 6, unit="ft3/s")}))
    assert figure.layout.yaxis.title.text == "Synthetic flow (ft³/s)"


def test_lines_are_named_beside_themselves_and_stop_at_the_hatched_region():
    joint = fit_joint(drought_pairs(), margins=("weibull", "weibull"), margin_method="lmom")
    figure = isoline_figure(joint, joint.isolines([10, 100]))
    traces, (limit,) = named(figure), joint.physical_limits
    region = traces["Cannot happen"]
    assert max(region.y) > figure.layout.yaxis.range[1] and region.fill == "toself"
    assert [label.text for label in figure.layout.annotations] == ["<b>10 years</b>", "<b>100 years</b>"]
    x, y = traces["100 years"].x, traces["100 years"].y
    assert (y <= limit.slope * x).all() and (y / x).max() > 0.9 * limit.slope
