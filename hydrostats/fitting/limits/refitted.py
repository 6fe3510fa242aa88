"""Limits of a fit with a trend or with censored values, from records simulated like the real one.

Each simulated record has the real one's years and gauge limits, and is refitted. Its errors, with that of
the location measured in fitted scales, say what the truth could be given our own fit.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from scipy import special as sc

from ...distributions.special import Array, Pair, quiet
from ...findings import Finding, caution, remark
from ..bootstrap import Fit, Progress, quantiles
from ..estimators.likelihood import Likelihood
from ..zeros import FEWEST_DISTINCT
from .asymptotic import propagate
from .intervals import INTERVALS, Limits, dry_shares, percentiles, require_enough

_BATCH = 20_000  # simulated values between two reports of progress
_MANY_FAILED = 0.05


@dataclass(frozen=True, eq=False)
class Solved:
    """A likelihood, its values `y`, their `places` in the sample (without dry years), and its fit."""

    likelihood: Likelihood
    y: Array
    places: Array
    years: Array
    estimate: Array
    _known: dict[tuple[int, int, bool], Array] = field(default_factory=dict, repr=False)

    @property
    def below(self) -> Array:
        return self.y <= self.likelihood.limits

    def chances(self, y: Array | None = None, estimates: Array | None = None) -> Pair:
        """Both tails of each value in its own year. Censored values share out what lies below their limit."""
        y = self.y if y is None else y
        limits = self.likelihood.limits
        lower, upper = self.likelihood.tails(y, self.estimate if estimates is None else estimates)
        below, share = y <= limits, np.ones(y.shape)
        for limit in np.unique(limits[np.isfinite(limits)]):
            among = below & (limits == limit)
            places = (among.cumsum(-1) - 0.5) / np.maximum(among.sum(-1, keepdims=True), 1)
            share = np.where(among, places, share)
        return lower * share, np.where(below, 1 - lower * share, upper)

    def simulated(self, count: int, rng: np.random.Generator, persistent: bool = False) -> Iterator[Array]:
        size = max(_BATCH // len(self.y), 1)
        for first in range(0, count, size):
            yield self.likelihood.draw(self.estimate, min(size, count - first), rng)

    def refit(self, batch: Array) -> Array:
        """An estimate for each simulated record, NaN where it has none."""
        found = self.likelihood.maximise(batch, self.estimate[None])
        enough = (batch > self.likelihood.limits).sum(1) >= max(FEWEST_DISTINCT, self.likelihood.family.k)
        return np.where((found.usable & enough)[:, None], found.theta, np.nan)

    def refits(self, count: int, seed: int, persistent: bool, progress: Progress | None) -> Array:
        if (count, seed, persistent) not in self._known:
            parts: list[Array] = []
            for batch in self.simulated(count, np.random.default_rng(seed), persistent):
                parts.append(self.refit(batch))
                if progress:
                    progress(sum(map(len, parts)) / count)
            self._known[count, seed, persistent] = np.vstack(parts)
        return self._known[count, seed, persistent]


@quiet
def refitted_limits(
    solved: Solved,
    time: float,
    fit: Fit,
    p: Array,
    q: Array,
    interval: str,
    ends: Array,
    count: int,
    seed: int,
    progress: Progress | None,
) -> Limits:
    """Limits of the quantiles of `fit`, which is `solved` at `time`."""
    findings: list[Finding] = []
    if interval == "asymptotic":
        limits = _asymptotic(solved, time, fit, p, q, ends)
        if limits is not None:
            return limits
        text = "There is no asymptotic formula for this fit, so the limits come from a percentile bootstrap."
        findings.append(remark("other_limits", text))
        interval = "percentile"
    estimates = solved.refits(count, seed, interval == "persistent", progress)
    theta = solved.likelihood.theta_at(estimates[~np.isnan(estimates[:, 1])], time)
    failed = count - len(theta)
    require_enough(len(theta), count)
    if failed > _MANY_FAILED * count:
        text = f"{failed:,} of {count:,} simulated records could not be refitted. The limits rest on the"
        findings.append(caution("failed_refits", f"{text} others, and may be too narrow."))
    if interval != "percentile":
        theta = _plausible(fit, theta)
    p0 = dry_shares(fit, len(theta), seed) if fit.p0 else 0.0
    lower, upper = percentiles(quantiles(fit.family, theta, p0, p, q), ends)
    method = "calibrated by simulation" if interval == "calibrated" else INTERVALS[interval]
    return Limits(lower, upper, interval, method, count, failed, tuple(findings))


def _plausible(fit: Fit, refitted: Array) -> Array:
    """Values of theta that could have given ours. With no location, ln scale is the location of ln x."""
    assert fit.theta is not None
    errors, level = refitted - fit.theta, int(not fit.family.located)
    if level + 1 < len(fit.theta):
        errors[:, level] *= np.exp(-errors[:, level + 1])
    draws = fit.theta - errors
    for i, shape in enumerate(fit.family.shapes, 2):
        draws[:, i] = np.clip(draws[:, i], shape.lower, shape.upper)
    return draws


def _asymptotic(solved: Solved, time: float, fit: Fit, p: Array, q: Array, ends: Array) -> Limits | None:
    family, likelihood = fit.family, solved.likelihood
    matrix = (
        None if fit.p0 or family.threshold_is_minimum else likelihood.covariance(solved.y, solved.estimate)
    )
    if matrix is None:
        return None
    # Below a gauge's limit the error is often as large as the value, which in logarithms stays positive.
    value = fit.quantile(p, q)
    error = propagate(lambda e: family.quantile(p, q, likelihood.theta_at(e, time)), solved.estimate, matrix)
    reach = sc.ndtri(ends)[:, None] * error
    lower, upper = value * np.exp(reach / value) if family.positive_only else value + reach
    if not np.isfinite(error).all():
        return None
    return Limits(lower, upper, "asymptotic", "asymptotic, from the observed information", error=error)
