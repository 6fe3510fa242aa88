"""Figures of fitted models against the data. Each takes one model or several."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from scipy import special as sc

from ..distributions import FAMILIES
from ..fitting import Model, plotting_positions
from ..fitting.periods import positions
from ..fitting.ratios import family_ratios, has_locus, sample_ratios
from ..series import Sample
from ..text import titled, unit_label
from .record import thinned
from .style import (
    BLUE,
    DASHES,
    GREY,
    PALETTE,
    VERMILION,
    Trace,
    axis,
    dots,
    figure,
    line,
    line_of,
    log_scale,
    translucent,
)

Models = Mapping[str, Model]  # by the name that each has in the legend

_TICKS = np.array([0.1, 0.2, 0.5, 1, 1.01, 1.1, 1.5, 2, 5, 10, 20, 50, 100, 200, 500, 1e3, 1e4, 1e5])
_FEW_TICKS = (0.5, 1.1, 2, 5, 10, 100, 1e3)
_AT_PERIOD = "%{customdata:,.3~r} years: %{y:,.4~g}"
_XY = "%{x:,.4~g}, %{y:,.3~g}"


def _score(periods: Any, rate: float) -> np.ndarray:
    """The place of a return period on a normal probability scale."""
    return -sc.ndtri(1 / (rate * np.asarray(periods, float)))


def _period_axis(rate: float, first: float, last: float, small: bool = False) -> dict[str, Any]:
    ticks = _TICKS[(_TICKS * rate > 1.005) & ((rate == 1) | ~np.isin(_TICKS, (1.01, 1.1, 1.5)))]
    ticks = ticks[np.isin(ticks, _FEW_TICKS)] if small else ticks
    labels = [f"{t:,.6g}" for t in ticks]
    return axis("Return period (years)", tickvals=_score(ticks, rate), ticktext=labels, range=[first, last])


def _styles(models: Models) -> dict[str, dict[str, Any]]:
    """A family keeps its colour; further fits of the same family take other dashes."""
    styles = {}
    seen: list[str] = []
    for name, model in models.items():
        style = line_of(model.family)
        style["dash"] = DASHES[(DASHES.index(style["dash"]) + seen.count(model.family)) % len(DASHES)]
        seen.append(model.family)
        styles[name] = style
    return styles


def _fitted(models: Models) -> Models:
    return {name: model for name, model in models.items() if model.distribution is not None}


def _value_axis(sample: Sample, **more: Any) -> dict[str, Any]:
    return axis(titled(sample.label, sample.unit), **more)


def frequency_figure(
    sample: Sample,
    models: Models,
    *,
    band: pd.DataFrame | None = None,
    period: float | None = None,
    formula: str = "weibull",
    log: bool = False,
    small: bool = False,
) -> go.Figure:
    """Value against return period. `band` is a design table, and `period` is marked on the first model."""
    rate = sample.rate
    observed = (
        next(iter(models.values())).observed(formula) if models else plotting_positions(sample, formula)
    )
    observed = observed.iloc[thinned(observed.value.to_numpy())]
    places, values = _score(observed.return_period, rate), observed.value.to_numpy()
    first = min(places.min(), -2.0) - 0.1
    last = max(places.max(), _score(max(200 / min(rate, 1), period or 0), rate)) + 0.1
    scores = np.linspace(first, last, 120)
    periods = 1 / (rate * sc.ndtr(-scores))
    traces: list[Trace] = []
    styles, reach = _styles(models), [values]
    if band is not None and band.value.notna().any():
        known = band[np.isfinite(band.lower + band.upper)]
        x, colour = _score(known.index, rate), next(iter(styles.values()))["color"]
        traces.append(
            line(
                np.r_[x, x[::-1]],
                np.r_[known.upper, known.lower[::-1]],
                f"{100 * band.attrs['level']:g}% limits",
                {"width": 0},
                fill="toself",
                fillcolor=translucent(colour, 0.2),
                hoverinfo="skip",
            )
        )
        reach += [known.lower[x < last].to_numpy(), known.upper[x < last].to_numpy()]
    for name, model in models.items():
        reach.append(model.curve(periods))
        traces.append(
            line(scores, reach[-1], name, styles[name], customdata=periods, hovertemplate=_AT_PERIOD)
        )
    when = (
        observed.index.strftime("%Y-%m-%d")
        if isinstance(observed.index, pd.DatetimeIndex)
        else observed.index
    )
    traces.append(
        dots(
            places,
            values,
            "Observed",
            customdata=observed.return_period.to_numpy(),
            text=[f"{w}, " if sample.dated else "" for w in when],
            hovertemplate=f"%{{text}}{_AT_PERIOD}<extra></extra>",
        )
    )
    if period is not None and models:
        value = next(iter(models.values())).curve(np.array([period]))
        marker = {
            "marker": {"color": VERMILION, "size": 13, "symbol": "diamond"},
            "hovertemplate": _AT_PERIOD,
        }
        traces.append(dots(_score([period], rate), value, "Design value", customdata=[period]) | marker)
        reach.append(value)
    up = log_scale(values) if log else {"range": _view(values, np.concatenate(reach), sample.tail)}
    return figure(
        traces, _period_axis(rate, first, last, small), _value_axis(sample, **up), 340 if small else 380
    )


def _view(observed: np.ndarray, drawn: np.ndarray, tail: str) -> list[float]:
    """A range that shows the severe tail of the curves without letting a wild one flatten the data."""
    low, high = observed.min(), observed.max()
    width = (high - low) or abs(high) or 1.0
    below, above = (1.5, 0.1) if tail == "low" else (0.1, 1.5)
    low, high = max(np.nanmin(drawn), low - below * width), min(np.nanmax(drawn), high + above * width)
    return [low - 0.04 * width, high + 0.04 * width]


def _grid(values: np.ndarray) -> np.ndarray:
    margin = 0.15 * (np.ptp(values) or 1.0)
    low = values.min() - margin
    return np.linspace(max(low, 1e-3 * margin) if values.min() >= 0 else low, values.max() + margin, 200)


def density_figure(sample: Sample, models: Models, height: int = 340) -> go.Figure:
    """Zero flows have a probability and no density, so the histogram leaves them out."""
    values = sample.values.to_numpy(float)
    shown = values[values > 0] if values.min() == 0 and values.max() > 0 else values
    counts, edges = np.histogram(shown, bins=min(int(np.ceil(2 * len(shown) ** (1 / 3))), 40))
    heights = counts / (len(values) * np.diff(edges))
    traces: list[Trace] = [
        {
            "type": "bar",
            "x": (edges[1:] + edges[:-1]) / 2,
            "y": heights,
            "width": 0.97 * np.diff(edges),
            "name": "Observed" if len(shown) == len(values) else "Observed above zero",
            "customdata": counts,
            "marker": {"color": translucent(GREY, 0.45)},
            "hovertemplate": "%{customdata} values<extra></extra>",
        }
    ]
    x, styles, top = _grid(values), _styles(models), heights.max()
    for name, model in _fitted(models).items():
        traces.append(line(x, model.pdf(x), name, styles[name], hovertemplate=_XY))
        top = max(top, min(traces[-1]["y"].max(), 2 * heights.max()))
    per = f"per {unit_label(sample.unit)}" if sample.unit else ""
    return figure(traces, _value_axis(sample), axis(titled("density", per), range=[0, 1.05 * top]), height)


def cdf_figure(sample: Sample, models: Models, height: int = 340) -> go.Figure:
    values = np.sort(sample.values.to_numpy(float))
    keep = thinned(values)
    steps = {"color": GREY, "shape": "hv", "width": 2}
    traces = [
        line(
            np.r_[values[0], values[keep]],
            np.r_[0, (keep + 1) / len(values)],
            "Observed",
            steps,
            hovertemplate=_XY,
        )
    ]
    x, styles = _grid(values), _styles(models)
    traces += [
        line(x, m.cdf(x), name, styles[name], hovertemplate=_XY) for name, m in _fitted(models).items()
    ]
    return figure(
        traces, _value_axis(sample), axis("Probability of a lower value", range=[-0.02, 1.02]), height
    )


def _agreement(x: np.ndarray, y: np.ndarray, model: Model, titles: tuple[str, str]) -> go.Figure:
    ends, keep = [min(x.min(), y.min()), max(x.max(), y.max())], thinned(x)
    traces = [
        line(ends, ends, "Perfect fit", {"color": GREY, "dash": "dot", "width": 1.5}, hoverinfo="skip"),
        dots(
            x[keep], y[keep], "Values", line_of(model.family)["color"], hovertemplate=_XY + "<extra></extra>"
        ),
    ]
    return figure(traces, axis(titles[0]), axis(titles[1]), 340)


def qq_figure(model: Model, formula: str = "weibull") -> go.Figure:
    values, unit = np.sort(model.data.values.to_numpy(float)), model.data.unit
    titles = titled("fitted quantile", unit), titled("observed value", unit)
    return _agreement(model.ppf(positions(len(values), formula)), values, model, titles)


def pp_figure(model: Model, formula: str = "weibull") -> go.Figure:
    values = np.sort(model.data.values.to_numpy(float))
    return _agreement(
        model.cdf(values), positions(len(values), formula), model, ("Fitted probability", "Plotting position")
    )


def durations_figure(table: pd.DataFrame, unit: str) -> go.Figure:
    periods = table.columns.to_numpy(float)
    x = _score(periods, 1)
    traces = [
        line(
            x,
            row.to_numpy(),
            f"{days}-day",
            {"color": PALETTE[i % len(PALETTE)], "dash": DASHES[i // len(PALETTE)]},
            mode="lines+markers",
            customdata=periods,
            hovertemplate=_AT_PERIOD,
        )
        for i, (days, row) in enumerate(table.iterrows())
    ]
    return figure(traces, _period_axis(1, x[0] - 0.1, x[-1] + 0.1), axis(titled("flow", unit)), 360)


def ratio_figure(sample: Sample, families: Iterable[str]) -> go.Figure:
    """L-kurtosis against L-skewness: a family suits the sample if its line passes near the star."""
    traces = []
    for family in filter(has_locus, (FAMILIES[name] for name in families)):
        t3, t4 = family_ratios(family)
        style = line_of(family.name)
        traces.append(
            line(t3, t4, family.label, style)
            if family.shapes
            else dots(t3, t4, family.label, style["color"], 12)
        )
    observed = sample_ratios(sample)
    x, y = np.nan_to_num(observed)
    star = {"color": BLUE, "size": 18, "symbol": "star", "line": {"color": GREY, "width": 1}}
    traces.append(dots(observed[:1], observed[1:], "This sample") | {"marker": star})
    across = axis("L-skewness τ₃", range=[min(-0.25, x - 0.1), max(0.55, x + 0.1)])
    return figure(
        traces, across, axis("L-kurtosis τ₄", range=[min(-0.03, y - 0.05), max(0.38, y + 0.05)]), 400
    )
