"""Japan's MLIT: a row a day with a column for each hour, or a row a month under a line with the year."""

import re
from collections.abc import Iterator

from ..document import Document, Format
from ..layout.table import Table
from ..options import Log

_NO_VALUE = ("$", "#", "-")  # the flag that follows each value


class Mlit(Format):
    agency = "MLIT"

    def recognises(self, document: Document) -> bool:
        return "観測所記号" in document.opening and bool(re.search(",1[日時],,2", document.opening))

    def read(self, document: Document, log: Log) -> Document:
        return document.with_rows(_rows(document), self)

    def unit(self, table: Table, column: str, keys: dict[str, str]) -> str:
        return "m3/s" if "流量" in "".join(table.about.lines[:1]) else ""


def _rows(document: Document) -> Iterator[list[str]]:
    year = ""
    for line in document.lines:
        first, *cells = (cell.strip() for cell in line.split(","))
        values = [
            "NA" if flag in _NO_VALUE else value
            for value, flag in zip(cells[::2], [*cells[1::2], ""], strict=False)
        ]
        if re.fullmatch(r"\d{4}年", first):
            year = first[:-1]
        elif re.fullmatch(r"\d\d?月", first):
            yield [f"{year}-{first[:-1]:0>2}", *values]
        elif len(cells) > 24:
            yield [first or "Date", *values]
        else:
            yield [f"Station: {cells[0]}" if first == "観測所名" and cells else line]
