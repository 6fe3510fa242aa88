"""From a grid of cells to a record: find the table, the time, the values and what they are."""

import numpy as np
import pandas as pd

from ..errors import HydrostatsError
from ..text import count
from . import vocabulary as w
from .cell_kinds import BLANK
from .cells import Column, stacked
from .formats import usgs as agencies
from .layout.grid import Grid, upright
from .layout.panels import rejoined, unfolded
from .layout.stacked_series import constants, described, pick_rows, pick_table
from .layout.table import Table, find_tables
from .options import Log, listed
from .record import Reading, Record, Step
from .time.date_columns import find_timing, own_timing
from .time.dates import Stamps
from .time.split_dates import Timing
from .time.time_step import make_series
from .time.wide_tables import complete_timing, find_spreads, spread_stamps
from .units import FLOW_UNITS
from .values.columns import POOLED, Candidate, candidates, choose, meaning, tail_of
from .values.identity import find_unit, station_name
from .values.missing import remove_codes, remove_flagged_zeros
from .values.numerals import read_numbers, rough_numbers

_SHOWN_LINES = 100


def read_grid(grid: Grid, lines: list[str], log: Log) -> Record:
    """The record in `grid`, whose raw `lines` are kept for display."""
    tables, skipped = find_tables(upright(grid, log), log)
    table, wanted = pick_table(tables, log)
    _note_skipped(table, skipped, log)
    table = unfolded(rejoined(table, log), log)
    spreads = find_spreads(table, log)
    timing = find_timing(table, spreads[0].columns if spreads else [], log)
    if spreads:
        wide = (
            None if log.options.time_column == ("none",) else complete_timing(table, spreads[0], timing, log)
        )
        timing, spreads = wide or timing, spreads if wide else []
    found = candidates(table, spreads, timing.columns if timing else [], timing.spare if timing else ())
    if pair := agencies.backup_column(table):
        found = _with_backup(table, found, pair)
    chosen = choose(table, found, timing is not None, log)
    if timing and not spreads:
        timing = own_timing(table, timing, chosen.columns[0], log)
    if (rows := pick_rows(table, timing, chosen.columns, wanted, log)) is not None:
        table, timing = table.take(rows), timing and timing.take(rows)
    if timing and (rows := agencies.preferred_rows(table, timing, log)) is not None:
        table, timing = table.take(rows), timing.take(rows)

    keys = constants(table, tuple(chosen.columns))
    quantity = f"{chosen.label} {described(table, keys)}"
    cells, values = _values(table, chosen, found, log)
    if timing and len(chosen.columns) == 1:
        taken = {*chosen.columns, *timing.columns}
        values = remove_flagged_zeros(values, [c for j, c in enumerate(table.columns) if j not in taken], log)
    unit = find_unit(table, chosen.label, keys, quantity, cells, log)
    if len(chosen.columns) == 1:
        agencies.note_qualifiers(table, chosen.columns[0], log)
    series, step = _series(table, timing, chosen, cells, values, unit, log)
    if unit == "ML" and step == "daily" and log.options.unit is None:
        unit = "ML/day"
    log.chose("unit", unit, ("", *FLOW_UNITS, "mm/day", "mm", "hm3"))
    shown = tuple(line[:1000] for line in lines[:_SHOWN_LINES])
    reading = Reading(shown, log.ordered_choices(), log.missing_codes, tuple((skipped + 1).tolist()))
    name = station_name(table, keys)
    return Record(series.rename(chosen.label), step, unit, name, tuple(log.notes), reading, tail_of(quantity))


def _note_skipped(table: Table, skipped: np.ndarray, log: Log) -> None:
    lines = table.columns[0].lines
    inside = skipped[(skipped >= lines[0]) & (skipped < lines[-1])].tolist()
    if inside:
        first = table.grid.text(inside[0]).strip()[:60]
        log.note(
            f"Skipped {count(len(inside), 'line')} inside the table, such as line {inside[0] + 1}: {first!r}."
        )
    if len(below := skipped[skipped >= lines[-1]]):
        first = table.grid.text(below[0]).strip()[:60]
        log.note(f"Skipped {count(len(below), 'line')} below the table, starting with {first!r}.")


