"""A thumbnail of one way to read a file."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ..stations import Record
from ..text import unit_label
from .record import milliseconds, thinned
from .style import BLUE, VERMILION, axis, dots, figure, line

_BINS, _HEIGHT = 250, 110
_MARKED_SHARE = 0.15


def choice_figure(record: Record, tail: str | None = None) -> go.Figure:
    """With a `tail`, the values that its analysis rests on most are marked."""
    y, index = record.values.to_numpy(float), record.values.index
    dated = isinstance(index, pd.DatetimeIndex)
    keep = thinned(y, _BINS)
    x, y = (milliseconds(index) if dated else index.to_numpy(float))[keep], y[keep]
    joined = record.step in ("daily", "monthly")
    traces = [line(x, y, "Values", {"color": BLUE, "width": 1}) if joined else dots(x, y, "Values", BLUE, 5)]
    if tail:
        signed = y if tail == "high" else -y
        far = signed >= np.nanquantile(signed, 1 - _MARKED_SHARE)
        traces.append(dots(x[far], y[far], "Extremes", VERMILION, 9))
    return figure(
        traces,
        axis("", type="date" if dated else "linear", nticks=6),
        axis(unit_label(record.unit), nticks=4),
        _HEIGHT,
        showlegend=False,
        margin={"l": 10, "r": 10, "t": 4, "b": 4},
    )
