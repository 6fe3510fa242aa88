"""Workbooks (xlsx, xlsb, xls, ods), as a Document for each sheet."""

import json
import re
import subprocess
import sys
from importlib.util import find_spec

from ...errors import HydrostatsError
from ..cell_kinds import TEXT, kind_of
from ..document import Document
from . import sheet_text
from .archive import is_archive, is_zip, opened, start_of
from .files import MAX_BYTES, too_large
from .text import checked_lines, without_lookalikes

MAX_UNPACKED = 300_000_000
_MOST_SECONDS = 60
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
# How each kind of zipped workbook says that days are counted from 1904.
_FROM_1904 = {
    "xl/workbook.xml": rb"date1904=.(?:1|true)",
    "xl/workbook.bin": rb"\x99\x01[\x0c-\x7f][\x01\x09\x21\x29]",
    "content.xml": rb"null-date [^>]*1904-01-01",
}
_XLS_FROM_1904 = b"\x22\x00\x02\x00\x01\x00"
_SETTINGS_BYTES = 200_000


class EmptySheetError(HydrostatsError):
    """A sheet has no cells, which is not worth a remark where another sheet has."""


def is_workbook(content: bytes) -> bool:
    return content.startswith(_OLD_EXCEL) or (is_zip(content) and not is_archive(content))


class Workbook:
    """`hidden` says of each sheet, the visible ones first, whether it is hidden."""

    def __init__(self, content: bytes) -> None:
        self._content = content
        self._texts: dict[int, bytes] = {}
        self._from_1904 = _XLS_FROM_1904 in content[:_SETTINGS_BYTES]
        if is_zip(content):
            archive = opened(content)
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
                raise too_large(f"{MAX_UNPACKED / 1e6:g} MB for an unpacked workbook")
            part = next(filter(_FROM_1904.get, archive.namelist()))
            self._from_1904 = bool(re.search(_FROM_1904[part], start_of(archive, part, _SETTINGS_BYTES)))
        self.hidden = self._convert(0)
        if not self.hidden:
            raise HydrostatsError("The workbook has no sheets.")

    def _convert(self, first: int) -> dict[str, bool]:
        """Fetch the text of some sheets from `first` on, and list them all."""
        if find_spec("python_calamine") is None:
            raise HydrostatsError("Reading a workbook needs python-calamine. Install it, or save it as CSV.")
        command = [sys.executable, "-P", sheet_text.__file__, str(first), str(MAX_BYTES)]
        try:
            done = subprocess.run(command, input=self._content, capture_output=True, timeout=_MOST_SECONDS)
        except subprocess.TimeoutExpired:
            raise too_large(f"{_MOST_SECONDS} seconds to open a workbook") from None
        listing, _, sheets = done.stdout.partition(b"\n")
        self._texts = dict(enumerate(sheets.split(b"\0")[:-1], first))
        if done.returncode == sheet_text.DAMAGED and not self._texts:
            raise HydrostatsError(
                "The workbook is damaged or locked with a password. Open it and save it again as xlsx or CSV."
            )
        if done.returncode and not self._texts:
            cells = f"{sheet_text.MAX_SHEET_CELLS:,} cells from A1 to a sheet's last cell"
            raise too_large(f"{cells}, and {MAX_BYTES / 1e6:g} MB of text in them")
        return dict(json.loads(listing))

    def sheet(self, name: str) -> Document:
        place = list(self.hidden).index(name)
        if place not in self._texts:
            self._convert(place)
        data = self._texts[place]
        if not data or data.isspace():
            raise EmptySheetError("The sheet is empty.")
        lines = checked_lines(data if data.isascii() else without_lookalikes(data.decode()).encode())
        # Delimited text that was opened in the wrong locale lands whole in the first column.
        last = lines[-50:]
        unsplit = b"\t" not in data and sum(kind_of(line) == TEXT for line in last) > len(last) / 2
        return Document(lines, tabbed=not unsplit, from_1904=self._from_1904, title=name)
