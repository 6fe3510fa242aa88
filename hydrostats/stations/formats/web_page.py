"""A plain table that an agency serves inside a web page, between <pre> and </pre>."""

import re
from dataclasses import replace

from ..document import Document, Format
from ..lines import Lines
from ..options import Log

_OPENS, _CLOSES = re.compile(rb"(?i)<pre\b[^<>]{0,200}>"), re.compile(rb"(?i)</pre>")
_TAG = re.compile(rb"</?[A-Za-z][^<>\n]{0,200}>")
# An error page has such a block too, but no run of lines that begin with a number.
_ROWS = re.compile(rb"(?:\n {0,40}\d[^\n]{0,2000}){3}")


class WebPage(Format):
    def recognises(self, document: Document) -> bool:
        return document.opening.startswith("<") and bool(_ROWS.search(_only_block(document.lines.data)))

    def read(self, document: Document, log: Log) -> Document:
        from . import interpret

        return interpret(replace(document, lines=Lines(_TAG.sub(b"", _only_block(document.lines.data)))), log)


def _only_block(page: bytes) -> bytes:
    """The page's one preformatted block, if it is whole. Empty lines above it keep the numbering."""
    start = _OPENS.search(page)
    end = start and _CLOSES.search(page, start.end())
    if not (start and end) or _OPENS.search(page, start.end()):
        return b""
    return b"\n" * page.count(b"\n", 0, start.end()) + page[start.end() : end.start()]