def _with_backup(table: Table, found: list[Candidate], pair: tuple[int, int]) -> list[Candidate]:
    main, backup = (rough_numbers(table.columns[j]) > -777 for j in pair)
    if not (backup & ~main).any():
        return found
    return [Candidate(f"{table.names[pair[0]]}, else {table.names[pair[1]]}", list(pair), 100), *found]


def _values(table: Table, chosen: Candidate, found: list[Candidate], log: Log) -> tuple[Column, np.ndarray]:
    cells = stacked([table.columns[j] for j in chosen.columns])
    if chosen.spread is None and len(chosen.columns) > 1:
        cells = cells.take(np.arange(len(cells)).reshape(len(chosen.columns), -1).T.ravel())
    others = [table.columns[c.columns[0]] for c in found if c.columns[0] not in chosen.columns]
    values = remove_codes(cells, read_numbers(cells, others, table.grid.mark, log), table.about.codes, log)
    if chosen.label == POOLED:
        written = np.array([bool(shape.strip()) for shape in cells.shapes])[cells.codes]
        cells, values = cells.take(written), values[written]
    elif chosen.spread is None and len(chosen.columns) == 2:
        cells, values = (
            table.columns[chosen.columns[0]],
            np.where(np.isnan(values[::2]), values[1::2], values[::2]),
        )
    if np.isnan(values).all():
        rest = [c.label for c in found if c.likely and c.label != chosen.label]
        advice = (
            f"Set column= to one of: {listed(rest)}."
            if rest
            else "Check the station and the period, and missing=."
        )
        raise HydrostatsError(f"Every value of {chosen.label!r} is missing. {advice}")
    return cells, values


def _series(
    table: Table,
    timing: Timing | None,
    chosen: Candidate,
    cells: Column,
    values: np.ndarray,
    unit: str,
    log: Log,
) -> tuple[pd.Series, Step]:
    if timing is None:
        if log.options.step not in (None, "undated"):
            raise HydrostatsError(f"No dates were found for step={log.options.step!r}. Set time_column=.")
        if chosen.label == POOLED:
            return pd.Series(values), "undated"
        if len(table.columns) > 1 and log.options.time_column is None:
            log.note("No dates or years were found, so the values were read as a sample.")
        series = pd.Series(values, table.positions)
        return series if "select" in log.choices else series.reindex(
            range(table.positions[-1] + 1)
        ), "undated"
    stamps, years = timing.stamps, timing.years
    if chosen.spread:
        stamps, years = spread_stamps(table, chosen.spread, stamps, log), None
    if not stamps.valid.all():
        _check_dates(table, timing, stamps, cells, values, log)
        keep = stamps.valid
        stamps, values, years = stamps.take(keep), values[keep], None if years is None else years[keep]
    peaks = any(w.words(name) & w.PEAK for name in table.names)
    usgs = agencies.is_peak_file(table)
    total = unit in ("mm", "in") and meaning(chosen.label) < 0
    return make_series(stamps, values, years, log, peaks=peaks, usgs=usgs, total=total)


def _check_dates(
    table: Table, timing: Timing, stamps: Stamps, cells: Column, values: np.ndarray, log: Log
) -> None:
    """A few values with no usable date are left out, with a note. Many mean that the dates were misread."""
    known = ~np.isnan(values)
    lost = np.flatnonzero(~stamps.valid & known)
    if not len(lost):
        return
    row = lost[0] % len(table)
    written = " ".join(table.columns[j].cell(row).strip() for j in timing.columns).strip()
    if len(values) > len(table):
        written = f"{stamps.year[lost[0]]}-{stamps.month[lost[0]]:02}-{stamps.day[lost[0]]:02}"
    place = f"line {cells.lines[lost[0]]:,} ({written[:40]!r})"
    what = f"{count(len(lost), 'value')} with no valid date, the first on {place}"
    blank = np.all([table.columns[j].kinds[lost % len(table)] == BLANK for j in timing.columns], axis=0)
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
