"""Isolines over the observed pairs, drawn to stand alone on a slide."""

from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ..fitting.empirical import bar_edges
from ..joint import JointModel
from ..joint.possible import Limit, possible
from ..series import Sample
from ..series.rounding import rounding_step
from ..text import titled
from .estimates import below_limit
from .joint import LINE_COLOURS, observed_pairs, pair_hover, with_room
from .labels import label_places
from .style import (
    GREY,
    ORANGE,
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
)  # fmt: skip

_MAIN = 0.9  # the share of each axis that is left beside the histograms
_SYMBOLS = {"most_likely": "star", "severe_x": "diamond", "severe_y": "diamond", "both_margins": "x"}
_DENSITY = [[0, translucent(ORANGE, 0)], [0.5, translucent(ORANGE, 0.12)], [1, translucent(ORANGE, 0.7)]]
_MOST_AVOIDED = 300  # observed pairs that a label is kept clear of
_LOG_REACH = 1000  # times below the least observed value, beyond which a logarithmic axis does not follow
_SLIVER = 0.02  # a smaller share of the picture is not worth shading


class _Scale(NamedTuple):
    """What an axis shows. Its `ends` are logarithms where `log`, as plotly wants them."""

    ends: list[float]
    log: bool

    @classmethod
    def of(cls, shown: np.ndarray, log: bool) -> "_Scale":
        return cls(with_room(np.log10(shown) if log else shown), log)

    def share(self, values: Any) -> np.ndarray:
        """Where values lie, from 0 to 1 across the axis."""
        places = np.log10(np.maximum(values, 1e-300)) if self.log else np.asarray(values)
        return (places - self.ends[0]) / (self.ends[1] - self.ends[0])

    def place(self, share: Any) -> Any:
        return self.ends[0] + share * (self.ends[1] - self.ends[0])

    def value(self, share: np.ndarray) -> np.ndarray:
        return 10 ** self.place(share) if self.log else self.place(share)

    def drawable(self, values: np.ndarray) -> np.ndarray:
        """Zero has no place on a logarithmic axis, so it is put just out of view."""
        return np.maximum(values, 10 ** self.place(-0.5)) if self.log else values

    def axis(self, title: str, domain: float) -> dict[str, Any]:
        ticks = log_scale(10 ** np.array(self.ends)) if self.log else {"tickformat": ",~r"}
        drawn = axis(
            title, domain=[0, domain], showgrid=True, range=self.ends, tickfont={"size": 14}, **ticks
        )
        return drawn | {"title": drawn["title"] | {"font": {"size": 16}}}


def _histogram(sample: Sample, along: str, log: bool) -> Trace:
    """An outline and not bars, whose widths would be wrong on a logarithmic axis."""
    values = sample.values.to_numpy(float)[~below_limit(sample)]
    edges = 10 ** bar_edges(np.log10(values)) if log else bar_edges(values)
    if log and (step := rounding_step(values)) and values.min() > step / 2:  # edges go between the steps
        edges = values.min() + step * (
            np.unique(np.r_[-1, np.round((edges[1:] - values.min()) / step)]) + 0.5
        )
    counts = np.histogram(values.clip(edges[0], edges[-1]), edges)[0]
    counts = counts / np.diff(np.log(edges) if log else edges)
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


def _within(corners: np.ndarray, limit: Limit) -> np.ndarray:
    """The part of a polygon that can happen. A side that crosses the limit is cut there."""
    x, y = corners.T
    room = (limit.slope * x - y) * (1 if limit.above else -1)
    following, next_room = np.roll(corners, -1, axis=0), np.roll(room, -1)
    crosses = room * next_room < 0
    share = np.divide(room, room - next_room, out=np.zeros(len(room)), where=crosses)
    cuts = corners + share[:, None] * (following - corners)
    return np.stack([corners, cuts], axis=1)[np.c_[room >= 0, crosses]]


def _band(band: pd.DataFrame, colour: str, limits: tuple[Limit, ...], scales: list[_Scale]) -> Trace:
    mild, severe = (band[[f"x_{limit}", f"y_{limit}"]].to_numpy() for limit in ("mild", "severe"))
    # The limits of an end may lie on a slant, so square it off.
    corners = np.vstack([mild, [mild[-1, 0], severe[-1, 1]], severe[::-1], [severe[0, 0], mild[0, 1]]])
    corners = np.column_stack(list(map(_Scale.drawable, scales, corners.T)))
    for limit in limits:
        corners = _within(corners, limit)
    x, y = corners.T
    name = f"{100 * band.attrs['level']:g}% band"
    return line(
        x, y, name, {"width": 0}, fill="toself", fillcolor=translucent(colour, 0.14), hoverinfo="skip"
    )


