"""The figure that the report prints with each part of the Low flows page."""

from collections.abc import Callable

import plotly.graph_objects as go

from ..analysis.low_flows import LowFlows
from ..plots import lowflows as plots
from ..plots.record import flow_duration_figure

# By the part's title: its caption, and how to draw it. The other parts are whole in their tables.
FIGURES: dict[str, tuple[str, Callable[[LowFlows], go.Figure]]] = {
    "Flow duration": ("The flow-duration curve.", lambda flows: flow_duration_figure(flows.duration)),
    "Recession": ("The master recession curve.", lambda flows: plots.master_curve_figure(flows.recession)),
    "Seasonality": (
        "The low-flow days round the year.",
        lambda flows: plots.seasonality_figure(flows.seasonality),
    ),
    "Storage": (
        "Storage against yield.",
        lambda flows: plots.storage_figure(flows.storage, flows.storage_curve),
    ),
    "Drought index": (
        "The index, with the worst droughts numbered.",
        lambda flows: plots.index_figure(flows.index),
    ),
}
