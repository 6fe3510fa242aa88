"""Where to write a line's name so that it covers nothing. Places run from 0 to 1 across the picture."""

import numpy as np

_HALF = np.array([0.062, 0.036])  # of a label's width and height
_TRIED = 40  # places along a line
_SIDES = np.array([[0, 1], [0, -1], [1.1, 0], [-1.1, 0], [1, 1], [-1, -1]]) * _HALF
# What it costs to cover one of each.
_OBSERVED, _OWN_LINE, _OTHER_LINE, _MARK, _FORBIDDEN = 1, 2, 4, 30, 1000


def _evenly(line: np.ndarray, count: int) -> np.ndarray:
    """Points at equal distances along the part of a line that is in view."""
    line = line[(np.abs(line - 0.5) <= 0.5).all(1)]
    if len(line) < 2:
        return np.empty((0, 2))
    walked = np.r_[0, np.hypot(*np.diff(line, axis=0).T).cumsum()]
    return np.column_stack([np.interp(np.linspace(0, walked[-1], count), walked, c) for c in line.T])


def _covered(centres: np.ndarray, points: np.ndarray, reach: float) -> np.ndarray:
    across, up = (np.abs(centres[:, i, None] - points[:, i]) < reach * _HALF[i] for i in (0, 1))
    return (across & up).sum(1)


def label_places(lines: list[np.ndarray], observed: np.ndarray, marks: np.ndarray) -> list[np.ndarray | None]:
    """The middle of each line's label, or None where there is no room. All are arrays of rows x, y."""
    drawn = [_evenly(line, _TRIED) for line in lines]
    taken, places = np.empty((0, 2)), []
    for own, points in enumerate(drawn):
        centres = (points[None] + _SIDES[:, None]).reshape(-1, 2)
        others = np.vstack([np.empty((0, 2)), *drawn[:own], *drawn[own + 1 :]])
        # Another line must stay further off than the label's own, or it could be taken for the one named.
        cost = _OTHER_LINE * _covered(centres, others, 1.3) + _OWN_LINE * _covered(centres, points, 0.7)
        cost += _OBSERVED * _covered(centres, observed, 1) + _MARK * _covered(centres, marks, 1.3)
        cost += _FORBIDDEN * (_covered(centres, taken, 2) + (np.abs(centres - 0.5) > 0.51 - _HALF).any(1))
        # Of equal places, the best is on the level arm, where an isoline ends.
        away = np.tile(np.abs(np.linspace(-0.8, 0.2, len(points))), len(_SIDES))
        best = centres[(cost + away).argmin()] if cost.min(initial=_FORBIDDEN) < _FORBIDDEN else None
        places.append(best)
        taken = taken if best is None else np.vstack([taken, best])
    return places
