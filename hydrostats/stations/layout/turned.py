"""Tables whose years or dates run along a row."""

import re

import numpy as np

from ..cell_kinds import DATE, NUMBER, kind_of
from ..lines import tabbed
from ..options import Log
from ..vocabulary import MONTHS, fold, names_part
from .delimiters import is_comment
from .grid import MAX_COLUMNS, Grid, from_tabbed

_MOST_ROWS = 400  # the days of a year, and a heading


def upright(grid: Grid, log: Log) -> Grid:
    """The grid turned on its side if its years or dates run along a row."""
    if not 3 <= len(grid.columns) <= MAX_COLUMNS or len(grid) > _MOST_ROWS:
        return grid
    rows = [grid.row(i) for i in range(len(grid))]
    for top, cells in enumerate(rows[:-1]):
        if by_year := _day_by_year(cells, rows[top + 1 :]):
            log.note("The table has a row for each day of the year, and a column for each year.")
            return from_tabbed(tabbed([*rows[:top], *by_year]), grid.mark)
        rest = [cell.strip() for cell in cells[1:] if kind_of(cell) in (NUMBER, DATE)]
        if len(rest) < 3 or is_comment(grid.text(top)):
            continue
        years = [int(cell) for cell in rest if re.fullmatch(r"(1[89]|20)\d\d", cell)]
        steps = np.diff(years)
        annual = len(years) == len(rest) and (np.abs(steps) == 1).mean() > 0.7
        below = [kind_of(cell) for cell in rows[top + 1][1:]]
        if not annual and (any(kind_of(cell) != DATE for cell in rest) or DATE in below):
            return grid
        log.note("Time runs along a row, so rows were read as columns.")
        body = [row for row in rows[top:] if "".join(row).strip()]
        turned = ([row[j] if j < len(row) else "" for row in body] for j in range(len(cells)))
        return from_tabbed(tabbed(turned), grid.mark)
    return grid


def _day_by_year(names: list[str], rows: list[list[str]]) -> list[list[str]]:
    """Dates and values, if the columns are years and the rows start with "31-Jan", or a month and a day."""
    years = {j: name.strip() for j, name in enumerate(names) if re.fullmatch(r"\s*(1[89]|20)\d\d\s*", name)}
    if len(years) < 2 or min(years) not in (1, 2) or len(rows) < 60:
        return []
    day_first = names_part(names[0], "day")
    days = [(_month_and_day(" ".join(row[: min(years)]), day_first, min(years) == 2), row) for row in rows]
    dated = [(day, row) for day, row in days if day]
    # In a water year the months are not in the calendar's order, and the columns are not calendar years.
    if len(dated) < 0.9 * len(rows) or [day for day, _ in dated] != sorted({day for day, _ in dated}):
        return []
    values = ([f"{year}-{day}", row[j]] for j, year in years.items() for day, row in dated if j < len(row))
    return [["Date", "Value"], *values]


def _month_and_day(text: str, day_first: bool, numbered: bool) -> str:
    parts = re.findall(r"\d+|[a-z]+", fold(text))
    if len(parts) != 2:
        return ""
    if parts[0] in MONTHS or parts[1] in MONTHS:
        name, day = parts if parts[0] in MONTHS else parts[::-1]
        return f"{MONTHS[name]:02}-{day:0>2}" if day.isdecimal() else ""
    month, day = parts[::-1] if day_first else parts
    return f"{month:0>2}-{day:0>2}" if numbered and (month + day).isdecimal() else ""
