"""ZRXP, whose heading runs keys and values together: #SANR123|*|CUNITm3/s|*|."""

import re

from ..document import Document, Format

_KEYS = {
    "SANR": "station id",
    "SNAME": "station name",
    "REXCHANGE": "station code",
    "CNAME": "parameter",
    "CUNIT": "unit",
    "RINVAL": "missing value code",
}


class Zrxp(Format):
    agency = "ZRXP"

    def recognises(self, document: Document) -> bool:
        return "|*|" in document.opening

    def heading(self, line: str) -> list[str]:
        found = re.findall(rf"(?:^#*|\|\*\|)({'|'.join(_KEYS)})([^|]*)", line)
        return [f"{_KEYS[key]}: {value.strip()}" for key, value in found if value.strip("*- ")]
