"""Poland's IMGW: daily (codz) and monthly (mies) files, which have no header.

The fields are station, name, river, hydrological year (from November, named for its end), month of that year,
day or kind of extreme, level, flow, water temperature and calendar month.
"""

import csv
import re
from collections.abc import Iterator
from itertools import chain

from ..document import Document, Format
from ..options import Log

_ROW = re.compile(r'[" ]*\d{9}"*([,;])(?:[^,;]*\1){2}"*(?:19|20)\d\d"*(?:\1[^,;]*){5}\1"*\d\d?"*$')
_NAMES = ["Station number", "Station name", "Date", "Level (cm)", "Flow (m3/s)", "Temperature (degC)"]
_MISSING = ("9999", "99999.999", "99.9")
_EXTREMES = {"1": "minimum", "2": "mean", "3": "maximum"}
_POLISH = "cp1250"


class Imgw(Format):
    agency = "IMGW"

    def recognises(self, document: Document) -> bool:
        return bool(_ROW.match(document.opening.partition("\n")[0]))

    def read(self, document: Document, log: Log) -> Document:
        # The sixth field of a monthly file runs 1, 2, 3 and starts again in the next month.
        first = [(row[4], row[5].lstrip("0")) for row, _ in zip(_fields(document), range(40), strict=False)]
        monthly = {kind for _, kind in first} <= {"1", "2", "3"} and len({month for month, _ in first}) > 1
        guessed = log.choices.get("encoding")
        western = str(guessed.value) if guessed and not guessed.given else _POLISH
        rows = (_row(fields, monthly, western) for fields in _fields(document))
        return document.with_rows(chain([_NAMES + ["Statistic"] * monthly], rows), self)


def _fields(document: Document) -> Iterator[list[str]]:
    mark = ";" if document.lines[0].count(";") >= 9 else ","
    # Some years wrap each whole line in quotes.
    lines = (line[1:-1].replace('""', '"') if f'{mark}""' in line[:20] else line for line in document.lines)
    for line in lines:
        fields = [field.strip() for field in next(csv.reader([line[:1000]], delimiter=mark), [])]
        if len(fields) == 10:
            yield fields


def _row(fields: list[str], monthly: bool, encoding: str) -> list[str]:
    station, name, river, year, _, day, *values, month = fields
    if (year + month + day).isdecimal():
        year = str(int(year) - (int(month) >= 11))
    title = f"{river.partition(' (')[0]}, {name}"
    if encoding in ("cp1252", "cp1254"):
        title = title.encode(encoding, "replace").decode(_POLISH, "replace")
    values = ["" if value == code else value for code, value in zip(_MISSING, values, strict=True)]
    if monthly:
        return [station, title, f"{year}-{month:0>2}", *values, _EXTREMES.get(day.lstrip("0"), day)]
    return [station, title, f"{year}-{month:0>2}-{day:0>2}", *values]
