"""The mean square error (MSE) of a station's skew, and its weight against a regional skew."""

from typing import NamedTuple

import numpy as np

from ..distributions.special import Array
from .covariance import Perception, away_from_zero, covariance

SKEW_OPTIONS = ("weighted", "station", "regional")
_LONGEST_FORMULA = 150  # years: PeakFQ does not take Bulletin 17B's formula further


def plain_mse(years: int, skew: Array) -> Array:
    """Bulletin 17B's formula, for a record without censoring."""
    size = np.abs(skew)
    a = np.where(size <= 0.9, -0.33 + 0.08 * size, -0.52 + 0.30 * size)
    return 10 ** (a - np.maximum(0.94 - 0.26 * size, 0.55) * np.log10(years / 10))


class Weighting(NamedTuple):
    """`plain` is set where the test found low outliers, since their threshold was not fixed beforehand."""

    option: str
    regional_mse: float
    perception: Perception
    plain: bool

    def station_mse(self, centres: Array) -> Array:
        """At each row of moments: the plain formula, scaled by what censoring does to the variance of G."""
        years, skew = int(self.perception.years.sum()), centres[:, 2]
        uncensored = np.isinf([self.perception.low, self.perception.high]).all()
        if self.plain or (uncensored and years <= _LONGEST_FORMULA):
            return plain_mse(years, skew)
        years = min(years, _LONGEST_FORMULA)
        centres = np.column_stack([centres[:, :2], away_from_zero(skew)])
        real, _ = covariance(centres, self.perception)
        complete, _ = covariance(centres, Perception.complete(years))
        return plain_mse(years, skew) * real[:, 2, 2] / complete[:, 2, 2]

    def weight(self, centres: Array) -> Array:
        """The share of the station's skew in the skew that is used."""
        if self.option != "weighted":
            return np.full(len(centres), float(self.option == "station"))
        return self.regional_mse / (self.regional_mse + self.station_mse(centres))
