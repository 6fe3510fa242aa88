"""A flow that is held at a floor, such as a dam's least release.

F(x) = p + (1 − p)·G(x − floor) from the floor up, where p is the share of years at it. That is the model of
zero flows, moved up by the floor.
"""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...distributions.special import Array, Pair
from ...errors import HydrostatsError
from ...findings import Finding, remark, texts
from ...series import Sample
from ...text import quantity
from ..bootstrap import Fit
from ..fit_family import fit
from ..goodness import Goodness
from ..limits.intervals import Limits
from ..model import Model

_ABOUT_ZEROS = ("zeros", "mostly_dry", "negative_tail", "negative_value")


@dataclass(frozen=True, eq=False, kw_only=True)
class FloorModel(Model):
    """`excess` is the model of the flow above `floor`, which `params` and `distribution` describe too."""

    floor: float
    excess: Model = field(repr=False)

    @property
    def label(self) -> str:
        return f"{self.excess.label}, above a floor of {quantity(self.floor, self.data.unit)}"

    @property
    def assumptions(self) -> list[str]:
        return [
            "Values at or below the floor count as at it, and the family is fitted to the excess of the rest."
        ]

    @property
    def least_value(self) -> float:
        return self.floor

    @property
    def fitted(self) -> Fit:
        return self.excess.fitted

    def curve(self, periods: Array) -> Array:
        return self.floor + self.excess.curve(periods)

    def goodness(self) -> Goodness:
        return self.excess.goodness()

    def findings_at(self, return_period: ArrayLike) -> tuple[Finding, ...]:
        return tuple(f for f in self.excess.findings_at(return_period) if f.kind not in _ABOUT_ZEROS)

    def _limits(self, *request: Any) -> Limits:
        limits = Model._limits(self.excess, *request)  # noqa: SLF001 (our own base class)
        lower, upper = self.floor + np.maximum([limits.lower, limits.upper], 0)
        return limits._replace(lower=lower, upper=upper)

    def _logpdf(self, x: Array) -> Array:
        return self.excess.logpdf(x - self.floor)

    def _tails(self, x: Array) -> Pair:
        return self.excess.cdf(x - self.floor), self.excess.sf(x - self.floor)

    def _quantile(self, p: Array, q: Array) -> Array:
        return self.floor + np.maximum(self.excess.ppf(p), 0)

    def _draw(self, rng: np.random.Generator, size: tuple[int, ...]) -> Array:
        p = rng.random(size)
        return self._quantile(p, 1 - p)


def fit_above_floor(sample: Sample, family: str, method: str, floor: float) -> FloorModel:
    """Values at or below `floor` count as at it."""
    above = sample.values > floor + 1e-9 * floor  # a mean of equal flows may differ from them by rounding
    held, level = int((~above).sum()), quantity(floor, sample.unit)
    if not held:
        raise HydrostatsError(f"No value is as low as {level}, so the record shows no floor there.")
    excess = fit(replace(sample, values=(sample.values - floor).where(above, 0.0)), family, method)
    if excess.distribution is None:
        raise HydrostatsError(f"Too few different values lie above {level} to fit. Choose a lower floor.")
    text = (
        f"The flow is taken never to fall below {level}, where {held} of the {excess.n} values lie. "
        "That holds only while the release or spring that keeps it there does."
    )
    findings = (remark("floor", text), *(f for f in excess.findings if f.kind not in _ABOUT_ZEROS))
    return FloorModel(
        family, method, excess.tail, excess.params, excess.loglik, texts(findings), 0.0,
        excess.standard_errors, excess.distribution, sample, findings, floor=floor, excess=excess,
    )  # fmt: skip
