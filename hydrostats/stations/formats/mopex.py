"""MOPEX daily files: a date in 8 places, then five fields of 10, with no header."""

import re
from itertools import chain

from ..document import Document, Format
from ..options import Log

_ROW = re.compile(r"(?:19|20)\d\d[ 01]\d[ 0-3]\d(?:[ \d-]{5}\.\d{4}){5}\s*")
_NAMES = ["Date", "Rain (mm/day)", "Evaporation (mm/day)", "Flow (mm/day)", "Tmax (degC)", "Tmin (degC)"]


class Mopex(Format):
    agency = "MOPEX"

    def recognises(self, document: Document) -> bool:
        return all(map(_ROW.fullmatch, document.opening.split("\n")[:5]))

    def read(self, document: Document, log: Log) -> Document:
        return document.with_rows(chain([_NAMES], map(_row, filter(str.strip, document.lines))), self)


def _row(line: str) -> list[str]:
    date = f"{line[:4]}-{line[4:6]}-{line[6:8]}".replace(" ", "0")
    return [date, *(line[at : at + 10].replace("-99.0000", "NA") for at in range(8, 58, 10))]
