"""Australia's Bureau of Meteorology: Hydrologic Reference Stations and Water Data Online."""

import re

from ..document import Document, Format

_STATION = re.compile(r'(?im)^#[, \t"]*([^",:\n]+ \(\d{6}[a-z]?\))[", \t]*$')


class Bom(Format):
    def recognises(self, document: Document) -> bool:
        return "parameter type name" in document.opening or bool(_STATION.search(document.opening))

    def heading(self, line: str) -> list[str]:
        return [_STATION.sub(r"Station: \1", line).replace("Parameter Type Name", "Parameter")]
