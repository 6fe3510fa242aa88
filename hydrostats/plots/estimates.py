"""How estimated, censored and historical values are told from ordinary measured ones, in every figure."""

from typing import Any

import numpy as np

from ..fitting import Model
from ..series import Sample
from ..series.bounds import upper_bounds
from ..series.peak_codes import HISTORIC, coded
from .style import GREY, ORANGE, PURPLE, Trace

ESTIMATED, CENSORED, HISTORICAL = "Estimated", "Below the detection limit", "Historical"
_MARKERS = {
    ESTIMATED: {"color": ORANGE, "size": 8, "symbol": "triangle-up-open", "line": {"width": 1.5}},
    CENSORED: {"color": GREY, "size": 9, "symbol": "triangle-down-open"},
    HISTORICAL: {"color": PURPLE, "size": 9, "symbol": "square"},
}
_BY_POINT = ("x", "y", "text", "customdata")


def set_apart(points: Trace, name: str) -> Trace:
    return points | {"name": name, "marker": _MARKERS[name]}


def estimated_dots(x: Any, y: Any, **more: Any) -> Trace:
    return set_apart({"type": "scatter", "mode": "markers", "x": x, "y": y} | more, ESTIMATED)


def below_limit(sample: Sample, model: Model | None = None) -> np.ndarray:
    """Which values are censored, by the file's marks or by the model's detection limit."""
    fitted = model is not None and model.censored.any() and model.censored.to_numpy()
    return upper_bounds(sample) | fitted


def split(points: Trace, kinds: dict[str, np.ndarray]) -> list[Trace]:
    """A trace of dots, with the points of each kind set apart. One of two kinds goes with the first."""
    left, apart = np.ones(len(points["x"]), bool), []

    def part(rows: np.ndarray) -> Trace:
        return points | {key: np.asarray(points[key])[rows] for key in _BY_POINT if key in points}

    for name, rows in kinds.items():
        if (rows & left).any():
            apart.append(set_apart(part(rows & left), name))
            left &= ~rows
    return [part(left), *apart] if apart else [points]


def marked(points: Trace, sample: Sample, years: Any, model: Model | None = None) -> list[Trace]:
    """A trace of dots, whose points are the sample's `years`, with those that are not ordinary set apart."""
    index = sample.values.index
    kinds = {
        ESTIMATED: list(sample.estimated),
        CENSORED: index[below_limit(sample, model)],
        HISTORICAL: index[coded(sample, HISTORIC)],
    }
    return split(points, {name: years.isin(own) for name, own in kinds.items() if len(own)})
