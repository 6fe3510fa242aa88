"""Figures of known distributions and of sampling experiments."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ..distributions import Distribution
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

_FUNCTIONS = {"pdf": "Density", "cdf": "CDF", "hazard": "Hazard"}


def function_figures(distribution: Distribution, reference: Distribution) -> list[go.Figure]:
    """Density, CDF and hazard, with those of `reference` in grey so that a change can be seen."""
    ends = np.array([d.ppf([0.002, 0.5, 0.9, 0.99]) for d in (distribution, reference)])
    high = np.minimum(ends[:, 3], ends[:, 2] + 3 * (ends[:, 2] - ends[:, 1])).max()
    x = np.linspace(ends[:, 0].min(), high, 300)
    figures = []
    for name, title in _FUNCTIONS.items():
        now, before = getattr(distribution, name)(x), getattr(reference, name)(x)
        traces = [
            line(x, before, "At the start", {"color": GREY, "dash": "dot"}),
            line(x, now, "Now", line_of(distribution.family)),
        ]
        finite = np.r_[now, before][np.isfinite(np.r_[now, before])]
        top = min(finite.max(), 4 * np.quantile(finite, 0.95))
        figures.append(figure(traces, axis("x"), axis(title, range=[0, 1.05 * top]), 300))
    return figures


def spread_figure(experiment: pd.DataFrame, names: Mapping[str, str], title: str) -> go.Figure:
    """The estimates of a `sampling_experiment`, a box for each estimator, against the truth."""
    traces: list[Trace] = [
        {
            "type": "box",
            "x": rows.value.dropna().to_numpy(),
            "name": names[method],
            "orientation": "h",
            "showlegend": False,
            "boxpoints": "all",
            "pointpos": 0,
            "jitter": 0.6,
            "marker": {"color": PALETTE[i % len(PALETTE)], "size": 3},
        }
        for i, (method, rows) in enumerate(experiment.groupby("method", sort=False))
    ]
    truth = [experiment["true"].iloc[0]] * 2
    traces.append(line(truth, [0, 1], "Truth", {"color": GREY, "dash": "dash"}, yaxis="y2"))
    overlay = {"overlaying": "y", "range": [0, 1], "visible": False}
    return figure(traces, axis(title), axis(""), 340, yaxis2=overlay, showlegend=True)


def coverage_figure(rows: pd.DataFrame, title: str) -> go.Figure:
    """Each record's limits as a bar, marked by whether it holds the truth."""
    traces = []
    for covered, name, colour in ((1, "Holds the truth", translucent(BLUE, 0.7)), (0, "Misses", VERMILION)):
        part = rows[rows.covered == covered]
        gap = np.full(len(part), np.nan)
        x, y = np.c_[part.record, part.record, gap].ravel(), np.c_[part.lower, part.upper, gap].ravel()
        traces.append(line(x, y, name, {"color": colour, "width": 2 if covered else 4}))
    traces.append(
        line([0, rows.record.max() + 1], [rows["true"].iloc[0]] * 2, "Truth", {"color": GREY, "dash": "dash"})
    )
    return figure(traces, axis("Record"), axis(title), 340)


def curves_figure(
    curves: Mapping[str, tuple[np.ndarray, np.ndarray]],
    titles: tuple[str, str],
    point: tuple[float, float, str] | None = None,
    log_x: bool = False,
) -> go.Figure:
    """Named curves, and one point picked out."""
    traces = [
        line(x, y, name, {"color": PALETTE[i % len(PALETTE)], "dash": DASHES[i % len(DASHES)]})
        for i, (name, (x, y)) in enumerate(curves.items())
    ]
    if point is not None:
        traces.append(dots([point[0]], [point[1]], point[2], VERMILION, 13))
    across = axis(titles[0], **(log_scale(traces[0]["x"]) if log_x else {}))
    return figure(traces, across, axis(titles[1]), 340, showlegend=True)


def penalty_figure(table: pd.DataFrame, charge: float) -> go.Figure:
    """Each model's misfit −2ℓ above the least of them, with its charge for parameters stacked on top."""
    misfit = 2 * (table.loglik.max() - table.loglik.to_numpy())
    order = np.argsort(-(misfit + charge * table.k.to_numpy()))
    labels = [
        f"{label} ({k:.0f})"
        for label, k in zip(table.label.to_numpy()[order], table.k.to_numpy()[order], strict=True)
    ]
    parts = (
        ("Misfit, −2ℓ above the best", misfit, BLUE),
        ("Charge for parameters", charge * table.k.to_numpy(), VERMILION),
    )
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "y": labels,
            "x": size[order],
            "name": name,
            "marker": {"color": colour},
        }
        for name, size, colour in parts
    ]
    return figure(traces, axis("Score (lower is better)"), axis("Model (parameters)"), 340, barmode="stack")
