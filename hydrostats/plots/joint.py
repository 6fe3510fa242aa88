"""Figures of a joint analysis."""

from collections.abc import Mapping
from itertools import cycle
from math import isqrt
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ..errors import HydrostatsError
from ..joint import JointModel, Pairs
from ..text import titled, unit_label
from .style import (
    BLUE,
    DASHES,
    GREEN,
    GREY,
    ORANGE,
    PALETTE,
    PURPLE,
    SKY,
    VERMILION,
    Trace,
    axis,
    dots,
    figure,
    line,
    log_scale,
    plain,
    translucent,
)

_MAIN = 0.86  # the share of each axis that is left beside the histograms
_MOST_SIMULATED = 5_000
_LINE_COLOURS = (BLUE, GREEN, PURPLE, SKY)  # the warm ones are kept for events and density
_SYMBOLS = {"most_likely": "star", "severe_x": "diamond", "severe_y": "square", "both_margins": "x"}
_DENSITY = [[0, translucent(ORANGE, 0)], [0.5, translucent(ORANGE, 0.12)], [1, translucent(ORANGE, 0.7)]]


def _hover(joint: JointModel) -> str:
    return "<br>".join(
        f"{plain(titled(label, ''))}: %{{{name}:,.4~r}} {plain(unit_label(unit))}"
        for name, label, unit in zip("xy", joint.labels, joint.units, strict=True)
    )


def _names(pairs: Pairs) -> list[str]:
    index = pairs.x.values.index
    if isinstance(index, pd.DatetimeIndex):
        return list(index.strftime("%Y-%m-%d"))
    return [plain(str(name)) if pairs.x.dated else f"Pair {place}" for place, name in enumerate(index, 1)]


def _observed(pairs: Pairs, hover: str, colour: str = GREY) -> Trace:
    x, y = pairs.arrays
    trace = dots(
        x, y, "Observed", colour, text=_names(pairs), hovertemplate=f"%{{text}}<br>{hover}<extra></extra>"
    )
    return trace | {"customdata": np.arange(pairs.n)}


