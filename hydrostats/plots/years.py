"""The sample through time, on which years are chosen."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ..series import Sample
from ..series.inputs import DAYS_A_YEAR
from ..series.selection import years_of
from ..text import titled
from .estimates import estimated_dots
from .style import BLUE, GREY, VERMILION, axis, dots, figure, line, log_scale, plain


def years_figure(whole: Sample, used: Sample, design: pd.Series | None, name: str, drag: bool) -> go.Figure:
    """`design` is the design value, called `name`, by year."""
    years, index, y = years_of(whole), whole.values.index, whole.values.to_numpy(float)
    x = years + (
        (index.day_of_year.to_numpy() / DAYS_A_YEAR - 0.5) if isinstance(index, pd.DatetimeIndex) else 0.0
    )
    kept, hover = (
        np.isin(years, np.setdiff1d(years_of(used), used.estimated)),
        "%{customdata}: %{y:,.4~g}<extra></extra>",
    )
    traces = [dots(x[kept], y[kept], "Used", BLUE, 9, customdata=years[kept].tolist(), hovertemplate=hover)]
    if not kept.all():
        hollow = {"marker": {"color": GREY, "size": 9, "symbol": "circle-open", "line": {"width": 1.5}}}
        out = dots(x[~kept], y[~kept], "Left out", customdata=years[~kept].tolist(), hovertemplate=hover)
        traces.append(out | hollow)
    if used.estimated:
        guessed = used.values.loc[list(used.estimated)]
        when = guessed.index.to_numpy()
        traces.append(estimated_dots(when, guessed.to_numpy(), customdata=when.tolist(), hovertemplate=hover))
    design = pd.Series(dtype=float) if design is None else design
    if design.notna().any():
        style = {"color": VERMILION, "width": 2}
        traces.append(line(design.index.to_numpy(), design.to_numpy(), plain(name), style, hoverinfo="skip"))
    logs = whole.tail == "low" and y.min() > 0 and not (design <= 0).any()
    return figure(
        traces,
        axis("Year", tickformat="d", fixedrange=True),
        axis(titled(whole.label, whole.unit), fixedrange=True, **(log_scale(y) if logs else {})),
        290,
        showlegend=True,
        dragmode="select" if drag else "pan",
        selectdirection="h",
    )
