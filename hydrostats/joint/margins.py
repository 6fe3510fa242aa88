"""A margin as a batch, oriented so that u is the probability of a less severe value."""

from typing import NamedTuple

import numpy as np

from ..copulas.likelihood import Cells
from ..copulas.ranks import positions
from ..distributions import Distribution, get_family
from ..distributions.family import Family
from ..distributions.registry import CLASSIC
from ..distributions.special import Array, Pair, quiet
from ..errors import HydrostatsError
from ..findings import Finding, remark
from ..fitting import METHODS, Model, fit
from ..fitting.bootstrap import quantiles
from ..fitting.estimators.engine import estimate, methods_of
from ..fitting.estimators.likelihood import Likelihood
from ..fitting.fit_family import check_method
from ..fitting.variants.censoring import MARKED, detection_limits
from ..fitting.zeros import fewest_values
from ..series import Sample, Tail
from ..series.bounds import is_censored

_STRAY = 1e-3  # over n: a right margin puts a value this far out in one sample of 500


class Margin(NamedTuple):
    """`theta` is (..., k) and `p0` is (..., 1). `least` is set for whole numbers, and is their smallest.

    `limits` is set where the margin was fitted to censored values. It has the detection limit of each pair,
    or −∞, and a value at its limit is known only to lie below it.
    """

    family: Family
    theta: Array
    p0: Array
    tail: Tail
    least: float | None = None
    limits: Array | None = None

    def at(self, index: object) -> "Margin":
        return self._replace(theta=self.theta[index], p0=self.p0[index])  # type: ignore[call-overload]

    @property
    def spread(self) -> float:
        """A width of the positive part, which makes distances along the two axes comparable."""
        p = np.array([0.1, 0.9])
        return float(np.diff(self.family.quantile(p, 1 - p, self.theta))[0])

    def tails(self, x: Array) -> Pair:
        lower, upper = self.family.tails(x, self.theta)
        if not self.p0.any():
            return lower, upper
        below = (x < 0) & (self.p0 > 0)
        return np.where(below, 0, self.p0 + (1 - self.p0) * lower), np.where(below, 1, (1 - self.p0) * upper)

    def milder(self, x: Array) -> Array:
        """u: the probability of a less severe value."""
        return self.tails(x)[self.tail == "low"]

    def value(self, u: Array) -> Array:
        """The inverse of `milder`."""
        p, q = (1 - u, u) if self.tail == "low" else (u, 1 - u)
        return quantiles(self.family, self.theta, self.p0, p, q)

    @quiet
    def logpdf(self, x: Array) -> Array:
        """A zero, a whole number or a censored value has a chance of its own, and gets its logarithm."""
        if self.least is not None:
            return np.log(2 * self.cells(x).half)
        log_f = self.family.logpdf(x, self.theta)
        if self.limits is not None:
            log_f = np.where(x <= self.limits, np.log(self.family.tails(x, self.theta)[0]), log_f)
        if not self.p0.any():
            return log_f
        return np.where((x <= 0) & (self.p0 > 0), np.log(self.p0 * (x == 0)), log_f + np.log1p(-self.p0))

    def recorded(self, x: Array) -> Array:
        """Simulated values as they would have been written down."""
        return x if self.least is None else np.maximum(np.round(x), self.least)

    def measured(self, x: Array) -> Array:
        """Simulated records as long as the real one, as its gauge would have given them."""
        x = self.recorded(x)
        return x if self.limits is None else np.where((x == 0) & (self.p0 > 0), 0, np.maximum(x, self.limits))

    def cells(self, x: Array, moved: Array | None = None) -> Cells:
        """A zero stands for all of p0, and a whole number for the half unit on either side of it.

        A censored value stands for all that lies below it. Where `moved` is not NaN, it takes the place
        of the fitted probability.
        """
        if self.least is None:
            low = high = self.tails(x)[0]
        else:
            low, high = np.where(x <= self.least, 0, self.tails(x - 0.5)[0]), self.tails(x + 0.5)[0]
        if self.limits is not None:
            low = np.where(x <= self.limits, self.p0, low)
        if self.p0.any():
            low = np.where((x == 0) & (self.p0 > 0), 0, low)
        middle, half = (low + high) / 2, (high - low) / 2
        if self.tail == "low":
            middle = 1 - middle
        if moved is None:
            return Cells(middle, half)
        return Cells(np.where(np.isnan(moved), middle, moved), np.where(np.isnan(moved), half, 0))

    def strays(self, x: Array) -> Array:
        """The rank position of each value that the margin calls all but impossible, and NaN for the rest.

        At a probability of 0 or 1 most copulas have no density, and one such value would decide the fit.
        """
        middle = self.cells(x).middle
        stray = np.minimum(middle, 1 - middle) < _STRAY / x.shape[-1]
        return np.where(stray, self.positions(x) if stray.any() else 0, np.nan)

    def excludes(self, x: Array) -> Array:
        """Whether each row has a value outside the support."""
        return (self.logpdf(x) == -np.inf).any(-1)

    def positions(self, x: Array) -> Array:
        return positions(-x if self.tail == "low" else x)

    def pinned(self, x: Array) -> "Margin":
        """A threshold at which the density is highest, moved to where the likelihood has it."""
        if not self.family.threshold_is_minimum or self.limits is not None:
            return self
        theta = self.theta.copy()
        theta[:, 0] = np.where((x == 0) & (self.p0 > 0), np.inf, x).min(1) - 0.5 * (self.least is not None)
        return self._replace(theta=theta)

    def refitted(self, method: str, x: Array) -> "Margin":
        """The fit to each row of `x`, with NaN where it fails."""
        n = x.shape[1]
        dry = (x == 0).sum(1) if self.p0.any() else np.zeros(len(x), int)
        if self.limits is not None:
            return self._replace(theta=self._censored_fits(x, self.limits), p0=dry[:, None] / n)
        theta = np.full((len(x), self.theta.shape[-1]), np.nan)
        ordered = np.sort(x, axis=1)
        for zeros in np.unique(dry[n - dry >= fewest_values(self.family)]):
            theta[dry == zeros] = estimate(self.family, method, ordered[dry == zeros, zeros:]).theta
        return self._replace(theta=theta, p0=dry[:, None] / n)

    @quiet
    def _censored_fits(self, x: Array, limits: Array) -> Array:
        theta, family = np.empty((len(x), self.theta.shape[-1])), self.family
        patterns, places = np.unique((x != 0) | (self.p0 == 0), axis=0, return_inverse=True)
        for place, wet in enumerate(patterns):
            rows, bounds = places.ravel() == place, limits[wet]
            bounds = np.where(np.isfinite(bounds), family.forward(bounds), -np.inf)
            likelihood = Likelihood(family, np.zeros(wet.sum()), (), bounds)
            theta[rows] = likelihood.refit(family.forward(x[rows][:, wet]), self.theta)
        return theta


