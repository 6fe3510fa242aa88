"""The method of uniform moments of Ciuiu, Trandafir and Drobot, and their χ² validation.

Under an Archimedean model the share U = φ(u)/(φ(u) + φ(v)) is uniform, so its k-th moment is 1/(k + 1).
"""

from typing import NamedTuple

import numpy as np
from scipy import special as sc

from ..copulas.family import Archimedean, inside
from ..copulas.likelihood import in_blocks
from ..copulas.ranks import kendall_tau
from ..copulas.rotation import Rotated
from ..distributions.special import Array, Pair, quiet
from ..errors import HydrostatsError
from ..fitting.estimators.engine import Status
from ..fitting.estimators.newton import Objective, minimise
from .coordinates import Estimates, JointCoordinates, MarginCoordinates
from .margins import Margin, Margins

DRAWS = 1000
_REFINED = 3  # of the best draws
_WEIGHT = 1e3  # makes the sum of squares curve about as much as a log-likelihood, as the optimiser expects
_FIRST_BINS, _MOST_BINS, _FEWEST_IN_BIN, _SIGNIFICANCE = 20, 200, 5, 0.01


def check_usable(rotated: Rotated, margins: Margins) -> None:
    if not isinstance(rotated.family, Archimedean):
        raise HydrostatsError(
            f"Uniform moments need a generator, and {rotated.family.label} is not Archimedean. "
            "Choose another copula or estimator."
        )
    if any(margin.p0.any() for margin in margins):
        raise HydrostatsError(
            "Uniform moments need continuous margins, and some of these values are zero. "
            "Use another estimator, or leave out the events with a zero."
        )


def parameters(rotated: Rotated, margins: Margins) -> int:
    return margins[0].family.k + margins[1].family.k + rotated.family.k


@quiet
def shares(rotated: Rotated, u: Array, v: Array, theta: Array) -> Array:
    assert isinstance(rotated.family, Archimedean)
    first, second = (rotated.family.log_generator(inside(w), theta) for w in rotated.unturned(u, v))
    return sc.expit(first - second)


@quiet
def sum_of_squares(rotated: Rotated, margins: Margins, values: Pair, theta: Array) -> Array:
    """Ciuiu and others' criterion; infinite where a margin calls an observation impossible."""
    total, milder = np.zeros(()), []
    for margin, x in zip(margins, values, strict=True):
        lower, upper = margin.tails(x)
        below, above = lower.min(-1), upper.min(-1)
        total = total + np.where((below > 0) & (above > 0), below**2 + above**2, np.inf)
        milder.append(upper if margin.tail == "low" else lower)
    power = share = shares(rotated, milder[0], milder[1], theta)
    for k in range(1, parameters(rotated, margins) + 1):
        total = total + (power.mean(-1) - 1 / (k + 1)) ** 2
        power = power * share
    return np.where(np.isnan(total), np.inf, total)


def _random_margins(margin: Margin, x: Array, rng: np.random.Generator) -> Array:
    """Ciuiu and others' draws, in units of the sample's deviation. Each row gets the same random numbers.

    A positive parameter is 1/U − 1, a real one has a random sign as well, and a threshold is uniform
    between 0 and the smallest value.
    """
    family = margin.family
    y = family.forward(x)

    def positive() -> Array:
        return 1 / inside(rng.random(DRAWS)) - 1

    def real() -> Array:
        return positive() * rng.choice([-1, 1], DRAWS)

    shapes = []
    for shape in family.shapes:
        drawn = real()
        allowed = (drawn > shape.lower) & (drawn < shape.upper)
        shapes.append(np.where(allowed, drawn, rng.uniform(shape.lower, shape.upper, DRAWS)))
    unit = (y.std(1) if family.located else y.mean(1))[:, None]
    scale = unit * positive()
    least = y.min(1, keepdims=True)
    room = np.where((least > 0) & (not family.in_logs), least, np.ptp(y, axis=1, keepdims=True))
    bound = family.standard_quantile(np.zeros(DRAWS), np.ones(DRAWS), *shapes)
    anchored = least - room * rng.random(DRAWS) - scale * bound
    location = np.where(np.isfinite(bound), anchored, np.median(y, axis=1, keepdims=True) + unit * real())
    return np.stack(np.broadcast_arrays(location * family.located, np.log(scale), *shapes), axis=-1)


