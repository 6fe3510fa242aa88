"""Dates written as plain numbers: spreadsheet days, Unix time, decimal years, 2001031 and 31012001."""

import re
from dataclasses import replace

import numpy as np

from .. import vocabulary as w
from ..cell_kinds import NUMBER
from ..cells import Column, column_of
from ..layout.table import Table
from ..options import Log
from .clocks import DAY
from .dates import Stamps, read_dates
from .split_dates import from_day_of_year, from_days

_DAYS_TO_1970 = {1900: 25569, 1904: 24107}
_FIRST_YEAR, _LAST_YEAR = 1800, 2100
# Unix time is told from other numbers by its size, and by falling on whole minutes.
_LEAST_SECONDS, _MOST_SECONDS = 10**8, 5 * 10**9


def numeric_dates(table: Table, j: int, name: str, log: Log) -> Stamps | None:
    """The column as dates, if it is named for time or has no name, and its numbers fit one of these ways."""
    column, said = table.columns[j], w.words(name)
    named = bool(said & (w.DATE | {"data"}))
    if column.count(NUMBER) < 0.9 * len(column) or not (named or said <= w.MAYBE_DATE | {"column", "index"}):
        return None
    numbers = _numbers(column)
    known = numbers[~np.isnan(numbers)]
    if len(known) < 0.9 * len(column):
        return None
    first_year = 1904 if table.grid.from_1904 else 1900
    if _is_day_number(known, name, named):
        how = f"spreadsheet day numbers, counted from {first_year}"
        stamps = _from_seconds(np.where(numbers > 0, numbers - _DAYS_TO_1970[first_year], np.nan) * DAY)
    elif len(known) < 3:
        return None
    elif per_second := next((k for k in (1, 1000) if _is_unix(known / k)), 0):
        how, stamps = "Unix time, in UTC", _from_seconds(numbers / per_second)
    elif _is_decimal_year(known):
        how, stamps = "decimal years", _from_decimal_years(numbers)
    elif _is_year_and_day(known):
        year, day = np.divmod(column.integers, 1000)
        how, stamps = "years and days of the year", from_day_of_year(year, day, np.zeros_like(day))
    elif _ends_in_year(known):
        padded = (f"{number:08}" for number in column.integers.tolist())
        return read_dates(column_of([f"{c[:2]}/{c[2:4]}/{c[4:]}" for c in padded], column.lines), log)
    else:
        return None
    log.note(f"{name!r} was read as {how}.")
    return stamps


def _numbers(column: Column) -> np.ndarray:
    numbers = np.full(len(column), np.nan)
    for shape, rows in column.groups():
        if match := re.fullmatch(r"\s*(-?)(?:9{1,5}(?:[.,](9{1,12})9*)?|9{6,13})\s*", shape):
            digits = column.whole(shape, rows, (0, match.end(2) if match[2] else len(shape)))
            numbers[rows] = digits / 10.0 ** len(match[2] or "") * (-1 if match[1] else 1)
    return numbers


def _from_seconds(seconds: np.ndarray) -> Stamps:
    days, second = np.divmod(np.rint(np.nan_to_num(seconds)).astype(np.int64), DAY)
    stamps = from_days(days, second)
    return replace(stamps, year=np.where(np.isnan(seconds), -1, stamps.year))


def _is_day_number(numbers: np.ndarray, name: str, named: bool) -> bool:
    """So named, or running on day by day."""
    if not 2300 <= numbers.max() < 100_000 or np.mean(numbers > 0) < 0.9:
        return False
    if named:
        return w.fold(name) != "data" or bool((np.abs(np.diff(numbers)) <= 1).any())
    return len(numbers) > 20 and 10_000 < numbers[0] < 60_000 and bool((np.diff(numbers[:30]) == 1).all())


def _is_unix(seconds: np.ndarray) -> bool:
    return _LEAST_SECONDS < np.abs(seconds).max() < _MOST_SECONDS and not (seconds % 60).any()


def _are_years(years: np.ndarray) -> bool:
    return bool(years.min() >= _FIRST_YEAR and years.max() <= _LAST_YEAR)


def _is_decimal_year(numbers: np.ndarray) -> bool:
    """Rising by a day or by a month."""
    steps = np.diff(numbers)
    usual = np.median(steps)
    return _are_years(numbers) and bool(min(steps) > 0) and any(0.8 < usual * k < 1.2 for k in (365, 12))


def _from_decimal_years(numbers: np.ndarray) -> Stamps:
    year, share = np.divmod(np.nan_to_num(numbers), 1)
    year, zeros = year.astype(np.int64), np.zeros(len(numbers), np.int64)
    monthly = np.nanmedian(np.diff(numbers)) > 1 / 24
    places = share * (12 if monthly else 365 + (year % 4 == 0))
    # The stamps mark the start or the middle of each step, and are rounded.
    place = np.floor(places + 0.25).astype(np.int64) + 1
    stamps = Stamps(year, place, zeros, zeros) if monthly else from_day_of_year(year, place, zeros)
    return replace(stamps, year=np.where(np.isnan(numbers), -1, stamps.year))


def _is_year_and_day(numbers: np.ndarray) -> bool:
    year, day = np.divmod(numbers, 1000)
    return (
        _are_years(year) and 1 <= min(day) <= max(day) <= 366 and bool(np.mean(np.diff(numbers) == 1) > 0.8)
    )


def _ends_in_year(numbers: np.ndarray) -> bool:
    return _are_years(numbers % 10_000) and numbers.min() > 1_010_000 and numbers.max() < 31_130_000