def _histogram(values: np.ndarray, along: str, log: bool) -> Trace:
    """An outline and not bars, whose widths would be wrong on a logarithmic axis."""
    spacing = np.geomspace if log else np.linspace
    counts, edges = np.histogram(
        values, spacing(values.min(), values.max(), min(2 * isqrt(len(values)), 40) + 1)
    )
    across = "y" if along == "x" else "x"
    return {
        "type": "scatter",
        "mode": "lines",
        along: np.repeat(edges, 2),
        across: np.pad(np.repeat(counts, 2), 1),
        f"{across}axis": f"{across}2",
        "line": {"color": GREY, "width": 1},
        "fill": "toself",
        "fillcolor": translucent(GREY, 0.35),
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _band(band: pd.DataFrame, colour: str) -> Trace:
    mild, severe = (band[[f"x_{limit}", f"y_{limit}"]].to_numpy() for limit in ("mild", "severe"))
    # The limits of an end lie on a slant, so square it off.
    x, y = np.vstack([mild, [mild[-1, 0], severe[-1, 1]], severe[::-1], [severe[0, 0], mild[0, 1]]]).T
    name = f"{100 * band.attrs['level']:g}% band"
    return line(
        x, y, name, {"width": 0}, fill="toself", fillcolor=translucent(colour, 0.14), hoverinfo="skip"
    )


def _shading(lines: list[pd.DataFrame]) -> Trace:
    """The density along each line, as a share of that line's highest."""
    parts = []
    for one in lines:
        places = np.linspace(0, len(one) - 1, 2 * len(one))
        x, y, density = (np.interp(places, np.arange(len(one)), one[name]) for name in ("x", "y", "density"))
        parts.append(np.array([x, y, density / (density.max() or 1)]))
    x, y, share = np.hstack(parts)
    order = np.argsort(share)[(share < 0.02).sum() :]  # the densest are drawn last
    x, y, share = x[order], y[order], share[order]
    bar = {"title": {"text": "Density along the line", "side": "right"}, "thickness": 10, "len": _MAIN}
    bar |= {"y": 0, "yanchor": "bottom", "tickvals": [0, 1], "ticktext": ["low", "high"], "outlinewidth": 0}
    marker = {"color": share, "colorscale": _DENSITY, "cmin": 0, "cmax": 1, "size": 11, "colorbar": bar}
    return dots(x, y, "Density", hoverinfo="skip", showlegend=False) | {"marker": marker}


def _mark(x: float, y: float, name: str, symbol: str, colour: str, hover: str) -> Trace:
    marker: dict[str, Any] = {"color": colour, "size": 14 if symbol == "star" else 11, "symbol": symbol}
    marker["line"] = {"color": "white", "width": 1}
    return dots([x], [y], plain(name), hovertemplate=f"{plain(name)}<br>{hover}<extra></extra>") | {
        "marker": marker
    }


def _view(values: np.ndarray) -> list[float]:
    room = 0.06 * (np.ptp(values) or 1)
    return [values.min() - room, values.max() + room]


def _in_view(values: pd.Series, kind: str, tail: str) -> np.ndarray:
    """The values of a line that must be seen. Its ends may run far out, where they say nothing new."""
    if kind == "and":  # about the T-year value of this variable alone
        return np.array([values.max() if tail == "high" else values.min()])
    return np.quantile(values, [0.3, 0.7])


def _main_axis(joint: JointModel, i: int, shown: np.ndarray, log: bool) -> dict[str, Any]:
    if joint.pairs is not None and joint.pairs.arrays[i].min() >= 0:
        shown = np.maximum(shown, 0)
    scale = (
        log_scale(shown) | {"range": _view(np.log10(shown[shown > 0]))} if log else {"range": _view(shown)}
    )
    domain = [0, 1 if joint.pairs is None else _MAIN]
    return axis(
        titled(joint.labels[i], joint.units[i]),
        domain=domain,
        showgrid=True,
        **scale,
    )


def isoline_figure(
    joint: JointModel,
    isolines: pd.DataFrame,
    *,
    shade: bool = False,
    band: pd.DataFrame | None = None,
    events: pd.DataFrame | None = None,
    point: tuple[float, float] | None = None,
    log: bool = False,
) -> go.Figure:
    """`joint.isolines` over the observed pairs, with the histogram of each margin.

    `band` and `events` are the model's tables of those names, and `point` is a pair to mark. `log` applies
    to each axis whose values are all positive. Only the observed points have `customdata`, which is their
    row number in `joint.pairs`.
    """
    hover, pairs, kind = _hover(joint), joint.pairs, isolines.attrs["kind"]
    lines = dict(iter(isolines.groupby("return_period")))
    colours = dict(zip(lines, cycle(_LINE_COLOURS), strict=False))
    traces = [] if band is None else [_band(band, colours.get(band.attrs["return_period"], GREY))]
    if shade:
        traces.append(_shading(list(lines.values())))
    for (period, one), dash in zip(lines.items(), cycle(DASHES), strict=False):
        name, style = f"{period:,.6g} years", {"color": colours[period], "width": 2.2, "dash": dash}
        x, y = one["x"].to_numpy(), one["y"].to_numpy()
        traces.append(line(x, y, name, style, hovertemplate=f"{name}<br>{hover}<extra></extra>"))
    if pairs is not None:
        traces.append(_observed(pairs, hover))
    marks = (
        []
        if events is None
        else [(e.x, e.y, e.label, _SYMBOLS[e.Index], VERMILION) for e in events.itertuples()]
    )
    if point is not None:
        marks.append((*point, "Your pair", "circle", SKY))
    traces += [_mark(x, y, name, symbol, colour, hover) for x, y, name, symbol, colour in marks]

    axes = []
    for i, name in enumerate("xy"):
        values = isolines[name].to_numpy() if pairs is None else pairs.arrays[i]
        drawn = [one[name] for one in lines.values()] + ([] if band is None else [band[f"{name}_severe"]])
        shown = [values, [mark[i] for mark in marks], *(_in_view(c, kind, joint.tails[i]) for c in drawn)]
        in_logs = log and values.min() > 0
        axes.append(_main_axis(joint, i, np.concatenate(shown), in_logs))
        if pairs is not None:
            traces.append(_histogram(values, name, in_logs))
    for trace in traces:  # a click would otherwise fade everything else
        trace["unselected"] = {"marker": {"opacity": trace.get("marker", {}).get("opacity", 1)}}
    beside = {"domain": [_MAIN + 0.01, 1], "visible": False, "fixedrange": True}
    return figure(traces, axes[0], axes[1], 480, xaxis2=beside, yaxis2=beside, clickmode="event+select")


def rank_figure(pairs: Pairs) -> go.Figure:
    """The pairs' ranks of severity, which show the dependence free of the margins."""
    table = pairs.table
    hover = "%{text}<br>%{x:.2f}, %{y:.2f}<extra></extra>"
    trace = dots(
        table["u"].to_numpy(),
        table["v"].to_numpy(),
        "Observed",
        BLUE,
        text=_names(pairs),
        hovertemplate=hover,
    )
    x, y = (
        axis(f"Rank of {s.label} (0 mild, 1 severe)", range=[0, 1], constrain="domain")
        for s in (pairs.x, pairs.y)
    )
    return figure([trace], x, y | {"scaleanchor": "x"}, showlegend=False)


def simulation_figure(joint: JointModel, simulated: pd.DataFrame) -> go.Figure:
    """The observed pairs over a cloud of synthetic ones from `joint.sample`."""
    if joint.pairs is None:
        raise HydrostatsError("This model has no observed pairs to compare with. Make it with fit_joint.")
    cloud = simulated[["x", "y"]].to_numpy()[:_MOST_SIMULATED].T
    marker = {"color": translucent(BLUE, 0.35), "size": 4}
    traces = [
        dots(cloud[0], cloud[1], "Simulated", hoverinfo="skip") | {"marker": marker},
        _observed(joint.pairs, _hover(joint), VERMILION),
    ]
    # A heavy tail's few farthest draws would squeeze everything else into a corner.
    x, y = (
        axis(titled(label, unit), range=_view(np.append(seen, np.quantile(drawn, [0.003, 0.997]))))
        for label, unit, seen, drawn in zip(joint.labels, joint.units, joint.pairs.arrays, cloud, strict=True)
    )
    return figure(traces, x, y)


def hydrograph_figure(hydrographs: Mapping[str, pd.DataFrame]) -> go.Figure:
    """Tables from `hydrograph`, by the name that each is to have in the legend."""
    units = {table.attrs.get("unit", "") for table in hydrographs.values()}
    if len(units) != 1:
        raise HydrostatsError("Pass at least one hydrograph, and all in the same unit of flow.")
    unit = units.pop()
    hover = f"Day %{{x:.2f}}: %{{y:,.4~r}} {plain(unit_label(unit))}"
    traces = [
        line(
            table["time"].to_numpy(),
            table["flow"].to_numpy(),
            plain(name),
            {"color": colour, "dash": dash, "width": 2.4},
            hovertemplate=hover,
        )
        for (name, table), colour, dash in zip(
            hydrographs.items(), cycle(PALETTE), cycle(DASHES), strict=False
        )
    ]
    x, y = (
        axis("Time from the start of the flood (days)"),
        axis(titled("synthetic flow", unit), rangemode="tozero"),
    )
    return figure(traces, x, y, showlegend=True)