class _Search:
    def __init__(self, rotated: Rotated, margins: Margins, values: Pair) -> None:
        check_usable(rotated, margins)
        self.rotated, self.margins, self.values = rotated, margins, values
        self.coordinates = JointCoordinates(
            rotated, MarginCoordinates(margins[0], values[0]), MarginCoordinates(margins[1], values[1])
        )
        self.rows = np.arange(len(values[0]))

    def objective(self, owner: Array) -> Objective:
        def criterion(points: Array, problems: Array) -> Array:
            rows = owner[problems]
            margins, coordinate = self.coordinates.unpack(points, rows)
            values = self.values[0][rows, None], self.values[1][rows, None]
            return _WEIGHT * sum_of_squares(
                self.rotated, margins, values, self.rotated.family.theta(coordinate)
            )

        return in_blocks(criterion, self.values[0].shape[1])

    def best_draws(self, seed: int, count: int) -> Pair:
        """Each row's `count` best draws, and their criteria."""
        rng, family = np.random.default_rng(seed), self.rotated.family
        first, second = (_random_margins(m, x, rng) for m, x in zip(self.margins, self.values, strict=True))
        coordinate = family.near_tau(rng.uniform(*family.tau_range, DRAWS))
        points = self.coordinates.pack((first, second), np.broadcast_to(coordinate, first.shape[:2]))
        owner = np.repeat(self.rows, DRAWS)
        found = self.objective(owner)(points.reshape(len(owner), 1, -1), np.arange(len(owner)))
        found = found.reshape(-1, DRAWS)
        best = self.rows[:, None], found.argsort(1, kind="stable")[:, :count]
        return points[best], found[best]

    def fitted_start(self) -> Array:
        """The margins as fitted alone, with the sample's τ."""
        u, v = (margin.positions(x) for margin, x in zip(self.margins, self.values, strict=True))
        coordinate = self.rotated.family.near_tau(self.rotated.sign * kendall_tau(u, v))
        first, second = (margin.theta[:, None] for margin in self.margins)
        return self.coordinates.pack((first, second), coordinate[:, None])

    def pick(self, points: Array, found: Array) -> Estimates:
        best = self.rows, found.argmin(1)
        status = np.where(np.isfinite(found[best]), Status.OK.value, Status.FAILED.value)
        return self.coordinates.estimates(points[best], status)


@quiet
def by_draws(rotated: Rotated, margins: Margins, values: Pair, seed: int) -> Estimates:
    search = _Search(rotated, margins, values)
    return search.pick(*search.best_draws(seed, 1))


@quiet
def refined(rotated: Rotated, margins: Margins, values: Pair, seed: int) -> Estimates:
    """Descend from the best draws and from the margins' own fits. The criterion has many shallow minima."""
    search = _Search(rotated, margins, values)
    starts = np.concatenate([search.best_draws(seed, _REFINED)[0], search.fitted_start()], axis=1)
    owner = np.repeat(search.rows, starts.shape[1])
    coordinates = search.coordinates
    points, found, _ = minimise(
        search.objective(owner),
        starts.reshape(len(owner), -1),
        coordinates.lower,
        coordinates.upper,
        iterations=60,
    )
    return search.pick(points.reshape(starts.shape), found.reshape(starts.shape[:2]))


class ChiSquare(NamedTuple):
    statistic: float
    df: int
    critical: float


def chi_square(share: Array, estimated: int) -> ChiSquare | None:
    """Merge equal bins from the left until each holds five. None where no degree of freedom is left."""
    n = len(share)
    for bins in range(_FIRST_BINS, _MOST_BINS + 1):
        below = np.cumsum(np.bincount(np.minimum(share * bins, bins - 1).astype(int), minlength=bins))
        edges, counts = [0], [0]
        for edge, total in enumerate(below.tolist(), 1):
            if total - counts[-1] >= _FEWEST_IN_BIN and n - total >= _FEWEST_IN_BIN:
                edges.append(edge)
                counts.append(total)
        df = len(edges) - 1 - estimated
        if df >= 1:
            expected = n * np.diff([*edges, bins]) / bins
            statistic = ((np.diff([*counts, n]) - expected) ** 2 / expected).sum()
            return ChiSquare(float(statistic), df, float(sc.chdtri(df, _SIGNIFICANCE)))
    return None
