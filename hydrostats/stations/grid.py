"""Lines or spreadsheet rows as a rectangle of cells."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise, repeat

import numpy as np
import pandas as pd

from ..errors import HydrostatsError
from .cells import Column, objects
from .delimiters import SPACED_CELL, find_delimiter, is_comment, split
from .options import Log
from .shapes import BLANK, DATE, NUMBER, kind_of
from .source import MAX_CELLS, too_large

MAX_COLUMNS = 20_000
_CHUNK = 100_000
_JOINT = "\x1f"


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

    def __len__(self) -> int:
        return len(self.columns[0])


def check_size(rows: int, width: int) -> None:
    if width > MAX_COLUMNS or rows * width > MAX_CELLS:
        raise too_large(f"{MAX_COLUMNS:,} columns and {MAX_CELLS:,} cells")


def from_rows(rows: list[list[str]], mark: str | None = None) -> Grid:
    width = max(map(len, rows), default=0)
    if not width:
        raise HydrostatsError("The sheet is empty.")
    check_size(len(rows), width)
    lines = np.arange(1, len(rows) + 1)
    columns = [
        Column.of(objects([row[j] if j < len(row) else "" for row in rows]), lines) for j in range(width)
    ]
    return Grid(columns, lambda i: "\t".join(rows[i]), rows.__getitem__, mark)


def from_lines(lines: list[str], log: Log) -> Grid:
    lines = _unwrapped(lines)
    mark = find_delimiter(lines, log)
    if mark and (sample := _one_line_sample(lines, mark)):
        return from_rows([[cell] for cell in sample], mark)
    joint, joined, shifted = mark, lines, False
    if mark == " ":
        joint, (joined, shifted) = _JOINT, _spaced(lines)
    elif not mark:
        joint, joined = _JOINT, [line.replace('"', "") for line in lines]
    elif any(map(str.__contains__, lines, repeat('"'))):
        lines = _unbroken(lines, mark)
        joint, joined = _JOINT, _unquoted(lines, mark)
    numbers = np.arange(1, len(lines) + 1)
    columns = [Column.of(cells, numbers) for cells in _rectangle(joined, joint)]
    return Grid(columns, lines.__getitem__, lambda i: split(lines[i], mark), mark, shifted)


def _unbroken(lines: list[str], mark: str) -> list[str]:
    """Join the lines of a quoted cell that holds line breaks. Empty lines keep the numbering."""
    odd = np.flatnonzero(np.fromiter(map(str.count, lines, repeat('"')), np.int64, len(lines)) % 2).tolist()
    lines = list(lines)
    for start, end in pairwise(odd):
        opens = f'{mark}"' in mark + lines[start] and lines[start].count('"') % 2
        if opens and end - start < 10 and re.match(rf'[^"]+"({re.escape(mark)}|$)', lines[end]):
            lines[start : end + 1] = [" ".join(lines[start : end + 1]), *[""] * (end - start)]
    return lines


def _unquoted(lines: list[str], mark: str) -> list[str]:
    """The lines without quotes, and with the delimiters outside them replaced by the joint."""
    text = "\n".join(lines)
    parts = text.split('"')
    if '="' in text or "\n" in "".join(parts[1::2]):
        return [
            _JOINT.join(split(line, mark)) if '"' in line else line.replace(mark, _JOINT) for line in lines
        ]
    parts[::2] = '"'.join(parts[::2]).replace(mark, _JOINT).split('"')
    return "".join(parts).split("\n")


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


def _rectangle(lines: list[str], joint: str) -> list[np.ndarray]:
    counts = np.fromiter(map(str.count, lines, repeat(joint)), np.int64, len(lines)) + 1
    width = int(counts.max())
    if width * len(lines) > 100_000:
        # A long remark must not widen every row of a long file.
        usual = int(np.quantile(counts, 0.9))
        longer = np.flatnonzero(counts > usual)
        longer = longer[np.argsort(-counts[longer])]
        width = next((int(counts[i]) for i in longer if not _is_prose(lines[i].split(joint))), usual)
    check_size(len(lines), width)
    lines = list(lines)
    for i in np.flatnonzero(counts != width).tolist():
        short = width - int(counts[i])
        lines[i] = lines[i] + joint * short if short > 0 else joint.join(lines[i].split(joint)[:width])
    parts: list[list[np.ndarray]] = [[] for _ in range(width)]
    step = max(4 * _CHUNK // width, 1)
    for start in range(0, len(lines), step):
        block = objects(joint.join(lines[start : start + step]).split(joint)).reshape(-1, width)
        for j in range(width):
            cells = block[:, j]
            if len(lines) > step:
                # Equal cells share one string, which keeps a large file's memory low.
                codes, found = pd.factorize(cells)
                cells = found[codes]
            parts[j].append(cells)
    return [np.concatenate(part) for part in parts]


def _is_prose(cells: list[str]) -> bool:
    return is_comment(cells[0]) or sum(kind_of(cell) in (NUMBER, DATE) for cell in cells[:200]) < 2


def _spaced(lines: list[str]) -> tuple[list[str], bool]:
    """Lines split at runs of spaces. Where the file is aligned, a short line's cells keep their columns."""
    joined = [
        _JOINT.join(line.split() if line.isascii() and '"' not in line else split(line, " "))
        for line in lines
    ]
    counts = np.fromiter(map(str.count, joined, repeat(_JOINT)), np.int64, len(lines)) + 1

    def numeric(i: int) -> bool:
        kinds = [kind_of(cell) for cell in joined[i].split(_JOINT)[:40]]
        return kinds[0] in (NUMBER, DATE) and 2 * sum(k in (NUMBER, DATE, BLANK) for k in kinds) > len(kinds)

    widths = np.unique(counts[[i for i in range(0, len(lines), max(len(lines) // 60, 1)) if numeric(i)]])
    width = int(widths.max(initial=0))
    short = [i for i in np.flatnonzero((counts < width) & (counts > 1)).tolist() if numeric(i)]
    if not short:
        return joined, False
    full = [i for i in np.flatnonzero(counts == width)[:200].tolist() if numeric(i)]
    spans = np.array([[cell.span() for cell in SPACED_CELL.finditer(lines[i])] for i in full] or [[]])
    if spans.shape[1] != width:
        return joined, True
    starts, ends = spans[:, :, 0].min(axis=0), spans[:, :, 1].max(axis=0)
    aligned = (np.ptp(spans, axis=0).min(axis=1) == 0).all() and (starts[1:] > ends[:-1]).all()
    if not aligned:
        return joined, True
    shifted = False
    for i in short:
        found = list(SPACED_CELL.finditer(lines[i]))
        homes = [np.flatnonzero((starts < cell.end()) & (ends > cell.start())) for cell in found]
        placed = {int(home[0]): cell[0] for home, cell in zip(homes, found, strict=True) if len(home) == 1}
        if len(placed) == len(found):
            joined[i] = _JOINT.join(placed.get(j, "") for j in range(width))
        else:
            shifted = True
    return joined, shifted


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
