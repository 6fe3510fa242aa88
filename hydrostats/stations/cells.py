"""A column of text cells, grouped by shape."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from .shapes import NINES, NUMBER, kind

_CHUNK = 100_000


def objects(cells: Sequence[str]) -> np.ndarray:
    return np.fromiter(cells, object, len(cells))


@dataclass(frozen=True, eq=False)
class Column:
    """`codes` gives each cell's place in `shapes`, and `lines` its line in the file, from 1."""

    cells: np.ndarray
    codes: np.ndarray
    shapes: list[str]
    kinds: np.ndarray
    lines: np.ndarray

    @classmethod
    def of(cls, cells: np.ndarray, lines: np.ndarray) -> "Column":
        if len(cells) > 2000 and len(set(cells[:: len(cells) // 100])) < 20:
            # A column of flags or ids has few distinct cells, and only those need a shape.
            places, found = pd.factorize(cells)
            if len(found) <= 2000:
                few = cls.of(found, lines)
                return cls(cells, few.codes[places], few.shapes, few.kinds[places], lines)
        known: dict[str, int] = {}
        codes = np.empty(len(cells), np.int32)
        for start in range(0, len(cells), _CHUNK):
            # Translating bytes stays fast when a single cell is not ASCII; translating text does not.
            joined = "\n".join(cells[start : start + _CHUNK].tolist()).encode(errors="replace")
            local, found = pd.factorize(objects(joined.translate(_BYTE_NINES).decode().split("\n")))
            places = np.array([known.setdefault(shape, len(known)) for shape in found])
            codes[start : start + _CHUNK] = places[local]
        shapes = list(known)
        return cls(cells, codes, shapes, np.array([kind(shape) for shape in shapes], np.int8)[codes], lines)

    def __len__(self) -> int:
        return len(self.cells)

    def take(self, rows: np.ndarray) -> "Column":
        return Column(self.cells[rows], self.codes[rows], self.shapes, self.kinds[rows], self.lines[rows])

    def count(self, wanted: int) -> int:
        return int(np.count_nonzero(self.kinds == wanted))

    def groups(self) -> Iterator[tuple[str, np.ndarray]]:
        """Each shape that occurs, with its rows."""
        order = np.argsort(self.codes, kind="stable")
        for rows in np.split(order, np.flatnonzero(np.diff(self.codes[order])) + 1):
            if len(rows):
                yield self.shapes[self.codes[rows[0]]], rows

    @cached_property
    def labels(self) -> tuple[np.ndarray, list[str]]:
        """The distinct trimmed texts in order of appearance, and each cell's place among them."""
        codes, found = pd.factorize(self.cells)
        merged, names = pd.factorize(objects([text.strip() for text in found]))
        return merged[codes], list(names)

    @cached_property
    def integers(self) -> np.ndarray:
        """The cells that are plain whole numbers, and −1 for the rest."""
        result = np.full(len(self), -1, np.int64)
        plain = np.zeros(len(self.shapes), bool)
        for code in np.unique(self.codes[self.kinds == NUMBER]):
            whole, _, fraction = self.shapes[code].strip().partition(".")
            plain[code] = whole.isdecimal() and len(whole) < 16 and not fraction.strip("9")
        rows = np.flatnonzero(plain[self.codes])
        values = self.cells[rows].astype(float)
        result[rows] = np.where(values % 1 == 0, values, -1)
        return result

    def place(self, row: int) -> str:
        """A cell and its line, for a message."""
        return f"{self.cells[row].strip()[:40]!r} on line {self.lines[row]:,}"


_BYTE_NINES = bytes(NINES.get(byte, byte) for byte in range(256))


def stacked(columns: Sequence[Column]) -> Column:
    """The columns one under another."""
    if len(columns) == 1:
        return columns[0]
    known: dict[str, int] = {}
    codes = [
        np.array([known.setdefault(shape, len(known)) for shape in column.shapes])[column.codes]
        for column in columns
    ]
    return Column(
        np.concatenate([column.cells for column in columns]),
        np.concatenate(codes),
        list(known),
        np.concatenate([column.kinds for column in columns]),
        np.concatenate([column.lines for column in columns]),
    )


def filled_down(values: np.ndarray, known: np.ndarray) -> np.ndarray:
    """Each unknown value replaced by the last known one above it, as under a merged cell."""
    return values[np.maximum.accumulate(np.where(known, np.arange(len(values)), 0))]
