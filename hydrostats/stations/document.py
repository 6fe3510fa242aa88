"""A decoded file, and its format: what the agency means but does not say."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from .options import Log
from .vocabulary import fold

if TYPE_CHECKING:
    from .layout.table import Table
    from .time.dates import Stamps

# A format shows itself within so many lines of the end of the opening comments.
_OPENING_LINES, _MOST_COMMENTS = 100, 2000


class Format:
    """A format says whether a file is its own, and reads it. The rest are questions that the general stages
    put to it, answered here as for an unknown file."""

    agency = ""

    def recognises(self, document: "Document") -> bool:
        return False

    def read(self, document: "Document", log: Log) -> "Document":
        """The document under this format's rules. One that is no ordinary table gives it `rows`."""
        return replace(document, format=self)

    def heading(self, line: str) -> list[str]:
        """A line above the table, as lines of "key: value" in ordinary words."""
        return [line]

    def is_rule(self, line: str) -> bool:
        """Whether a line between the header and the data is neither."""
        return False

    def spelled_out(self, text: str) -> str:
        """A column's name, with the words for any codes in it."""
        return text

    def parameter(self, column: str, cell: str) -> str:
        """What a cell of a parameter or statistic column stands for."""
        return cell

    def unit(self, table: "Table", column: str, keys: dict[str, str]) -> str:
        """The unit that the agency always uses. `keys` are the station, parameter and unit cells."""
        return ""

    def station(self, table: "Table", number: str, name: str) -> str:
        """The station's full name, given what the table's cells say of it."""
        return ""

    def merged_columns(self, table: "Table") -> list[int]:
        """Two columns that make one record: the first, with its gaps filled from the second."""
        return []

    def preferred_rows(self, table: "Table", stamps: "Stamps", log: Log) -> np.ndarray | None:
        """The rows to keep, where the agency withdraws or supersedes some."""
        return None

    def note_flags(self, table: "Table", column: int, log: Log) -> None:
        """Say where the agency's flags bear on a frequency analysis."""

    def peak_year_start(self, table: "Table") -> int | None:
        """The month in which years begin, if the table is known to list each year's peak."""
        return None


@dataclass(frozen=True, eq=False)
class Document:
    """The `lines` of a file, as they are shown, and its `rows` of cells where those are already known."""

    lines: list[str]
    rows: list[list[str]] | None = None
    format: Format = field(default_factory=Format)

    @cached_property
    def opening(self) -> str:
        """The first lines, in lower case and without accents."""
        first = self.lines[:_MOST_COMMENTS]
        comments = next((i for i, line in enumerate(first) if not line.startswith(("#", '"#'))), len(first))
        return fold("\n".join(line[:2000] for line in self.lines[: comments + _OPENING_LINES]))

    def has_columns(self, *names: str) -> bool:
        """Whether one of the first lines holds all of these lower-case names."""
        lines = self.opening.split("\n") if all(name in self.opening for name in names) else []
        return any(set(names) <= set(re.split(r"""[\s,;|"'#]+""", line)) for line in lines)