Margins = tuple[Margin, Margin]


def takes_marks(sample: Sample, family: str, method: str) -> bool:
    """Whether the sample has censored values, and this fit can treat them as such."""
    return method == "mle" and family in CLASSIC and bool(is_censored(sample).any())


def margin_of(
    source: Model | Distribution, tail: Tail, sample: Sample | None = None, method: str = ""
) -> Margin:
    """`sample` has the values that it was fitted to, by `method`."""
    shape, p0 = (source.positive_part, source.p0) if isinstance(source, Model) else (source, 0.0)
    margin = Margin(shape.definition, shape.theta, np.array([p0]), tail)
    if sample is None:
        return margin
    if takes_marks(sample, margin.family.name, method):
        return margin._replace(limits=detection_limits(sample, MARKED))
    values = sample.values.to_numpy(float)
    return margin._replace(least=float(values.min())) if is_whole(values) else margin


def is_whole(x: Array) -> bool:
    """Whether these are counts, such as days, so coarse that many are tied."""
    distinct = np.unique(x)
    whole = (distinct == np.round(distinct)).all() and (np.diff(distinct) == 1).any()
    return bool(whole and len(distinct) <= 0.75 * len(x))


def fit_margin(sample: Sample, family: str, method: str | None) -> tuple[Model, tuple[Finding, ...]]:
    """The fit, and a note if it had to be made by another estimator. Only a `method` of None allows that."""
    found = get_family(family)
    if method is not None:
        check_method(found, method)
    # A likelihood is drawn to a spike on tied values.
    tied = is_whole(sample.values.to_numpy(float)) and not takes_marks(sample, found.name, "mle")
    usual = ("lmom", "cvm") if tied else ("mle", "mps", "lmom")
    methods = [method] if method else [m for m in usual if m in methods_of(found)]
    refusals = []
    for choice in methods:
        try:
            below = MARKED if takes_marks(sample, found.name, choice) else None
            model = _unless_collapsed(fit(sample, family, choice, censored_below=below))
        except HydrostatsError as refusal:
            refusals.append(str(refusal))
            continue
        if model.distribution is None:
            refusals.append(f"{model.warnings[0]} Choose a variable that is less often zero.")
            break
        note = (
            f"{found.label} has no fit by {METHODS[methods[0]]} here, so it is fitted by {METHODS[choice]}."
        )
        return model, (remark("other_estimator", note),) * bool(refusals)
    raise HydrostatsError(about(sample, refusals[0]))


def _unless_collapsed(model: Model) -> Model:
    shape = model.distribution
    if (
        shape is not None
        and np.ptp(shape.ppf([0.25, 0.75])) < 1e-6 * np.diff(np.unique(model.fitted.wet)).mean()
    ):
        raise HydrostatsError(f"{model.label} collapses on to one tied value. Use L-moments.")
    return model


def about(sample: Sample, message: str) -> str:
    return f"{sample.label[:1].upper()}{sample.label[1:]}: {message}"
