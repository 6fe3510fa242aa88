"""A record as one array with a place for every day: the form that all the calculations use."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..errors import HydrostatsError
from ..stations.record import Record
from ..stations.time.clocks import DAY, is_subdaily, unstated_offsets
from ..stations.time.daily_means import daily_means
from .inputs import as_record, clock_seconds

# Means that differ by less than this share differ only in the rounding of their sums.
ROUNDING = 1e-12
# Of a mean, that upper bounds make up. With less, it is nearer the truth as a measurement than as a bound.
_CENSORED_SHARE = 0.25


@dataclass(frozen=True, eq=False)
class Daily:
    """Flows from the first day with a value to the last, NaN in gaps.

    A monthly record repeats each value over its month, so that it is counted and weighted in days too.
    `bounds` is the flow where the file gave only an upper bound, and 0 on other days.
    """

    flow: np.ndarray
    first: np.datetime64
    unit: str
    monthly: bool
    notes: tuple[str, ...]
    bounds: np.ndarray | None = None

    def dates(self, days: np.ndarray) -> pd.DatetimeIndex:
        return pd.DatetimeIndex((self.first + days.astype(int)).astype("datetime64[s]"))

    def month_starts(self, months: np.ndarray) -> np.ndarray:
        """The place in `flow` of the first day of each month, where months count from January 1970."""
        return (months.astype("datetime64[M]").astype("datetime64[D]") - self.first).astype(int)

    def month_span(self) -> tuple[int, int]:
        ends = self.first + np.array([0, self.flow.size - 1])
        first, last = ends.astype("datetime64[M]").astype(int).tolist()
        return first, last

    def censored(self, starts: np.ndarray, stops: np.ndarray) -> np.ndarray:
        """Whether the mean of each span is itself only an upper bound."""
        if self.bounds is None:
            return np.zeros(len(starts), bool)
        bounds, flow = (
            np.array([np.nansum(days[max(a, 0) : b]) for a, b in zip(starts, stops, strict=True)])
            for days in (self.bounds, self.flow)
        )
        return (bounds > 0) & (bounds >= _CENSORED_SHARE * flow)

    def observed(self, starts: np.ndarray, stops: np.ndarray) -> np.ndarray:
        """The number of days with a value in each span."""
        known = np.flatnonzero(~np.isnan(self.flow))
        return np.searchsorted(known, stops) - np.searchsorted(known, starts)


def as_daily(record: Record | pd.Series, purpose: str, *, allow_monthly: bool = False) -> Daily:
    """`purpose` starts the refusal of a record that is too coarse: "Base flow needs"."""
    record = as_record(record)
    monthly = record.step == "monthly"
    if record.step in ("annual", "undated") or (monthly and not allow_monthly):
        needed = "daily or monthly" if allow_monthly else "daily"
        raise HydrostatsError(
            f"{purpose} {needed} values, and this record is {record.step}. Load a {needed} record."
        )
    if not isinstance(record.values.index, pd.DatetimeIndex):
        raise HydrostatsError(f"A {record.step} record must be indexed by date. Give it a DatetimeIndex.")
    index, values = record.values.index, record.values.to_numpy()
    times = clock_seconds(index)
    notes: tuple[str, ...] = ()
    if not monthly and is_subdaily(times):
        times, values, note = _subdaily_means(index, times, values)
        notes = (note,)
    known = ~np.isnan(values)
    times = times[known].view("datetime64[s]").astype("datetime64[M]" if monthly else "datetime64[D]")
    places = times.view(np.int64) - times.view(np.int64)[0]
    flow = np.full(places[-1] + 1, np.nan)
    flow[places] = values[known]
    if (places[1:] == places[:-1]).any():
        readings = np.bincount(places)
        np.divide(np.bincount(places, values[known]), readings, out=flow, where=readings > 0)
        notes = (f"Readings within the same {'month' if monthly else 'day'} were averaged.",)
    if monthly:
        edges = (times[0] + np.arange(flow.size + 1)).astype("datetime64[D]")
        flow = np.repeat(flow, np.diff(edges).astype(int))
    bounds = None
    if record.censored is not None and record.censored.any():
        marked = replace(record, values=record.values * record.censored.to_numpy(), censored=None)
        bounds = as_daily(marked, purpose, allow_monthly=allow_monthly).flow
    return Daily(flow, times[0].astype("datetime64[D]"), record.unit, monthly, notes, bounds)


def as_read(record: Record | pd.Series) -> Record:
    """The record as the reader would give it, with readings within a day as daily means."""
    record = as_record(record)
    if record.step != "subdaily":
        return record
    daily = as_daily(record, "Daily means need")
    values = pd.Series(daily.flow, daily.dates(np.arange(daily.flow.size)))
    marked = None if daily.bounds is None else (values > 0) & (values == daily.bounds)
    return replace(record, values=values, step="daily", notes=record.notes + daily.notes, censored=marked)


def _subdaily_means(
    index: pd.DatetimeIndex, times: np.ndarray, values: np.ndarray
) -> tuple[np.ndarray, np.ndarray, str]:
    """The midnights and daily means that the reader would make of the same readings, and its note."""
    offsets = unstated_offsets(times) if index.tz is None else times - clock_seconds(index.tz_convert(None))
    once = pd.DataFrame({"value": values, "offset": offsets}).groupby(times - offsets).mean()
    days, means, note = daily_means(
        once.index.to_numpy(), once.offset.to_numpy(np.int64), once.value.to_numpy()
    )
    return days * DAY, means, note


def window_means(flow: np.ndarray, days: int) -> np.ndarray:
    """The mean of the window that begins on each day; NaN if it has a gap or runs past the end.

    Each window is summed afresh: a running sum would leave a residue where the river is dry.
    """
    means = np.full(flow.size, np.nan)
    if days <= flow.size:
        means[: flow.size - days + 1] = np.correlate(flow, np.ones(days)) / days
    return means


def exact_mean(flow: np.ndarray) -> float:
    """A mean that does not depend on the order of the values, and is the value itself if all are equal."""
    values = flow.tolist()
    return min(max(math.fsum(values) / len(values), min(values)), max(values))


def flow_exceeded(ordered: np.ndarray, percent: float | np.ndarray) -> np.ndarray:
    """Qp of flows sorted from low to high, by linear interpolation between order statistics."""
    return np.interp((100 - percent) * (ordered.size - 1) / 100, np.arange(ordered.size), ordered)


def runs(mask: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Where each run of True starts, and the place just past its end."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return edges[::2], edges[1::2]
