"""What every figure shares: colours, layout, the return-period axis and safe text."""

from collections.abc import Iterable
from html import escape
from typing import Any

import numpy as np
import plotly.graph_objects as go

from ..distributions import FAMILIES

Trace = dict[str, Any]

# Okabe and Ito's colours, which colour-blind readers can tell apart, on a light or a dark ground.
BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY = "#1F83C4", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"
GREY = "#80868F"
PALETTE = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY)
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")

# Families that are often drawn together come in runs, so that they differ in colour and not only in dash.
_ORDER = (
    "logpearson3", "gev_min", "weibull", "lognormal", "lognormal3", "gamma",
    "cfgmwem", "gev", "gumbel", "pearson3", "glo", "gpd",
    "btl_gumbel", "beta_gumbel", "weibull3", "tl_gumbel", "kumaraswamy_gumbel", "mcdonald_gumbel",
    "mwr", "mgg", "meiw", "lb_weibull_rayleigh", "weibull_rayleigh", "exp_gumbel",
)  # fmt: skip
_PLACES = {name: place for place, name in enumerate(dict.fromkeys((*_ORDER, *FAMILIES)))}


def line_of(family: str) -> dict[str, Any]:
    """A family's colour and dash, the same in every figure."""
    turn, colour = divmod(_PLACES[family], len(PALETTE))
    return {"color": PALETTE[colour], "dash": DASHES[turn % len(DASHES)], "width": 2.4}


def translucent(colour: str, alpha: float) -> str:
    red, green, blue = (int(colour[i : i + 2], 16) for i in (1, 3, 5))
    return f"rgba({red},{green},{blue},{alpha})"


def plain(text: str) -> str:
    """Users' text, kept from being read as plotly's markup, template or TeX."""
    return escape(text, quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def line(x: Any, y: Any, name: str, style: dict[str, Any], **more: Any) -> Trace:
    return {"type": "scatter", "mode": "lines", "x": x, "y": y, "name": name, "line": style} | more


def dots(x: Any, y: Any, name: str, colour: str = GREY, size: int = 7, **more: Any) -> Trace:
    marker = {"color": colour, "size": size, "opacity": 0.85}
    return {"type": "scatter", "mode": "markers", "x": x, "y": y, "name": name, "marker": marker} | more


def axis(title: str, **more: Any) -> dict[str, Any]:
    return {
        "title": {"text": plain(title)},
        "automargin": True,
        "zeroline": False,
        "exponentformat": "none",
        "separatethousands": True,
    } | more


def _decimals(tick: float) -> int:
    return len(np.format_float_positional(tick).partition(".")[2])


def log_scale(values: Any) -> dict[str, Any]:
    """A logarithmic axis with ticks written in full, as many as the span of the values has room for."""
    positive = np.asarray(values, float)
    positive = positive[positive > 0]
    if not len(positive):
        return {}
    low, high = np.log10([positive.min(), positive.max()])
    steps: tuple[float, ...]
    steps = (1, 1.5, 2, 3, 4, 5, 7) if high - low < 1 else (1, 2, 5) if high - low < 3 else (1,)
    if high - low < 0.5:
        steps = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9)
    ticks = [float(f"{step}e{power}") for power in range(int(low) - 3, int(high) + 4) for step in steps]
    return {"type": "log", "tickvals": ticks, "ticktext": [f"{tick:,.{_decimals(tick)}f}" for tick in ticks]}


def figure(
    traces: Iterable[Trace], x: dict[str, Any], y: dict[str, Any], height: int = 380, **layout: Any
) -> go.Figure:
    """Traces are plain dicts and go unvalidated, which is ten times faster; the tests validate them."""
    base = {
        "xaxis": x,
        "yaxis": y,
        "height": height,
        "margin": {"l": 10, "r": 10, "t": 30, "b": 10},
        "legend": {"orientation": "h", "x": 0, "y": 1.0, "yanchor": "bottom", "traceorder": "normal"},
        "hovermode": "closest",
        "template": {"layout": {}},  # the page or the report supplies its own, and copying one is slow
    }
    return go.Figure({"data": list(traces), "layout": base | layout}, _validate=False)
