"""The Raven model's time series: a start date, a step in days and a count, then the values."""

import re
from collections.abc import Iterator

import numpy as np

from ...errors import HydrostatsError
from ..document import Document, Format
from ..options import Log

_BLOCK = re.compile(
    r"(?ms)^[ \t]*:(?:Observation)?Data[ \t,]+(?P<title>[^\n]*)\n\s*(?P<date>\d{4}-\d\d-\d\d)[\s,]+"
    r"(?P<hour>\d\d?):(?P<minute>\d\d)\S*?[\s,]+(?P<step>[\d.]+)[\s,]+\d+[^\n]*\n(?P<values>[^:]*)"
)
_MISSING = "-1.2345"


class Raven(Format):
    agency = "Raven"

    def recognises(self, document: Document) -> bool:
        return bool(re.search(r"(?m)^\s*:(?:observation)?data\s.*\n\s*\d{4}-", document.opening))

    def read(self, document: Document, log: Log) -> Document:
        return document.with_rows(_rows(document.lines.data.decode()), self)


def _rows(text: str) -> Iterator[list[str]]:
    for block in _BLOCK.finditer(text):
        kind, *rest = block["title"].replace(",", " ").split() or [""]
        flow = kind.upper() == "HYDROGRAPH"
        yield [f"Station: {rest[0] if rest and rest[0].isdecimal() else kind}"]
        yield ["Date", "Flow (m3/s)" if flow else f"{kind} {' '.join(rest[-1:])}"]
        try:
            start = np.datetime64(f"{block['date']}T{block['hour']:0>2}:{block['minute']}")
            minutes = round(min(float(block["step"]), 366) * 1440)
        except ValueError as error:
            raise HydrostatsError("The start date or the step of the Raven series cannot be read.") from error
        for k, value in enumerate(re.finditer(r"[^\s,]+", re.sub("#.*", "", block["values"]))):
            yield [str(start + k * minutes), "NA" if value[0] == _MISSING else value[0]]
