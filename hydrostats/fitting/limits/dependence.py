"""From plausible fits of a record to plausible design values in the long run.

Calibrated limits say what the distribution of the record's own years could be. Here each replicate is
read at a probability of its own, moved by persistence and by the error of the rate of events. No sample is
simulated or refitted for this, so missing years and long records cost nothing.
"""

from typing import NamedTuple

import numpy as np
from scipy import special as sc

from ...distributions.special import Array, Pair, normal_quantile
from ...series import Sample
from ...series.hypotheses import rank_correlation
from ...series.persistence import in_time_order
from ..bootstrap import Fit
from ..zeros import mixed_quantile
from .lookup import quantiles_at_scores
from .persistence import Persistence, independent, posterior_weights
from .rates import RateError, is_events, rate_error

# Where a drawn rate gives under one event in T years, there is no T-year event. One milder than all but this
# share of the events stands in for it.
_MILDEST = 1e-3
# Normal scores in the direction of a move, and the multiples of the least move there. Beyond about 20 years,
# the halves of real flood records differ by more than the shift of their middles explains.
_OUTWARD = (0.0, 1.0, 1.6, 2.4), (0.0, 1.0, 1.0, 1.5)


class Dependence(NamedTuple):
    """What the order and the dates of a sample add to its uncertainty. `rate` is None but for events."""

    sample: Sample
    persistence: Persistence
    ordered: bool
    rate: RateError | None

    @property
    def facts(self) -> dict[str, float]:
        facts = {}
        if self.ordered:
            values, times = in_time_order(self.sample)
            facts["lag_one"] = rank_correlation(values, np.diff(times) == 1)
            facts["effective_years"] = self.persistence.effective_length / self.sample.rate
        return facts if self.rate is None else facts | {"rate_error": float(self.rate.log_rate)}

    @property
    def allowance(self) -> str:
        """What the limits allow for, in words."""
        allowed = ["persistence"] * self.ordered + ["the uncertain rate of events"] * (self.rate is not None)
        return " and ".join(allowed)

    def widens(self, count: int) -> bool:
        """Whether any of `count` replicates is moved at all."""
        return self.rate is not None or bool(self.persistence.choose(count).any())

    def scores(self, p: Array, q: Array, count: int, seed: int) -> Array:
        """Where the long-run quantiles fall in the record's own distribution, with a row a replicate."""
        shift, stretch = self.persistence.departures(count, seed)
        if self.rate is None:
            return (normal_quantile(p, q) + shift) * stretch
        multiple, with_size = self.rate.draw(count, seed)
        severe, side = (p, 1) if self.sample.tail == "low" else (q, -1)
        severe = np.minimum(severe / multiple, np.maximum(severe, 1 - _MILDEST))
        return (side * sc.ndtri(severe) + shift + with_size) * stretch

    def probabilities(self, p: Array, q: Array, count: int, seed: int) -> Pair:
        scores = self.scores(p, q, count, seed)
        return sc.ndtr(scores), sc.ndtr(-scores)

    def values(
        self, fit: Fit, theta: Array, p0: Array | float, own: Array, p: Array, q: Array, seed: int
    ) -> Array:
        """The long-run design values of each `theta` and `p0`, which give the record's years `own`."""
        scores = self.scores(p, q, len(theta), seed)
        if fit.p0:
            moved = mixed_quantile(
                lambda p, q: quantiles_at_scores(fit.family, theta, normal_quantile(p, q)),
                p0,
                sc.ndtr(scores),
                sc.ndtr(-scores),
            )
        else:
            moved = quantiles_at_scores(fit.family, theta, scores)
        if self.rate is not None:
            return moved
        asked = normal_quantile(p, q)
        least = _least_move(fit, own, asked, scores - asked)
        return np.where(np.abs(least) > np.abs(moved - own), own + least, moved)


def _least_move(fit: Fit, values: Array, scores: Array, steps: Array) -> Array:
    """The change in values at these `scores` that move out into a tail by `steps` standard deviations.

    A fitted curve may flatten towards a bound that other decades need not respect, so no value moves by less.
    The deviation is of the logarithms for a family in logs, and otherwise of the values or of the logarithms,
    whichever moves them less.
    """
    wet = fit.wet
    if fit.family.k == 1:  # its whole curve is a multiple of the mean
        return values * np.expm1(steps * wet.std(ddof=1) / wet.mean())
    steps = steps * np.where(steps > 0, np.interp(scores, *_OUTWARD), np.interp(-scores, *_OUTWARD))
    added = wet.std(ddof=1) * steps
    if wet[0] <= 0:
        return added
    scaled = np.maximum(values, 0) * np.expm1(np.log(wet).std(ddof=1) * steps)
    return scaled if fit.family.in_logs else np.where(np.abs(scaled) < np.abs(added), scaled, added)


def has_order(sample: Sample) -> bool:
    """Values without dates are taken in the order given, unless that is by size."""
    steps = np.diff(sample.values.to_numpy(float))
    return sample.dated or bool((steps > 0).any() and (steps < 0).any())


def dependence_of(sample: Sample) -> Dependence:
    values, times = in_time_order(sample)
    ordered = has_order(sample)
    persistence = posterior_weights(values, times) if ordered else independent(times)
    return Dependence(sample, persistence, ordered, rate_error(sample) if is_events(sample) else None)
