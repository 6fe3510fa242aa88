"""Figures of a record split in two, and of limits with and without persistence."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ..series import Sample
from ..text import titled
from .style import BLUE, GREEN, GREY, PURPLE, VERMILION, Trace, axis, dots, figure, line

_HEIGHT = 400
# The name, colour and offset within its row of each kind of limits.
_BARS = {"calibrated": ("Independent years", GREY, -0.14), "persistent": ("Allowing for runs", BLUE, 0.14)}


def halves_figure(sample: Sample, values: tuple[float, float], name: str) -> go.Figure:
    """The years in order, with the design value of each half drawn across it."""
    x, y, middle = sample.values.index.to_numpy(float), sample.values.to_numpy(float), len(sample.values) // 2
    traces = [line(x, y, "", {"color": GREY, "width": 0.7}, showlegend=False, hoverinfo="skip")]
    halves = (("First", slice(middle), PURPLE), ("Second", slice(middle, None), GREEN))
    for (which, part, colour), value in zip(halves, values, strict=True):
        traces += [
            dots(x[part], y[part], f"{which} half", colour, showlegend=False),
            line(x[part][[0, -1]], [value] * 2, f"{which} half's {name}", {"color": colour, "width": 3}),
        ]
    return figure(traces, axis("Year", tickformat="d"), axis(titled(sample.label, sample.unit)), _HEIGHT)


def limits_figure(rows: Mapping[str, pd.DataFrame], title: str) -> go.Figure:
    """A row for each table of `both_limits`, with a bar for each kind of limits."""
    places, traces = np.arange(len(rows)), list[Trace]()
    for kind, (name, colour, offset) in _BARS.items():
        value, lower, upper = np.array([table.loc[kind] for table in rows.values()]).T
        x, y = np.c_[lower, upper, np.full(len(rows), np.nan)].ravel(), np.repeat(places + offset, 3)
        hover = {"hovertemplate": "%{x:,.3~g}<extra></extra>"}
        traces += [
            line(x, y, name, {"color": colour, "width": 7}, **hover),
            dots(value, places + offset, "Estimate", VERMILION, 10, showlegend=False, **hover),
        ]
    down = axis("", tickvals=places, ticktext=list(rows), range=[len(rows) - 0.5, -0.5], showgrid=False)
    return figure(traces, axis(title, showgrid=True), down, _HEIGHT)
