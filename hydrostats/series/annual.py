"""Each year's lowest or highest n-day mean flow."""

from collections.abc import Collection
from dataclasses import replace
from typing import Literal

import numpy as np
import pandas as pd

from ..errors import check_choice, check_count
from ..stations.record import Record
from ..text import count
from .daily import ROUNDING, as_daily, exact_mean, window_means
from .inputs import as_record, as_sample
from .sample import Sample, Tail
from .years import NoCompleteYearError, Season, months_of, season_name, split_years

Window = Literal["within", "trailing", "centered", "leading"]
WINDOWS = ("within", "trailing", "centered", "leading")


def annual_minima(
    record: Record | pd.Series,
    days: int = 7,
    year_start: int = 4,
    window: Window = "within",
    max_missing_days: int = 0,
    season: Season | None = None,
    *,
    keep: Collection[int] = (),
) -> Sample:
    """Each year's lowest mean flow over `days` days. The defaults are the USGS rule.

    Years start in month `year_start` and are named for their end; a `season` (first month, last month)
    takes the place of the year. A window belongs to the year of all its days ("within"), its last
    ("trailing"), its middle ("centered") or its first ("leading"), and is not used if it has a gap.
    The years in `keep` are used however many days they lack.
    A monthly record gives each year's lowest month; an annual or undated one, its values as they are.
    """
    return _extremes(record, "low", days, year_start, window, max_missing_days, season, keep)


def annual_maxima(
    record: Record | pd.Series,
    days: int = 1,
    year_start: int = 10,
    window: Window = "within",
    max_missing_days: int = 0,
    season: Season | None = None,
    *,
    keep: Collection[int] = (),
) -> Sample:
    """Each year's highest mean flow over `days` days, under the rules of `annual_minima`."""
    return _extremes(record, "high", days, year_start, window, max_missing_days, season, keep)


def _extremes(
    record: Record | pd.Series,
    tail: Tail,
    days: int,
    year_start: int,
    window: Window,
    max_missing_days: int,
    season: Season | None,
    keep: Collection[int],
) -> Sample:
    days = check_count("The number of days", days, 1, 365)
    check_choice("window", window, WINDOWS)
    months = months_of(year_start, season)
    record = as_record(record)
    if record.step in ("annual", "undated"):
        sample = as_sample(record, tail, label="annual value" if record.step == "annual" else "value")
        note = f"The record is {record.step}, so its values are used as they are."
        return replace(sample, notes=(note, *sample.notes))

    daily = as_daily(record, "Annual extremes need", allow_monthly=True)
    years = split_years(daily, months, max_missing_days, keep)
    notes = years.notes
    if daily.monthly:
        days = 1
        label = f"{'lowest' if tail == 'low' else 'highest'} monthly flow"
        notes += (f"The record is monthly, so each value is the {label} of a year, not an n-day flow.",)
    else:
        label = f"{days}-day {'minimum' if tail == 'low' else 'maximum'} flow"

    severity = window_means(daily.flow, days) * (-1 if tail == "low" else 1)
    severity[np.isnan(severity)] = -np.inf
    # A year's windows begin from `lead` days before its start until `lag` days before its stop.
    lead = {"trailing": days - 1, "centered": (days - 1) // 2}.get(window, 0)
    lag = days - 1 if window == "within" else lead
    excluded = dict(years.excluded)
    begins, censored = {}, []
    for name, start, stop in years.spans:
        first = max(start - lead, 0)
        windows = severity[first : max(stop - lag, 0)]
        worst = windows.max(initial=-np.inf)
        if worst == -np.inf:
            excluded[name] = f"no {days} days in a row with values"
        else:
            tied = first + np.flatnonzero(windows >= worst - ROUNDING * abs(worst))
            begins[name] = int(tied[0])
            if daily.bounds is not None:
                # Of two equal windows, the one that is only a bound is the lower.
                censored.append((np.any if tail == "low" else np.all)(daily.censored(tied, tied + days)))
    if not begins:
        raise NoCompleteYearError(
            f"The record has no complete year: none holds {count(days, 'day')} in a row with values "
            f"({season_name(months)}). Use fewer days or a longer season."
        )

    index = pd.Index(np.array(list(begins)), name="year")
    return Sample(
        pd.Series([exact_mean(daily.flow[day : day + days]) for day in begins.values()], index=index),
        tail,
        dict(sorted(excluded.items())),
        unit=daily.unit,
        label=label if season is None else f"{label} in {season_name(months)}",
        days=None if daily.monthly else days,
        dated=True,
        dates=pd.Series(daily.dates(np.array(list(begins.values()))), index=index),
        notes=notes,
        year_start=months[0] if season is None else None,
        censored=pd.Series(censored, index) if any(censored) else None,
    )
