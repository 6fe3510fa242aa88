"""The CAMELS data sets. A US file has no header: gauge, year, month, day, flow and flag."""

import re

from ..document import Document, Format
from ..layout.table import Table

_US_ROW = re.compile(r"\d{7,8}(?:[ \t,;]+[-\d.]+){4}[ \t,;]+[amp](?::\S+)? *$", re.MULTILINE)
_UNITS = {"discharge_vol": "m3/s", "discharge_spec": "mm/day", "column 5": "ft3/s"}


class Camels(Format):
    agency = "CAMELS"

    def recognises(self, document: Document) -> bool:
        return bool(_US_ROW.match(document.opening) or re.search("discharge_(vol|spec)", document.opening))

    def unit(self, table: Table, column: str, keys: dict[str, str]) -> str:
        return _UNITS.get(column.lower(), "")

    def station(self, table: Table, number: str, name: str) -> str:
        return "" if table.header.rows else table.columns[0].cell(0).strip()
