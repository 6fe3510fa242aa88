"""USGS WATSTORE peak cards, as PeakFQ reads them. Fields have fixed places, and may touch."""

import re
from collections.abc import Iterator

from ..document import Document
from ..options import Log
from .usgs import Usgs

_PEAK_CARD = re.compile(r"^3[ \w]{15}(?:1[6-9]|20)\d\d[ \d]{4}[ \d.]{6}[\d.]", re.MULTILINE)
_STATION, _YEAR, _MONTH, _DAY = slice(1, 16), slice(16, 20), slice(20, 22), slice(22, 24)
_FIELDS = {"peak_va": slice(24, 31), "peak_cd": slice(31, 43), "gage_ht": slice(43, 51)}
# The gauge height's codes, then the year since which the peak is the highest.
_REST, _SINCE = slice(51, 59), re.compile(r"(?:1[5-9]|20)\d\d(?!\d)")


class Watstore(Usgs):
    def recognises(self, document: Document) -> bool:
        lines = [line for line in document.opening.split("\n") if line.strip()]
        cards = sum(bool(re.match(r"[zhnyi234*]", line)) for line in lines)
        return bool(_PEAK_CARD.search(document.opening)) and cards > 0.9 * len(lines) and "   " in lines[-1]

    def read(self, document: Document, log: Log) -> Document:
        return document.with_rows(_rows(document), self)


def _rows(document: Document) -> Iterator[list[str]]:
    yield ["site_no", "station_name", "peak_dt", *_FIELDS, "year_last_pk"]
    names = {card[_STATION].strip(): card[16:64] for card in document.lines if card.startswith("N")}
    for card in document.lines:
        if card.startswith("3"):
            station = card[_STATION].strip()
            date = "-".join(card[part].strip().zfill(2) for part in (_YEAR, _MONTH, _DAY))
            fields = (card[place] for place in _FIELDS.values())
            yield [station, names.get(station, ""), date, *fields, *_SINCE.findall(card[_REST])[-1:]]
