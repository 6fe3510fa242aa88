"""Lines or spreadsheet rows as a rectangle of cells."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise, repeat

import numpy as np

from ...errors import HydrostatsError
from ..cell_kinds import DATE, NUMBER, kind, kind_of
from ..cells import Column, Shaped
from ..decode.files import MAX_CELLS, too_large
from ..document import Format
from ..options import Log
from .delimiters import SPACED_CELL, find_delimiter, is_comment, split

MAX_COLUMNS = 20_000
ROW_ID = "uuid"  # stands for an id that is different on every row
_JOINT = "\x1f"
_UUID = re.compile(r"[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}")


@dataclass(frozen=True, eq=False)
class Grid:
    """`text` and `row` give a whole line, and its cells, even where prose runs past the last column.

    `mark` is the delimiter, or None for a sheet. `shifted` says that some cells may stand left of their
    column, because spaces leave no trace of an empty cell.
    """

    columns: list[Column]
    text: Callable[[int], str]
    row: Callable[[int], list[str]]
    mark: str | None
    shifted: bool = False
    format: Format = field(default_factory=Format)

    def __len__(self) -> int:
        return len(self.columns[0])


class EmptySheetError(HydrostatsError):
    """A sheet has no cells, which is not worth a remark where another sheet has."""


def check_size(rows: int, width: int) -> None:
    if width > MAX_COLUMNS or rows * width > MAX_CELLS:
        raise too_large(f"{MAX_COLUMNS:,} columns and {MAX_CELLS:,} cells")


def from_rows(rows: list[list[str]], mark: str | None = None) -> Grid:
    width = max(map(len, rows), default=0)
    if not width:
        raise EmptySheetError("The sheet is empty.")
    check_size(len(rows), width)
    shaped = Shaped.of([_JOINT.join(row) for row in rows])
    columns = shaped.columns(_rectangle(shaped.shapes, width))
    return Grid(columns, lambda i: "\t".join(rows[i]), rows.__getitem__, mark)


def from_lines(lines: list[str], log: Log) -> Grid:
    """Lines of one shape split in the same way, so only the distinct shapes are split."""
    lines = _without_row_ids(_unwrapped(lines))
    mark = find_delimiter(lines, log)
    if mark and (sample := _one_line_sample(lines, mark)):
        return from_rows([[cell] for cell in sample], mark)
    shaped = Shaped.of(lines)
    if mark.strip(" ") and any(shape.count('"') % 2 for shape in shaped.shapes):
        lines = _unbroken(lines, mark)
        shaped = Shaped.of(lines)
    times = np.bincount(shaped.codes)
    joined = [_JOINT.join(split(shape, mark)) for shape in shaped.shapes]
    shifted = mark == " " and _align(shaped.shapes, joined, times)
    width = _width(joined, times)
    check_size(len(lines), width)
    columns = shaped.columns(_rectangle(joined, width))
    return Grid(columns, lines.__getitem__, lambda i: split(lines[i], mark), mark, shifted)


def _without_row_ids(lines: list[str]) -> list[str]:
    """A UUID that differs on every row says nothing, and would give every line a shape of its own."""
    found = _UUID.findall("\n".join(lines[-100:]))
    if len(found) < 50 or len(set(found)) < len(found):
        return lines
    return _UUID.sub(ROW_ID, "\n".join(lines)).split("\n")


def _unbroken(lines: list[str], mark: str) -> list[str]:
    """Join the lines of a quoted cell that holds line breaks. Empty lines keep the numbering."""
    odd = np.flatnonzero(_counts(lines, '"') % 2).tolist()
    lines = list(lines)
    for start, end in pairwise(odd):
        opens = f'{mark}"' in mark + lines[start] and lines[start].count('"') % 2
        if opens and end - start < 10 and re.match(rf'[^"]+"({re.escape(mark)}|$)', lines[end]):
            lines[start : end + 1] = [" ".join(lines[start : end + 1]), *[""] * (end - start)]
    return lines


def _unwrapped(lines: list[str]) -> list[str]:
    """Undo a spreadsheet that held each whole line in one cell, and saved it in quotes."""
    sample = [line for line in lines[:: max(len(lines) // 20, 1)] if line.strip()]
    wrapped = [line for line in sample if re.fullmatch(r'"(?:[^"]|"")*"', line)]
    if len(wrapped) < 0.7 * len(sample) or any(kind_of(line[1:-1]) == NUMBER for line in wrapped):
        return lines
    return [line[1:-1].replace('""', '"') if line.startswith('"') else line for line in lines]


def _one_line_sample(lines: list[str], mark: str) -> list[str]:
    """The cells of a file that is one line of numbers, with or without a label."""
    used = [line for line in lines[:50] if line.strip() and not is_comment(line)]
    if len(used) != 1 or len(lines) > 50:
        return []
    cells = split(used[0], mark)
    return cells if all(kind_of(cell) != DATE for cell in cells[:2]) else []


def _counts(lines: list[str], mark: str) -> np.ndarray:
    return np.fromiter(map(str.count, lines, repeat(mark)), np.int64, len(lines))


def _is_numeric(joined: str) -> bool:
    cells = joined.split(_JOINT, 200)[:200]
    return not is_comment(cells[0]) and sum(kind(cell) in (NUMBER, DATE) for cell in cells) >= 2


def _width(joined: list[str], times: np.ndarray) -> int:
    """The number of columns. A long remark must not widen every row of a long file."""
    counts = _counts(joined, _JOINT) + 1
    if counts.max() * times.sum() <= 100_000:
        return int(counts.max())
    usual = int(np.searchsorted(np.bincount(counts, times).cumsum(), 0.9 * times.sum()))
    longer = np.flatnonzero(counts > usual)
    return next(
        (int(counts[i]) for i in longer[np.argsort(-counts[longer])] if _is_numeric(joined[i])), usual
    )


def _rectangle(joined: list[str], width: int) -> list[np.ndarray]:
    """The cells by column, with each line padded or cut to the width."""
    cells = np.full((len(joined), width), "", object)
    # Equal cells share one string, which keeps the memory of a wide file low.
    known: dict[str, str] = {}
    for i, line in enumerate(joined):
        row = line.split(_JOINT, width)[:width]
        cells[i, : len(row)] = list(map(known.setdefault, row, row))
    return list(cells.T)


def _align(lines: list[str], joined: list[str], times: np.ndarray) -> bool:
    """Put the cells of short lines under their columns, in `joined`. Returns whether some could not be."""
    counts = _counts(joined, _JOINT) + 1
    starts_numeric = [kind(line.partition(_JOINT)[0]) in (NUMBER, DATE) for line in joined]
    rows = np.flatnonzero(np.array(starts_numeric) & (counts > 1))
    if not len(rows):
        return False
    weights = np.bincount(counts[rows], times[rows])
    width = np.flatnonzero(weights >= 0.1 * weights.sum()).max(initial=weights.argmax())
    short, full = rows[counts[rows] < width], rows[counts[rows] == width][:200]
    spans = np.array([[cell.span() for cell in SPACED_CELL.finditer(lines[i])] for i in full])
    # A column is aligned where its cells all start, or all end, at one place.
    fixed = np.ptp(spans, axis=0) == 0
    if not fixed.any(axis=1).all():
        return len(short) > 0
    edges = [{int(spans[0, j, side]): j for j in np.flatnonzero(fixed[:, side]).tolist()} for side in (0, 1)]
    shifted = False
    for i in short:
        found = list(SPACED_CELL.finditer(lines[i]))
        homes = [edges[1].get(cell.end(), edges[0].get(cell.start(), -1)) for cell in found]
        if all(a < b for a, b in pairwise([-1, *homes])):
            placed = {home: cell[0].strip('"') for home, cell in zip(homes, found, strict=True)}
            joined[i] = _JOINT.join(placed.get(j, "") for j in range(width))
        else:
            shifted = True
    return shifted


def upright(grid: Grid, log: Log) -> Grid:
    """The grid turned on its side if its years or dates run along a row."""
    if not 4 <= len(grid.columns) <= MAX_COLUMNS or len(grid) > 400:
        return grid
    rows = [grid.row(i) for i in range(len(grid))]
    for top, cells in enumerate(rows[:-1]):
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
        return from_rows(
            [[row[j] if j < len(row) else "" for row in body] for j in range(len(cells))], grid.mark
        )
    return grid
