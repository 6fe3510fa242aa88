"""The UK's National River Flow Archive, whose heading has two keys to a line: "dataType,units,m3/s"."""

import re

from ..document import Document, Format

_TWO_KEYS = re.compile(r'(?im)^"?(?:(station)|datatype(?=\W+(?:units|parameter)))[",;\t]+(?=\w+"?[,;\t])')


class Nrfa(Format):
    def recognises(self, document: Document) -> bool:
        return bool(re.search(r'(?m)^"?(?:station\W+id\W+\d|datatype\W+units)', document.opening))

    def heading(self, line: str) -> list[str]:
        return [_TWO_KEYS.sub(r"\1 ", line)]
