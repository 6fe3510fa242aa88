"""Values with no dates, which the caller says follow each other at a regular step."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...errors import HydrostatsError
from ..options import Log
from ..record import Step
from .dates import FIRST_YEAR, LAST_YEAR, Stamps
from .split_dates import from_days
from .time_step import SeriesRules, make_series

_UNITS = {"daily": "D", "monthly": "M", "annual": "Y"}
# Where nothing gives the first date: a calendar year and a water year, too early to pass for the real ones.
_NOMINAL_STARTS = ("1801-01-01", "1801-10-01")


def counted_series(values: np.ndarray, heading: Sequence[str], log: Log) -> tuple[pd.Series, Step]:
    step = log.options.step or "daily"
    written = re.findall(r"\b(?:1[89]|20)\d\d-(?:0[1-9]|1[0-2])-[0-3]\d\b", "\n".join(heading))
    starts = [*written[:3], *_NOMINAL_STARTS]
    start = log.options.start or starts[0]
    log.doubt("start", starts, f"The values have no dates, and were counted from {start}. When is the first?")
    log.chose("start", start, starts)
    try:
        days = (np.datetime64(start).astype(f"M8[{_UNITS[step]}]") + np.arange(len(values))).astype("M8[D]")
    except ValueError as error:
        raise HydrostatsError(f"{start!r} is not a date. Change start=.") from error
    stamps = from_days(days.astype(np.int64), np.zeros(len(values), np.int64))
    if not stamps.valid.all():
        raise HydrostatsError(
            f"The dates would run outside {FIRST_YEAR} to {LAST_YEAR}. Change start= or step=."
        )
    if step == "annual":
        stamps = Stamps.of_years(stamps.year)
    return make_series(stamps, values, None, SeriesRules(False, None, False, step), log)
