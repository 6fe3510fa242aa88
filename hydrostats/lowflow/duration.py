"""The flow-duration curve and the mean annual minimum."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..errors import HydrostatsError
from ..series.annual import annual_minima
from ..series.daily import as_daily, flow_exceeded
from ..series.inputs import DAYS_A_YEAR, check_number
from ..stations.record import Record
from ..text import count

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
        return float(flow_exceeded(self.flows, percent))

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
        return pd.Series(
            flow_exceeded(self.flows, _PERCENTS), index=pd.Index(_PERCENTS, name="percent"), name="flow"
        )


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
