"""The two axes of a frequency curve."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special as sc

from .style import GREY, axis, log_scale

_TICKS = np.array([0.1, 0.2, 0.5, 1, 1.01, 1.1, 1.5, 2, 5, 10, 20, 50, 100, 200, 500, 1e3, 1e4, 1e5])
_FEW_TICKS = (0.5, 1.1, 2, 5, 10, 100, 1e3)
_ZERO_STRIP = 0.12  # of the height of a logarithmic axis


@dataclass(frozen=True)
class PeriodScale:
    """Return periods on normal probability paper, or on Gumbel's, which gives the severe half more room."""

    rate: float
    gumbel: bool = False

    def place(self, periods: Any) -> np.ndarray:
        chance = 1 / (self.rate * np.asarray(periods, float))
        return -np.log(-np.log1p(-chance)) if self.gumbel else -sc.ndtri(chance)

    def period(self, places: np.ndarray) -> np.ndarray:
        return 1 / (self.rate * (-np.expm1(-np.exp(-places)) if self.gumbel else sc.ndtr(-places)))

    def axis(self, first: float, last: float, small: bool = False) -> dict[str, Any]:
        ticks = _TICKS[(_TICKS * self.rate > 1.005) & ((self.rate == 1) | ~np.isin(_TICKS, (1.01, 1.1, 1.5)))]
        ticks = ticks[np.isin(ticks, _FEW_TICKS)] if small else ticks
        labels = [f"{t:,.6g}" for t in ticks]
        return axis("Return period (years)", tickvals=self.place(ticks), ticktext=labels, range=[first, last])


def view(observed: np.ndarray, drawn: np.ndarray, tail: str, reach: float = 1.5) -> list[float]:
    """A range that shows the severe tail of the curves without letting a wild one flatten the data."""
    low, high = observed.min(), observed.max()
    width = (high - low) or abs(high) or 1.0
    below, above = (reach, 0.05) if tail == "low" else (0.05, reach)
    low, high = max(np.nanmin(drawn), low - below * width), min(np.nanmax(drawn), high + above * width)
    return [low - 0.04 * width, (high if high > low else low + width) + 0.04 * width]


@dataclass(frozen=True)
class LogScale:
    """A logarithmic axis from `low` to `high` (as powers of ten).

    Zero has no place on it. Where there are zeros they get a strip of their own, below a dotted line.
    """

    low: float
    high: float
    zeros: bool

    @classmethod
    def of(cls, observed: np.ndarray, drawn: np.ndarray, tail: str) -> "LogScale":
        low, high = view(np.log10(observed[observed > 0]), np.log10(drawn[drawn > 0]), tail, reach=0.6)
        return cls(low, high, bool((drawn <= 0).any()))

    @property
    def zero(self) -> float:
        return 10 ** (self.low - _ZERO_STRIP / 2 * (self.high - self.low))

    def place(self, values: Any) -> np.ndarray:
        """What is above zero but off the scale stops at the dotted line, so that it is not taken for zero."""
        values = np.asarray(values, float)
        return np.where(values <= 0, self.zero, np.maximum(values, 10**self.low)) if self.zeros else values

    @property
    def options(self) -> dict[str, Any]:
        scale = log_scale(10 ** np.array([self.low, self.high]))
        ticks = [
            pair for pair in zip(scale["tickvals"], scale["ticktext"], strict=True) if pair[0] >= 10**self.low
        ]
        values, texts = zip(*[(self.zero, "0")] * self.zeros, *ticks, strict=True)
        bottom = self.low - _ZERO_STRIP * (self.high - self.low) * self.zeros
        return scale | {"tickvals": values, "ticktext": texts, "range": [bottom, self.high]}

    @property
    def shapes(self) -> list[dict[str, Any]]:
        across = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": 10**self.low, "y1": 10**self.low}
        return [across | {"line": {"color": GREY, "width": 1, "dash": "dot"}}] * self.zeros
