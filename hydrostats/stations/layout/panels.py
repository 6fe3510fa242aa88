"""Tables whose cells must be rearranged before they can be read."""

import re
from dataclasses import replace

import numpy as np

from ..cell_kinds import BLANK
from ..cells import Column, column_of, stacked
from ..options import DECIMALS, AmbiguousFileError, Log
from ..vocabulary import MAYBE_DATE, names_part, words
from .table import Table


def unfolded(table: Table, log: Log) -> Table:
    """A table printed in panels side by side (year, flow, year, flow), as one panel under another."""
    used = [j for j, column in enumerate(table.columns) if column.count(BLANK) < len(column)]
    if len(used) < 4 or log.options.time_column:
        return table
    names = [re.sub(r" \(column \d+\)$|\.\d$", "", table.names[j]) if table.is_named(j) else "" for j in used]
    for width in (2, 3, 4, 5):
        count, rest = divmod(len(used), width)
        if count < 2 or rest or names != names[:width] * count:
            continue
        panels = [[table.columns[j] for j in used[k::width]] for k in range(width)]
        timed = any(words(name) & MAYBE_DATE or names_part(name, "year") for name in names)
        if not timed and (any(names) or not any(map(_are_years, panels[:-1]))):
            continue
        columns = list(table.columns)
        for j, panel in zip(used, panels, strict=False):
            columns[j] = stacked(panel)
        blank = column_of([""] * (count * len(table)), columns[used[0]].lines)
        columns = [column if j in used[:width] else blank for j, column in enumerate(columns)]
        log.note(f"The table is set in {count} panels side by side, which were read one after another.")
        return replace(
            table,
            columns=columns,
            positions=np.arange(len(blank)),
            blocks=np.repeat(np.arange(count), len(table)),
            titles=table.titles[:1] * count,
        )
    return table


def _are_years(panels: list[Column]) -> bool:
    if not 1800 <= panels[0].take(slice(1)).integers[0] <= 2100:
        return False
    column = stacked(panels)
    years = np.sort(column.integers[column.kinds != BLANK])
    return bool(years[0] >= 1800 and years[-1] <= 2100 and np.mean(np.diff(years) == 1) > 0.7)


def rejoined(table: Table, log: Log) -> Table:
    """Rejoin a last column of numbers that bare commas split in two: "2001-01-13,12,5" under "date,flow"."""
    j = len(table.header.names) - 1
    if table.grid.mark != "," or j < 0 or len(table.columns) != j + 2:
        return table
    left, right = table.columns[j:]
    split = right.kinds != BLANK
    endings = sorted({shape for shape, _ in right.take(split).groups()})
    if not endings or not all(shape.isdecimal() for shape in endings):
        return table
    if not all(re.fullmatch(r"\s*-?9+", shape) for shape, _ in left.take(split).groups()):
        return table
    if log.options.decimal is None:
        row = int(split.argmax())
        raise AmbiguousFileError(
            f"Line {left.lines[row]:,} has more cells than the header, so "
            f"'{left.cell(row)},{right.cell(row)}' may be one number with a decimal comma.",
            "decimal",
            DECIMALS,
        )
    if log.options.decimal == "." and endings != ["999"]:
        return table
    cells = [f"{a},{b}" if both else a for a, b, both in zip(left.cells(), right.cells(), split, strict=True)]
    return replace(table, names=table.names[:-1], columns=[*table.columns[:j], column_of(cells, left.lines)])
