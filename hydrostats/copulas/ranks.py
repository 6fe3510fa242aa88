"""Ranks, Kendall's τ and the empirical copula, for every row of a (B, n) batch.

SciPy's `rankdata` takes 6.7 ms in place of 1.1 for the spans of 499 × 85 values, needs 0.6 s to import,
and does not tie values that differ only by rounding.
"""

from collections.abc import Iterator

import numpy as np

from ..distributions.special import Array, Pair, quiet

_BLOCK = 1_000_000  # comparisons held at once
_TIE = 1e-12  # relative: sums that are equal on paper differ by rounding


def rank_span(x: Array) -> Pair:
    """The lowest and the highest rank, from 1, of the run of equal values to which each belongs."""
    order = x.argsort(-1)
    ordered = np.sort(x)
    n = x.shape[-1]
    steps = np.diff(ordered) > _TIE * np.abs(ordered[..., 1:])
    places = np.arange(1, n + 1)
    if steps.all():
        ranks = in_order(places, order)
        return ranks, ranks
    edge = np.ones((*x.shape[:-1], 1), bool)
    first = np.maximum.accumulate(np.where(np.concatenate([edge, steps], -1), places, 0), -1)
    last = np.minimum.accumulate(np.where(np.concatenate([steps, edge], -1), places, n)[..., ::-1], -1)
    return in_order(first, order), in_order(last[..., ::-1], order)


def in_order(rising: Array, order: Array) -> Array:
    """Undo a sort: put the i-th of `rising` in the place `order[i]`."""
    placed = np.empty(order.shape, rising.dtype)
    np.put_along_axis(placed, order, rising, -1)
    return placed


def positions(x: Array) -> Array:
    """Average ranks over n + 1."""
    first, last = rank_span(x)
    return (first + last) / (2 * (x.shape[-1] + 1))


def _blocks(rows: int, n: int) -> Iterator[tuple[slice, slice]]:
    height, width = max(_BLOCK // n**2, 1), max(_BLOCK // n, 1)
    for row in range(0, rows, height):
        for column in range(0, n, width):
            yield slice(row, row + height), slice(column, column + width)


def dominated(r: Array, s: Array) -> Array:
    """For each pair of ranks, the number of pairs that exceed it in neither, itself included."""
    r, s = r.astype(np.int16), s.astype(np.int16)
    counts = np.empty(r.shape, int)
    for rows, part in _blocks(*r.shape):
        below = (r[rows, :, None] <= r[rows, None, part]) & (s[rows, :, None] <= s[rows, None, part])
        counts[rows, part] = below.sum(1, dtype=np.int16)
    return counts


@quiet
def kendall_tau(x: Array, y: Array) -> Array:
    """τ-b, which allows for ties."""
    n = x.shape[-1]
    (x_first, r), (y_first, s) = rank_span(x), rank_span(y)
    # A pair tied in either variable is counted equally often by both terms.
    surplus = dominated(r, s).sum(1) - dominated(r, -s).sum(1)
    untied = [(n * (n - 1) - ties.sum(1)) / 2 for ties in (r - x_first, s - y_first)]
    return surplus / np.sqrt(untied[0] * untied[1])
