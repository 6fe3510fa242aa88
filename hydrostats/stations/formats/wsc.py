"""Water Survey of Canada: long tables, day by month, HYDAT, annual peaks and real-time readings."""

from ..document import Document, Format
from ..layout.table import Table
from ..vocabulary import fold, names_station, words

_SIGNS = (("id", "param"), ("param", "sym"), ("station_number",), ("parameter/parametre",))
_CODES = {
    "param": {"1": "discharge", "2": "level"},
    # The real-time service: 46 and 47 are readings, and 3 and 6 their daily means.
    "parameter/parametre": {"46": "level", "47": "discharge", "3": "mean level", "6": "mean discharge"},
    "data_type": {"Q": "discharge", "H": "level"},
    "peak_code": {"H": "maximum", "L": "minimum"},
}


class Wsc(Format):
    agency = "Water Survey of Canada"

    def recognises(self, document: Document) -> bool:
        return any(document.has_columns(*names) for names in _SIGNS)

    def parameter(self, column: str, cell: str) -> str:
        return _CODES.get(fold(column), {}).get(cell, cell)

    def unit(self, table: Table, column: str, keys: dict[str, str]) -> str:
        stated = " ".join(self.parameter(*key) for key in keys.items() if not names_station(key[0]))
        for hint in (words(column), words(stated)):
            if hint & {"flow", "discharge", "level"}:
                return "m" if "level" in hint else "m3/s"
        return ""

    def peak_year_start(self, table: Table) -> int | None:
        return 1 if table.has("peak") else None
