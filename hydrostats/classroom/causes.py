"""Why a student's design value differs from the key's, for the same river."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ..analysis.study import Study
from ..distributions import FAMILIES
from ..report.wording import design_name, years
from ..series.selection import years_of
from ..text import MONTHS, unit_label, year_ranges

_SAME = 1e-6  # relative; another machine's rounding is far smaller, and another method far larger


def agree(value: float | None, key: float | None) -> bool:
    if value is None or key is None:
        return False
    return bool(np.isclose(value, key, rtol=_SAME, atol=0, equal_nan=True))


def _year(a: Study) -> str:
    s = a.settings
    if s.season:
        return f"Another year: only {MONTHS[s.season[0] - 1]} to {MONTHS[s.season[1] - 1]}"
    return f"Another year: starting in {MONTHS[a.pinned_settings.first_month - 1]}"


def _chosen_years(a: Study) -> str:
    s = a.settings
    period = ["{} to {}".format(*years_of(a.sample)[[0, -1]])] if s.years else []
    return "Other years: " + ", ".join(period + [f"without {year_ranges(s.exclude)}"] * bool(s.exclude))


# Settings that make sense only together, and what to say where they move the value.
_CAUSES: dict[tuple[str, ...], Callable[[Study], str]] = {
    ("series", "tail", "days", "month", "statistic", "variable"): lambda a: (
        f"Another series: {a.sample.label}"
    ),
    ("return_period",): lambda a: f"Another return period: {years(a.period)} years",
    ("unit",): lambda a: f"Another unit: {unit_label(a.record.unit)}",
    ("year_start", "season"): _year,
    ("years", "extend_years", "exclude"): _chosen_years,
    ("max_missing_days", "keep"): lambda a: "Other years: another rule for years with gaps",
    ("convention",): lambda a: "Other years: the USGS rule for the year and its gaps",
    ("window",): lambda a: "Another year: windows may cross its ends",
    ("family", "method"): lambda a: (
        f"Another estimator: {a.model.label}"
        if a.family == "logpearson3"
        else f"Another family: {FAMILIES[a.family].label}"
    ),
}


def causes(student: Study, key: Study) -> Iterator[str]:
    """Each group of the student's settings is tried on the key, and named if it moves the value."""
    theirs, usual = student.settings.to_dict(), key.settings.to_dict()

    def moves(names: Any) -> bool:
        changes = {name: theirs[name] for name in names if theirs[name] != usual[name]}
        tried = replace(key, settings=replace(key.settings, **changes))
        return bool(changes) and not agree(tried.attempt(lambda a: a.value), key.value)

    named = [describe(student) for names, describe in _CAUSES.items() if moves(names)]
    yield from named
    rest = theirs.keys() - {name for names in _CAUSES for name in names}
    if moves(rest):
        yield f"Another model: {student.model.label}"
    elif not named:
        yield f"Other settings: {design_name(student.sample, student.period)} by {student.model.label}"
