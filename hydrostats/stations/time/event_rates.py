"""How many events a year a list of dated events holds."""

import math

import pandas as pd

from ...text import count, number
from ..options import Log
from .clocks import DAYS_A_YEAR


def event_rate(series: pd.Series, observed_days: int | None, log: Log) -> float | None:
    """From the period that the file states, or else from the dates. None if no year need hold two events."""
    dates = series.dropna().index
    if not isinstance(dates, pd.DatetimeIndex):
        return None
    n = len(dates)
    if observed_days:
        years, source = observed_days / DAYS_A_YEAR, "The file's period of record, less any gaps, is"
    else:
        days = dates.unique()
        if any((days.year + (days.month >= start)).is_unique for start in (1, 10)):
            return None
        # The watch began before the first event and outlasted the last, each by about one interval.
        span = (dates[-1] - dates[0]) / pd.Timedelta(days=DAYS_A_YEAR)
        years, source = max(math.ceil(span), round(span * (n + 1) / (n - 1))), "The dates cover"
    log.note(
        f"{source} {number(years) if years % 1 else int(years)} years, so the {count(n, 'event')} come at "
        f"{number(n / years)} a year, and return periods follow from that. If it is wrong, set the rate."
    )
    return n / years
