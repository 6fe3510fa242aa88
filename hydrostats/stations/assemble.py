"""The last stage: measurements and their times become a Record."""

import numpy as np
import pandas as pd

from ..errors import HydrostatsError
from ..text import count
from . import vocabulary as w
from .cell_kinds import BLANK
from .options import Log
from .quantities import meaning, tail_of
from .record import Reading, Record, Step
from .time.dates import Stamps
from .time.time_step import SeriesRules, make_series
from .time.wide_tables import spread_stamps
from .units import FLOW_UNITS
from .values import Measurements
from .values.columns import POOLED

_SHOWN_LINES = 100


def assemble(measured: Measurements, lines: list[str], log: Log) -> Record:
    """The record, with the first of the file's raw `lines` kept for display."""
    table, unit = measured.table, measured.unit
    series, step = _series(measured, log)
    if unit == "ML" and step == "daily" and log.options.unit is None:
        unit = "ML/day"
    log.chose("unit", unit, ("", *FLOW_UNITS, "mm/day", "mm", "hm3"))
    shown = tuple(line[:1000] for line in lines[:_SHOWN_LINES])
    reading = Reading(shown, log.ordered_choices(), log.missing_codes, tuple((table.skipped + 1).tolist()))
    series, tail = (
        series.rename(measured.chosen.label),
        tail_of(table.format.spelled_out(measured.quantity)),
    )
    return Record(series, step, unit, measured.station, tuple(log.notes), reading, tail)


def _series(measured: Measurements, log: Log) -> tuple[pd.Series, Step]:
    table, timing, chosen, values = measured.table, measured.timing, measured.chosen, measured.values
    if timing is None:
        if log.options.step not in (None, "undated"):
            raise HydrostatsError(f"No dates were found for step={log.options.step!r}. Set time_column=.")
        if chosen.label == POOLED:
            return pd.Series(values), "undated"
        if len(table.columns) > 1 and log.options.time_column is None:
            log.note("No dates or years were found, so the values were read as a sample.")
        series = pd.Series(values, table.positions)
        whole = "select" not in log.choices
        return series.reindex(range(table.positions[-1] + 1)) if whole else series, "undated"
    stamps, years = timing.stamps, timing.years
    if chosen.spread:
        stamps, years = spread_stamps(table, chosen.spread, stamps, log), None
    if not stamps.valid.all():
        _check_dates(measured, timing.columns, stamps, log)
        keep = stamps.valid
        stamps, values, years = stamps.take(keep), values[keep], None if years is None else years[keep]
    peaks = any(w.words(name) & w.PEAK for name in table.names)
    total = measured.unit in ("mm", "in") and meaning(table.format.spelled_out(chosen.label)) < 0
    rules = SeriesRules(peaks, table.format.peak_year_start(table), total)
    return make_series(stamps, values, years, rules, log)


def _check_dates(measured: Measurements, columns: list[int], stamps: Stamps, log: Log) -> None:
    """A few values with no usable date are left out, with a note. Many mean that the dates were misread."""
    table, cells, values = measured.table, measured.cells, measured.values
    known = ~np.isnan(values)
    lost = np.flatnonzero(~stamps.valid & known)
    if not len(lost):
        return
    row = lost[0] % len(table)
    written = " ".join(table.columns[j].cell(row).strip() for j in columns).strip()
    if len(values) > len(table):
        written = f"{stamps.year[lost[0]]}-{stamps.month[lost[0]]:02}-{stamps.day[lost[0]]:02}"
    place = f"line {cells.lines[lost[0]]:,} ({written[:40]!r})"
    what = f"{count(len(lost), 'value')} with no valid date, the first on {place}"
    blank = np.all([table.columns[j].kinds[lost % len(table)] == BLANK for j in columns], axis=0)
    if len(lost) == known.sum() or (~blank).sum() > 0.05 * known.sum() or len(lost) > known.sum() / 2:
        raise HydrostatsError(f"The file has {what}. Correct the dates, or set date_order= or time_column=.")
    if (stamps.day[lost] > 28).sum() >= 3 and _cuts_a_long_month(stamps):
        raise HydrostatsError(
            f"The file has {what}, and months that lack their 31st day. Its months may be counted from the "
            "start of a water year. Give the calendar's year, month and day with time_column=."
        )
    log.note(f"Left out {what}.")


def _cuts_a_long_month(stamps: Stamps) -> bool:
    """Whether a month of 31 days always ends where a shorter one would."""
    ends = (stamps.day[stamps.month == month].max(initial=0) for month in (1, 3, 5, 7, 8, 10, 12))
    return sum(28 <= end <= 30 for end in ends) >= 2
