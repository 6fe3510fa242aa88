"""One month's mean or total in each year, and annual means."""

from typing import Literal

import numpy as np
import pandas as pd

from ..errors import check_choice, check_count
from ..stations.record import Record
from ..text import MONTHS
from .daily import Daily, as_daily, exact_mean
from .sample import TAILS, Sample, Tail
from .volumes import day_volume, is_amount
from .years import Years, months_of, split_years


def _means(daily: Daily, years: Years) -> pd.Series:
    flows = (daily.flow[max(start, 0) : stop] for _, start, stop in years.spans)
    index = pd.Index([name for name, _, _ in years.spans], name="year")
    return pd.Series([exact_mean(flow[~np.isnan(flow)]) for flow in flows], index=index)


def _censored(daily: Daily, years: Years) -> pd.Series | None:
    names, starts, stops = np.array(years.spans).T
    marked = daily.censored(starts, stops)
    return pd.Series(marked, pd.Index(names, name="year")) if marked.any() else None


def monthly_series(
    record: Record | pd.Series,
    month: int,
    statistic: Literal["mean", "total"] = "mean",
    tail: Tail = "low",
    max_missing_days: int = 0,
) -> Sample:
    """The mean flow, or the total volume, of one calendar month in each year.

    A total is the mean of the observed days times the length of the month, so a gap does not lower it.
    """
    month = check_count("The month", month, 1, 12)
    check_choice("statistic", statistic, ("mean", "total"))
    check_choice("tail", tail, TAILS)
    daily = as_daily(record, "A monthly series needs", allow_monthly=True)
    years = split_years(daily, (month, month), max_missing_days)
    values, unit, label = _means(daily, years), daily.unit, f"{MONTHS[month - 1]} mean flow"
    notes = years.notes
    if daily.monthly and is_amount(unit):
        label = f"{MONTHS[month - 1]} total"
        notes += ("The record holds monthly totals, which are used as they are.",)
    elif statistic == "total":
        factor, unit = (1.0, unit) if is_amount(unit) else day_volume(unit)
        values = values * factor * np.array([stop - start for _, start, stop in years.spans])
        label = f"{MONTHS[month - 1]} total volume"
    marked = _censored(daily, years)
    return Sample(
        values, tail, years.excluded, unit=unit, label=label, dated=True, notes=notes, censored=marked
    )


def annual_means(
    record: Record | pd.Series, year_start: int = 10, tail: Tail = "low", max_missing_days: int = 0
) -> Sample:
    """Each year's mean flow. The months of a monthly record are weighted by their length."""
    check_choice("tail", tail, TAILS)
    months = months_of(year_start, None)
    daily = as_daily(record, "Annual means need", allow_monthly=True)
    years = split_years(daily, months, max_missing_days)
    return Sample(
        _means(daily, years),
        tail,
        years.excluded,
        unit=daily.unit,
        label="annual mean flow",
        dated=True,
        notes=years.notes,
        year_start=months[0],
        censored=_censored(daily, years),
    )
