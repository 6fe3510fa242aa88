"""How far a record's decades may lie from the long run, given the order of its values.

A record of persistent years is a fair sample of its own decades, which may have been wetter, drier, calmer
or wilder than the long run. On the normal scale, the long-run quantile at the score z is the record's own
quantile at (z + δ)·s. δ and ln s are normal, with the variance that a process adds to the mean and to the log
deviation of independent scores.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special as sc

from ...distributions.special import Array, Pair, quiet
from ...series.persistence import Process, inflation, log_likelihoods, normal_scores, variance_inflation

# Prior weights in a river without long runs, and in one with them. Real annual minima fit H = 0.75 best.
_PRIORS = {
    Process(): (0.9, 0.0),
    Process(decay=0.3): (0.1, 0.01),
    Process(decay=0.6): (0.0, 0.06),
    Process(decay=0.9): (0.0, 0.01),
    Process(hurst=0.75): (0.0, 0.15),
    Process(hurst=0.8): (0.0, 0.75),
    Process(hurst=0.9): (0.0, 0.02),
}
PROCESSES = tuple(_PRIORS)

# The odds of long runs are (Bayes factor × _LEAN)^_SHARPNESS, with less lean below _FULL_LENGTH values. These
# were set by simulation, so that 90% limits hold the truth under 94% of the time in independent years and
# over 87% at H = 0.75. Plain posterior odds miss one or the other, as they half widen every short record.
_LEAN = 2.2
_SHARPNESS = 6
_FULL_LENGTH = 30
_SHORT_POWER = 1.4
# The stretch stands also for the error of the skew, and for the low bias of a persistent record's deviation.
_STRETCH = 1.5


class Persistence(NamedTuple):
    """The weight of each of `PROCESSES`, given values at these times."""

    weights: Array
    times: Array

    @property
    def mean_inflation(self) -> Array:
        return inflation(PROCESSES, np.ones(len(self.times)), self.times)

    @property
    def effective_length(self) -> float:
        """The number of independent values whose mean would be as well known."""
        return len(self.times) / float(self.weights @ self.mean_inflation)

    def choose(self, count: int) -> Array:
        """The place in `PROCESSES` of each replicate's process, in rising order."""
        return np.searchsorted(np.cumsum(self.weights)[:-1], (np.arange(count) + 0.5) / count)

    def departures(self, count: int, seed: int) -> Pair:
        """A column of δ and one of s."""
        n, chosen = len(self.times), self.choose(count)
        shift = np.sqrt(np.maximum(self.mean_inflation - 1, 0) / n)
        stretch = _STRETCH * np.sqrt(
            np.maximum(variance_inflation(PROCESSES, self.times) - 1, 0) / (2 * n - 2)
        )
        first, second, _ = deviates(count, seed)
        return shift[chosen, None] * first, np.exp(stretch[chosen, None] * second)


def independent(times: Array) -> Persistence:
    return Persistence(np.eye(len(PROCESSES))[0], times)


@quiet
def posterior_weights(values: Array, times: Array, *effects: Array) -> Persistence:
    """The memory of values at rising whole `times`, beyond what the `effects`, such as a trend, explain."""
    if np.ptp(values) == 0:
        return independent(times)
    fits = log_likelihoods(PROCESSES, normal_scores(values), times, *effects)
    joint = np.log(list(_PRIORS.values())).T + fits - fits[0]
    log_factors = np.logaddexp.reduce(joint, axis=1)  # against independence
    lean = _LEAN * min(len(values) / _FULL_LENGTH, 1) ** _SHORT_POWER
    share = sc.expit(_SHARPNESS * (log_factors[1] + np.log(lean)))
    return Persistence([1 - share, share] @ np.exp(joint - log_factors[:, None]), times)


@lru_cache(maxsize=16)
def deviates(count: int, seed: int) -> Array:
    """Three columns of the same evenly spread normal values, each in an order of its own."""
    spread = sc.ndtri((np.arange(count) + 0.5) / count)
    return np.random.default_rng([seed, count]).permuted(np.tile(spread, (3, 1)), axis=1)[..., None]
