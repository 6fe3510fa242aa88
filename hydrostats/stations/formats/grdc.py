"""Global Runoff Data Centre: daily and monthly files, old and new."""

from ...text import count
from ..document import Document, Format
from ..layout.table import Table
from ..options import Log
from ..values.numerals import rough_numbers
from ..vocabulary import words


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

    def merged_columns(self, table: Table) -> list[int]:
        """The older files give the provider's values, and beside them values that GRDC worked out."""
        if not table.has("original", "calculated"):
            return []
        pair = [table.require(name, "column") for name in ("Original", "Calculated")]
        original, calculated = (rough_numbers(table.columns[j]) > -777 for j in pair)
        return pair if (calculated & ~original).any() else []

    def note_flags(self, table: Table, column: int, log: Log) -> None:
        if (times := table.flags(column)["99"]) and "not recommended" in " ".join(table.about.lines):
            log.note(f"The provider advises against using {count(times, 'value')} (flag 99). They were kept.")
