"""Global Runoff Data Centre: daily and monthly files, old and new."""

import numpy as np

from ...text import count
from ..document import Document, Format
from ..layout.table import Table
from ..options import Log
from ..values.numerals import rough_numbers
from ..vocabulary import words

_LOWEST = -777  # anything below is a code


def _corrections(original: np.ndarray, calculated: np.ndarray) -> int:
    return int(np.count_nonzero((original > _LOWEST) & (calculated > _LOWEST) & (original != calculated)))


class Grdc(Format):
    agency = "GRDC"

    def recognises(self, document: Document) -> bool:
        signs = (("grdc-no.:",), ("yyyy-mm-dd", "hh:mm"), ("original", "calculated"))
        return any(document.has_columns(*names) for names in signs)

    def heading(self, line: str) -> list[str]:
        return [line.replace("GRDC-No.", "Station number")]

    def unit(self, table: Table, column: str, keys: dict[str, str]) -> str:
        unstated = table.has("yyyy-mm-dd", "hh:mm") and not table.about.unit
        return "m3/s" if unstated and "flag" not in words(column) else ""

    def merged_columns(self, table: Table) -> list[list[int]]:
        """In a daily file Calculated is GRDC's correction. In a monthly one it is the mean of the days."""
        if not table.has("original", "calculated"):
            return []
        pair = [table.require(name, "column") for name in ("Original", "Calculated")]
        original, calculated = (rough_numbers(table.columns[j]) for j in pair)
        months = {cell[:7] for cell in table.columns[0].take(slice(20)).cells()}
        corrected = len(months) < min(len(table), 20) and _corrections(original, calculated)
        filled = ((calculated > _LOWEST) & ~(original > _LOWEST)).any()
        return [pair[::-1]] * bool(corrected) + [pair] * bool(filled)

    def note_flags(self, table: Table, columns: list[int], log: Log) -> None:
        column = columns[0]
        if len(columns) == 2 and column > columns[1]:
            times = _corrections(*(rough_numbers(table.columns[j]) for j in sorted(columns)))
            log.note(f"GRDC's corrections replace {count(times, 'original value')}.")
        if (times := table.flags(column)["99"]) and "not recommended" in " ".join(table.about.lines):
            log.note(f"The provider advises against using {count(times, 'value')} (flag 99). They were kept.")