def _shading(lines: list[np.ndarray]) -> Trace:
    """The likelihood along each line, as a share of that of its most likely event."""
    parts = []
    for one in lines:
        places = np.linspace(0, one.shape[1] - 1, 2 * one.shape[1])
        parts.append([np.interp(places, np.arange(one.shape[1]), row) for row in one])
    x, y, share = np.hstack(parts)
    order = np.argsort(share)[(share < 0.02).sum() :]  # the densest are drawn last
    x, y, share = x[order], y[order], share[order]
    bar = {"title": {"text": "Likelihood along the line", "side": "right"}, "thickness": 10, "len": _MAIN}
    bar |= {"y": 0, "yanchor": "bottom", "tickvals": [0, 1], "ticktext": ["low", "high"], "outlinewidth": 0}
    marker = {"color": share, "colorscale": _DENSITY, "cmin": 0, "cmax": 1, "size": 11, "colorbar": bar}
    return dots(x, y, "Density", hoverinfo="skip", showlegend=False) | {"marker": marker}


def _mark(x: float, y: float, name: str, symbol: str, colour: str, hover: str) -> Trace:
    marker: dict[str, Any] = {"color": colour, "size": 19 if symbol == "star" else 11, "symbol": symbol}
    marker["line"] = {"color": "white", "width": 1}
    hover = f"{plain(name)}<br>{hover}<extra></extra>"
    name = "Extreme in one" if symbol == "diamond" else plain(name)
    return dots([x], [y], name, hovertemplate=hover, marker=marker, zorder=1 + (symbol == "star"))


def _impossible(limit: Limit, across: _Scale, up: _Scale) -> list[Trace]:
    x = across.value(np.linspace(0, 1, 80))
    edge, side = np.clip(up.share(limit.slope * x), -0.1, 1.1), float(limit.above)
    if np.abs(np.clip(edge, 0, 1) - side).mean() < _SLIVER:
        return []
    y = up.value(np.r_[edge, [1.2 * side - 0.1] * 2])
    hatch = {"shape": "/", "fgcolor": translucent(GREY, 0.3), "bgcolor": translucent(GREY, 0.12), "size": 9}
    fill = {"fill": "toself", "fillpattern": hatch | {"solidity": 0.15}, "hoverinfo": "skip"}
    style = {"color": GREY, "width": 1}
    return [line(np.r_[x, x[-1], x[0]], y, "Cannot happen", style, legendrank=2000, **fill)]


