"""The batch's CSV file. It grows a row at a time, so that a run that is stopped can be resumed."""

import csv
import json
import os
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, Any

import pandas as pd

from ..api.row import COLUMNS
from ..errors import HydrostatsError
from ..report.files import csv_bytes, csv_line

_HEADER = csv_bytes(pd.DataFrame(columns=list(COLUMNS)))
_OPENING = b",".join(_HEADER.split(b",")[:3])


def is_table(path: Path) -> bool:
    """Whether a batch of any release wrote it."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(len(_OPENING)) == _OPENING


def _whole_lines(file: IO[bytes]) -> Iterator[bytes]:
    """A line break inside quotes ends no row, and a row that was cut short is left out."""
    line = b""
    for piece in file:
        line += piece
        if line.endswith(b"\n") and line.count(b'"') % 2 == 0:
            yield line
            line = b""


class Table:
    """Only where each row lies is held in memory.

    `recipe` is what the rows depend on. A hidden file beside the table holds it, so that a resumed run
    cannot mix rows of two kinds.
    """

    def __init__(self, path: Path, recipe: dict[str, Any], resume: bool) -> None:
        self.path, self.unchecked = path, False
        self._places: dict[str, tuple[int, int]] = {}
        self._done: set[str] = set()
        self._is_stream = path.exists() and not path.is_file()  # such as /dev/stdout
        note, recipe = path.with_name(f".{path.name}.flags"), json.loads(json.dumps(recipe))
        resume = resume and path.is_file() and path.stat().st_size > 0
        try:
            if resume:
                self._check(note, recipe)
            self._file: IO[bytes] = (
                tempfile.TemporaryFile()  # noqa: SIM115 (closed by close)
                if self._is_stream
                else path.open("r+b" if resume else "w+b")
            )
        except OSError as error:
            raise HydrostatsError(
                f"Cannot write {path}: {error.strerror}. Close it if it is open, or choose another name."
            ) from error
        if resume:
            self._read()
        else:
            self._file.write(_HEADER)
            self._file.flush()
        if not (self._is_stream or self.unchecked) and os.access(path.parent, os.W_OK):
            note.write_text(json.dumps(recipe), encoding="utf-8")

    def _check(self, note: Path, recipe: dict[str, Any]) -> None:
        afresh = "or leave out --resume to start again."
        with self.path.open("rb") as file:
            if file.readline(len(_HEADER)) != _HEADER:
                raise HydrostatsError(f"{self.path} is not a table of this release. Name another, {afresh}")
        try:
            before = dict(json.loads(note.read_text(encoding="utf-8")))
        except (OSError, ValueError, TypeError):
            self.unchecked = True
            return
        if changes := [
            f"{name} was {before.get(name, 'not given')}"
            for name in sorted({*before, *recipe})
            if before.get(name) != recipe.get(name)
        ]:
            raise HydrostatsError(
                f"The rows in {self.path} were made another way: {', '.join(changes)}. Use the same, {afresh}"
            )

    def _read(self) -> None:
        end = self._file.seek(len(_HEADER))
        for line in _whole_lines(self._file):
            cells = next(csv.reader([line.decode(errors="replace")]), [])
            if len(cells) == len(COLUMNS):
                self._places[cells[0]] = end, len(line)
                if not cells[COLUMNS.index("reason")]:
                    self._done.add(cells[0])
            end += len(line)
        self._file.truncate(end)

    def _key(self, file: str) -> str:
        """The name as its cell spells it."""
        name = file.encode(errors="backslashreplace").decode()
        return f"'{name}" if name not in self._places and f"'{name}" in self._places else name

    def has_result(self, file: str) -> bool:
        return self._key(file) in self._done

    def add(self, row: dict[str, Any]) -> None:
        line, key = csv_line(map(row.get, COLUMNS)), self._key(row["file"])
        self._places[key] = self._file.seek(0, os.SEEK_END), len(line)
        self._file.write(line)
        self._file.flush()
        if not row.get("reason"):
            self._done.add(key)

    def finish(self, files: Sequence[str]) -> None:
        """Put the rows in the order of `files`. Those of other files, from an earlier run, come last."""
        order = list(map(self._key, files))
        listed = set(order)
        order += [key for key in self._places if key not in listed]
        whole = not self._is_stream and os.access(self.path.resolve().parent, os.W_OK)
        draft = self.path.resolve().with_name(f".{self.path.name}.part")
        with draft.open("w+b") if whole else tempfile.TemporaryFile() as ordered:
            ordered.write(_HEADER)
            for start, length in map(self._places.__getitem__, order):
                self._file.seek(start)
                ordered.write(self._file.read(length))
            self.close()
            if not whole:
                ordered.seek(0)
                with self.path.open("wb") as out:
                    shutil.copyfileobj(ordered, out)
                return
        shutil.copymode(self.path, draft)
        draft.replace(self.path.resolve())  # in one step, so that no row is lost if this is stopped

    def close(self) -> None:
        self._file.close()
