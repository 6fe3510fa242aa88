"""Quantiles of many thetas, each at a probability of its own, from a cached table of standard ones."""

from functools import lru_cache

import numpy as np
from scipy import special as sc

from ...distributions.family import Family
from ...distributions.special import Array, quiet

_SCORE_STEP = 0.1
_SCORES = _SCORE_STEP * np.arange(-80, 81)  # normal scores, out to a chance of 10⁻¹⁵
_SHAPE_STEP = 0.04  # with the step above, a quantile is good to about a thousandth of the scale


def _shape_nodes(family: Family) -> Array:
    shape = family.shapes[0]
    return np.linspace(shape.lower, shape.upper, round((shape.upper - shape.lower) / _SHAPE_STEP) + 1)


@lru_cache(maxsize=4096)
@quiet
def _row(family: Family, *shape: float) -> Array:
    """Standard quantiles at `_SCORES`, on a scale where they are nearly straight."""
    z = family.standard_quantile(sc.ndtr(_SCORES), sc.ndtr(-_SCORES), *(np.array([s]) for s in shape))
    return np.clip(np.arcsinh(z) if family.located else np.log(z), -700, 700)


def _bracket(nodes: Array, x: Array) -> tuple[Array, Array]:
    """The even node below each x, and the share of the way to the next. Beyond the ends, the line goes on."""
    place = (x - nodes[0]) / (nodes[1] - nodes[0])
    below = np.clip(place, 0, len(nodes) - 2).astype(int)
    return below, place - below


@quiet
def quantiles_at_scores(family: Family, theta: Array, scores: Array) -> Array:
    """Row i holds the quantiles of `theta[i]` at the normal scores `scores[i]`. For at most one shape."""
    column, along = _bracket(_SCORES, scores)

    def read(table: Array, start: Array | int) -> Array:
        left = table[start + column]
        return left + along * (table[start + column + 1] - left)

    if family.shapes:
        nodes = _shape_nodes(family)
        row, across = _bracket(nodes, theta[:, 2:])
        table = np.concatenate([_row(family, node) for node in nodes[row.min() : row.max() + 2].tolist()])
        start = (row - row.min()) * len(_SCORES)
        z = (1 - across) * read(table, start) + across * read(table, start + len(_SCORES))
    else:
        z = read(_row(family), 0)
    return family.backward(
        theta[:, :1] + np.exp(theta[:, 1:2]) * (np.sinh(z) if family.located else np.exp(z))
    )
