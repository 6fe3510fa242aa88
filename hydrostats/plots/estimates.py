"""How an extended record's estimated years are told from its measured ones, in every figure."""

from typing import Any

import numpy as np

from ..series import Sample
from .style import ORANGE, Trace

ESTIMATED = "Estimated"
_MARKER = {"color": ORANGE, "size": 8, "symbol": "triangle-up-open", "line": {"width": 1.5}}
_BY_POINT = ("x", "y", "text", "customdata")


def estimated_dots(x: Any, y: Any, **more: Any) -> Trace:
    return {"type": "scatter", "mode": "markers", "x": x, "y": y, "name": ESTIMATED, "marker": _MARKER} | more


def marked(points: Trace, sample: Sample, years: Any) -> list[Trace]:
    """A trace of dots, whose points are the sample's `years`, with the estimated ones set apart."""
    if not sample.estimated:
        return [points]
    known = set(sample.estimated)
    estimated = np.array([year in known for year in years], bool)

    def part(rows: np.ndarray) -> Trace:
        return points | {key: np.asarray(points[key])[rows] for key in _BY_POINT if key in points}

    return [part(~estimated), part(estimated) | {"name": ESTIMATED, "marker": _MARKER}]
