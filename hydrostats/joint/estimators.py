"""The estimators of a joint model. Each takes (B, n) values of x and y, and their margins fitted alone."""

from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from ..copulas.likelihood import Cells, in_blocks, log_density, most_likely, points_at, rank_cells, status_of
from ..copulas.ranks import kendall_tau, rank_span
from ..copulas.rotation import Rotated
from ..distributions.special import Array, Pair, quiet
from ..fitting.estimators.engine import Status
from ..fitting.estimators.newton import minimise
from . import uniform_moments
from .coordinates import Estimates, JointCoordinates, MarginCoordinates
from .margins import Margin, Margins


def placed(margins: Margins, values: Pair) -> tuple[Cells, Cells]:
    """The observations in the unit square.

    A margin that calls an observed value impossible is wrong about its neighbours too, so then both
    variables are placed by rank: one by rank and one by its margin would blur a strong dependence.
    """
    by_rank = (margins[0].excludes(values[0]) | margins[1].excludes(values[1]))[..., None]

    def place(margin: Margin, x: Array) -> Cells:
        cells = margin.cells(x, margin.strays(x))
        if not by_rank.any():
            return cells
        return Cells(*np.where(by_rank, rank_cells(*rank_span(margin.positions(x))), cells))

    return place(margins[0], values[0]), place(margins[1], values[1])


def _margins_first(rotated: Rotated, margins: Margins, values: Pair, seed: int) -> Estimates:
    return Estimates(margins, *most_likely(rotated, *placed(margins, values)))


def _on_ranks(rotated: Rotated, margins: Margins, values: Pair, seed: int) -> Estimates:
    u, v = (points_at(margin.positions(x)) for margin, x in zip(margins, values, strict=True))
    return Estimates(margins, *most_likely(rotated, u, v))


@quiet
def _from_tau(rotated: Rotated, margins: Margins, values: Pair, seed: int) -> Estimates:
    tau = kendall_tau(*(margin.positions(x) for margin, x in zip(margins, values, strict=True)))
    coordinate = rotated.family.at_tau(rotated.sign * tau)
    on_bound = np.isin(coordinate, rotated.family.box) * rotated.family.k
    return Estimates(margins, coordinate, np.where(np.isnan(tau), Status.FAILED.value, on_bound))


@quiet
def _all_at_once(rotated: Rotated, margins: Margins, values: Pair, seed: int) -> Estimates:
    margins = margins[0].pinned(values[0]), margins[1].pinned(values[1])
    coordinates = JointCoordinates(rotated, MarginCoordinates(margins[0]), MarginCoordinates(margins[1]))
    # Which values are strays is settled at the start, or the likelihood would jump.
    moved = [margin.strays(x) for margin, x in zip(margins, values, strict=True)]

    def criterion(points: Array, rows: Array) -> Array:
        trial, coordinate = coordinates.unpack(points, rows)
        u, v = (m.cells(x[rows, None], at[rows, None]) for m, x, at in zip(trial, values, moved, strict=True))
        own = trial[0].logpdf(values[0][rows, None]) + trial[1].logpdf(values[1][rows, None])
        return -(own + log_density(rotated, u, v, rotated.family.theta(coordinate))).sum(-1)

    coordinate = _margins_first(rotated, margins, values, seed).coordinate
    start = coordinates.pack((margins[0].theta[:, None], margins[1].theta[:, None]), coordinate[:, None])[
        :, 0
    ]
    found = minimise(in_blocks(criterion, values[0].shape[1]), start, coordinates.lower, coordinates.upper)
    result = coordinates.estimates(found.x, status_of(*found, coordinates.lower, coordinates.upper))
    for margin in result.margins:
        for shape, value in zip(margin.family.shapes, margin.theta.T[2:], strict=True):
            singular = (value <= (shape.singular_below or -np.inf)) | (
                value >= (shape.singular_above or np.inf)
            )
            result.status[singular] = Status.UNBOUNDED
    return result


class Estimator(NamedTuple):
    label: str
    run: Callable[[Rotated, Margins, Pair, int], Estimates]
    on_ranks: bool = False  # the copula does not depend on the margins
    moves_margins: bool = False
    uniform: bool = False  # by uniform moments


ESTIMATORS = {
    "ifm": Estimator("margins first, then the copula", _margins_first),
    "mpl": Estimator("pseudo-likelihood on ranks", _on_ranks, on_ranks=True),
    "itau": Estimator("inversion of Kendall's τ", _from_tau, on_ranks=True),
    "mle": Estimator("maximum likelihood, all at once", _all_at_once, moves_margins=True),
    "umm": Estimator(
        "uniform moments, best of 1,000 draws", uniform_moments.by_draws, moves_margins=True, uniform=True
    ),
    "umm_refined": Estimator(
        "uniform moments, refined", uniform_moments.refined, moves_margins=True, uniform=True
    ),
}
JOINT_METHODS: Mapping[str, str] = MappingProxyType({name: e.label for name, e in ESTIMATORS.items()})
