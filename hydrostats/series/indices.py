"""Indices of a whole record: the flow-duration curve, mean annual minimum and base flow."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..errors import HydrostatsError
from ..stations.record import Record
from ..text import count
from .annual import annual_minima
from .daily import as_daily
from .inputs import DAYS_A_YEAR, check_number

_BLOCK = 5
_TURNING_FACTOR = 0.9
# Closer at both ends, where a probability axis stretches the curve.
_PERCENTS = np.r_[
    0.01, 0.02, 0.05, np.arange(1, 10) / 10, 1:100, np.arange(991, 1000) / 10, 99.95, 99.98, 99.99
]


@dataclass(frozen=True, eq=False)
class FlowDuration:
    """`flows` holds every observed day's flow, from the lowest to the highest."""

    flows: np.ndarray
    unit: str
    notes: tuple[str, ...]

    def q(self, percent: float) -> float:
        """The flow exceeded `percent` of the time, by linear interpolation between order statistics."""
        if not 0 <= check_number("The percentage of time", percent) <= 100:
            raise HydrostatsError(f"The percentage of time must be from 0 to 100, not {percent!r}.")
        return float(self._exceeded(percent))

    def _exceeded(self, percent: float | np.ndarray) -> np.ndarray:
        size = self.flows.size
        return np.interp((100 - percent) * (size - 1) / 100, np.arange(size), self.flows)

    @property
    def q95(self) -> float:
        return self.q(95)

    @property
    def q90(self) -> float:
        return self.q(90)

    @property
    def q50(self) -> float:
        return self.q(50)

    @property
    def curve(self) -> pd.Series:
        """Flow by the percentage of time exceeded, at enough points to draw."""
        return pd.Series(self._exceeded(_PERCENTS), index=pd.Index(_PERCENTS, name="percent"), name="flow")


def flow_duration(record: Record | pd.Series) -> FlowDuration:
    """The flow-duration curve of the days that have a value."""
    daily = as_daily(record, "A flow-duration curve needs", allow_monthly=True)
    flows = np.sort(daily.flow[~np.isnan(daily.flow)])
    notes = list(daily.notes)
    if daily.monthly:
        notes.append("The curve is of monthly means, so it is flatter than that of daily flows.")
    if flows.size < DAYS_A_YEAR - 1:
        notes.append(f"The curve rests on {count(flows.size, 'day')}, less than a year.")
    if missing := daily.flow.size - flows.size:
        notes.append(f"{count(missing, 'missing day')} left out. Gaps in one season bias the curve.")
    if dry := np.count_nonzero(flows == 0):
        notes.append(f"The flow is 0 on {dry:,} of {count(flows.size, 'day')} ({dry / flows.size:.1%}).")
    return FlowDuration(flows, daily.unit, tuple(notes))


def mean_annual_minimum(record: Record | pd.Series, days: int = 7, **options: Any) -> float:
    """MAM(n): the mean of `annual_minima`, whose options it takes."""
    minima = annual_minima(record, days, **options)
    if minima.days is None:
        raise HydrostatsError(f"MAM({days}) needs daily values. Load a daily record.")
    return float(minima.values.mean())


@dataclass(frozen=True, eq=False)
class BaseFlow:
    """Daily base flow, NaN where it cannot be drawn, and the base-flow index of the other days."""

    values: pd.Series
    bfi: float
    unit: str
    notes: tuple[str, ...]


def base_flow(record: Record | pd.Series) -> BaseFlow:
    """Base flow by the smoothed minima of the Institute of Hydrology.

    The minimum of a 5-day block is a turning point if 0.9 times it does not exceed either neighbour.
    Base flow runs straight between turning points, capped at the day's flow, and never across a gap.
    """
    daily = as_daily(record, "Base flow needs")
    flow = daily.flow
    if (flow < 0).any():
        raise HydrostatsError("Base flow is not defined for negative flows. Set them to 0 or to missing.")
    blocks = flow[: flow.size // _BLOCK * _BLOCK].reshape(-1, _BLOCK)
    # A block with a gap has a NaN minimum, so neither it nor its neighbours can be turning points.
    minima = blocks.min(axis=1)
    turns = 1 + np.flatnonzero(_TURNING_FACTOR * minima[1:-1] <= np.minimum(minima[:-2], minima[2:]))
    points = turns * _BLOCK + blocks[turns].argmin(axis=1)
    joined = daily.observed(points[:-1], points[1:]) == np.diff(points)
    if not joined.any():
        raise HydrostatsError(
            "Base flow needs two turning points with no gap between them, and the record has none. "
            "Load a record with some months of unbroken daily flow."
        )
    days = np.arange(flow.size)
    drawn = np.zeros(flow.size, bool)
    drawn[points[0] : points[-1]] = np.repeat(joined, np.diff(points))
    drawn[points[1:][joined]] = True
    base = np.where(drawn, np.minimum(np.interp(days, points, flow[points]), flow), np.nan)
    total = flow[drawn].sum()
    if total == 0:
        raise HydrostatsError("The river is dry throughout, so it has no base-flow index. Check the column.")
    note = (
        f"The index uses {drawn.sum():,} of {count(int(np.sum(~np.isnan(flow))), 'observed day')}: "
        "base flow is not drawn across gaps, or outside the first and last turning points."
    )
    values = pd.Series(base, index=daily.dates(days), name="base flow")
    return BaseFlow(values, float(base[drawn].sum() / total), daily.unit, (*daily.notes, note))
