"""Lines of text held as one block of bytes. A string for each line would take several times the file."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import overload

import numpy as np

_BLOCK_BYTES, BLOCK_LINES = 1 << 16, 4096


class Lines(Sequence[str]):
    """The lines of UTF-8 `data`, without the empty ones at its end."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        end = len(data)
        while tail := data[max(end - _BLOCK_BYTES, 0) : end]:
            end -= len(tail) - len(kept := tail.rstrip(b"\n"))
            if kept:
                break
        view = np.frombuffer(data, np.uint8)[:end]
        breaks = [
            (np.flatnonzero(view[at : at + _BLOCK_BYTES] == ord("\n")) + at + 1).astype(np.int32)
            for at in range(0, end, _BLOCK_BYTES)
        ]
        self._starts = np.concatenate([[0], *breaks, [end + 1]], dtype=np.int32)

    @classmethod
    def of(cls, lines: Iterable[str]) -> "Lines":
        rest = iter(lines)
        blocks = iter(lambda: list(islice(rest, BLOCK_LINES)), [])
        return cls(b"\n".join("\n".join(block).encode(errors="replace") for block in blocks))

    def block(self, start: int, stop: int) -> bytes:
        return self.data[self._starts[start] : self._starts[min(stop, len(self))] - 1]

    @property
    def longest(self) -> int:
        return int(np.diff(self._starts).max()) - 1

    def __len__(self) -> int:
        return len(self._starts) - 1

    def __iter__(self) -> Iterator[str]:
        for start in range(0, len(self), BLOCK_LINES):
            yield from self.block(start, start + BLOCK_LINES).decode().split("\n")

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> list[str]: ...
    def __getitem__(self, index: int | slice) -> str | list[str]:
        if not isinstance(index, slice):
            row = range(len(self))[index]
            return self.block(row, row + 1).decode()
        rows = range(len(self))[index]
        if rows and rows.step == 1:
            return self.block(rows.start, rows.stop).decode().split("\n")
        return [self[row] for row in rows]


def tabbed(rows: Iterable[Iterable[str]]) -> Lines:
    """Rows of cells as lines, with a tab between cells and none within them."""
    return Lines.of("\t".join(" ".join(cell.split()) for cell in row) for row in rows)
