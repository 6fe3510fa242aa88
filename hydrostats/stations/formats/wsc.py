"""Water Survey of Canada: long tables, day by month, and HYDAT."""

from ..document import Document, Format
from ..layout.table import Table
from ..vocabulary import fold, names_parameter, words

_SIGNS = (("id", "param"), ("param", "sym"), ("station_number",), ("parameter/parametre",))
_PARAMETERS = {"1": "discharge", "2": "level"}


class Wsc(Format):
    agency = "Water Survey of Canada"

    def recognises(self, document: Document) -> bool:
        return any(document.has_columns(*names) for names in _SIGNS)

    def parameter(self, column: str, cell: str) -> str:
        return _PARAMETERS.get(cell, cell) if fold(column) == "param" else cell

    def unit(self, table: Table, column: str, keys: dict[str, str]) -> str:
        stated = " ".join(self.parameter(*key) for key in keys.items() if names_parameter(key[0]))
        for hint in (words(column), words(stated)):
            if hint & {"flow", "discharge", "level"}:
                return "m" if "level" in hint else "m3/s"
        return ""