def _labels(lines: list[Trace], observed: Any, marks: list[tuple], scales: list[_Scale]) -> list[dict]:
    """Each line's name beside it, framed in its colour."""

    def seen(x: Any, y: Any) -> np.ndarray:
        return np.column_stack([scales[0].share(x), scales[1].share(y)])

    points = seen(*observed)[:: len(observed[0]) // _MOST_AVOIDED + 1]
    others = seen([mark[0] for mark in marks], [mark[1] for mark in marks])
    places = label_places([seen(one["x"], one["y"]) for one in lines], points, others)
    look = {"showarrow": False, "font": {"size": 14}, "borderwidth": 1.5, "borderpad": 1}
    return [
        {"text": f"<b>{one['name']}</b>", "bordercolor": one["line"]["color"], **look}
        | {"x": scales[0].place(at[0]), "y": scales[1].place(at[1])}
        for one, at in zip(lines, places, strict=True)
        if at is not None
    ]


def _in_view(values: np.ndarray, kind: str, tail: str) -> np.ndarray:
    """The values of a line that must be seen. Its ends may run far out, where they say nothing new."""
    if kind == "and":  # about the T-year value of this variable alone
        return np.array([values.max() if tail == "high" else values.min()])
    return np.quantile(values, [0.3, 0.7])


def _possible_parts(joint: JointModel, isolines: pd.DataFrame) -> dict[float, np.ndarray]:
    """Each line's rows of x, y and likelihood, by return period. What has never been negative stops at 0."""
    periods, *rows = (isolines[name].to_numpy() for name in ("return_period", "x", "y", "likelihood"))
    allowed = possible(joint.physical_limits, np.maximum(rows[0], 0), np.maximum(rows[1], 0))
    for i, seen in enumerate(joint.pairs.arrays if joint.pairs else ()):
        rows[i] = np.maximum(rows[i], 0) if seen.min() >= 0 else rows[i]
    return {t: np.array(rows)[:, allowed & (periods == t)] for t in np.unique(periods[allowed]).tolist()}


def _share_legend(traces: list[Trace]) -> None:
    """Traces of one name get one entry."""
    seen = set()
    for trace in (trace for trace in traces if trace.get("showlegend", True)):
        trace |= {"legendgroup": trace["name"], "showlegend": trace["name"] not in seen}
        seen.add(trace["name"])


def isoline_figure(
    joint: JointModel,
    isolines: pd.DataFrame,
    *,
    shade: bool = False,
    band: pd.DataFrame | None = None,
    events: pd.DataFrame | None = None,
    point: tuple[float, float] | None = None,
    point_name: str = "Your pair",
    log: bool = False,
) -> go.Figure:
    """`joint.isolines` over the observed pairs, with the histogram of each margin.

    Lines stop at the hatched region of pairs that cannot happen. `band` and `events` are the model's tables
    of those names, and `point` is a pair to mark. `log` applies to each axis whose values and events
    are clear of zero. Only the observed points have `customdata`, which is their row number in `joint.pairs`.
    """
    hover, pairs, kind = pair_hover(joint), joint.pairs, isolines.attrs["kind"]
    lines, marks = _possible_parts(joint, isolines), []
    if events is not None:
        rows = zip(events["x"], events["y"], events["label"], events.index, strict=True)
        marks = [(x, y, label, _SYMBOLS[event], VERMILION) for x, y, label, event in rows if np.isfinite(x)]
    if point is not None:
        marks.append((*point, point_name, "circle", SKY))

    scales = []
    for i, name in enumerate("xy"):
        values = isolines[name].to_numpy() if pairs is None else pairs.arrays[i]
        drawn = [one[i] for one in lines.values()] + ([] if band is None else [band[f"{name}_severe"]])
        shown = np.r_[
            values, [mark[i] for mark in marks], *(_in_view(c, kind, joint.tails[i]) for c in drawn)
        ]
        least = values.min() / _LOG_REACH  # only the very end of a line may be lost beneath this
        in_logs = log and least > 0 and all(mark[i] >= least for mark in marks if mark[3] != "diamond")
        shown = shown[shown >= least] if in_logs else shown
        scales.append(_Scale.of(np.maximum(shown, 0) if values.min() >= 0 else shown, in_logs))

    colours = dict(zip(reversed(lines), cycle(LINE_COLOURS), strict=False))
    traces = [trace for limit in joint.physical_limits for trace in _impossible(limit, *scales)]
    if band is not None:
        colour = colours.get(band.attrs["return_period"], GREY)
        traces.append(_band(band, colour, joint.physical_limits, scales))
    if shade and lines:
        traces.append(_shading(list(lines.values())))
    curves = []
    for turn, (period, one) in enumerate(lines.items(), 1):
        name, style = f"{period:,.6g} years", {"color": colours[period], "width": 2 + 1.5 * turn / len(lines)}
        x, y = map(_Scale.drawable, scales, one)
        curves.append(line(x, y, name, style, hovertemplate=f"{name}<br>{hover}<extra></extra>"))
    traces += curves
    labels = _labels(curves, pairs.arrays if pairs else ([], []), marks, scales)
    if pairs is not None:
        traces += observed_pairs(pairs, hover)
        traces += map(_histogram, (pairs.x, pairs.y), "xy", (scale.log for scale in scales))
    traces += [_mark(x, y, name, symbol, colour, hover) for x, y, name, symbol, colour in marks]
    _share_legend(traces)
    for trace in traces:
        if "marker" in trace:  # a click would otherwise fade the other points
            trace["unselected"] = {"marker": {"opacity": trace["marker"].get("opacity", 1)}}

    x_axis, y_axis = (
        scale.axis(titled(label, unit), 1 if pairs is None else _MAIN)
        for scale, label, unit in zip(scales, joint.labels, joint.units, strict=True)
    )
    beside = {"domain": [_MAIN + 0.01, 1], "visible": False, "fixedrange": True}
    more = {"xaxis2": beside, "yaxis2": beside, "clickmode": "event+select", "annotations": labels}
    return figure(traces, x_axis, y_axis, 480, **more)
