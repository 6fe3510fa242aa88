"""Excel workbooks, as rows of text."""

import datetime
import io
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial

from ...errors import HydrostatsError
from .files import MAX_CELLS, MAX_ROWS, too_large, without_lookalikes

MAX_UNPACKED = 300_000_000

Rows = Iterable[Iterable[object]]
Sheets = dict[str, Callable[[], list[list[str]]]]


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


@contextmanager
def _opening() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            # The libraries warn of styles and extensions, which do not bear on the values.
            warnings.simplefilter("ignore")
            yield
    except HydrostatsError:
        raise
    except Exception as error:
        # A damaged workbook surfaces as any of a dozen errors from zip, XML and record parsers.
        raise HydrostatsError(
            "The workbook is damaged or locked with a password. Open it and save it again as xlsx or CSV."
        ) from error


def open_sheets(content: bytes) -> Sheets:
    """A function for each sheet that reads it, visible sheets first."""
    with _opening():
        sheets = _xlsx(content) if content.startswith(b"PK") else _xls(content)
    if not sheets:
        raise HydrostatsError("The workbook has no sheets.")
    return {name: partial(_as_text, rows) for name, rows in sheets.items()}


def _xlsx(content: bytes) -> dict[str, Callable[[], Rows]]:
    import openpyxl

    members = zipfile.ZipFile(io.BytesIO(content)).infolist()
    if not any(member.filename.startswith("xl/") for member in members):
        raise HydrostatsError(
            "The file is a zip archive or a document, not an Excel workbook. "
            "Unpack it, or save it as xlsx or CSV."
        )
    if sum(member.file_size for member in members) > MAX_UNPACKED:
        raise too_large(f"{MAX_UNPACKED / 1e6:g} MB for an unpacked workbook")
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    sheets = sorted(book.worksheets, key=lambda sheet: sheet.sheet_state != "visible")
    for sheet in sheets:
        # The size that a sheet declares is often wrong.
        sheet.reset_dimensions()
    return {sheet.title: partial(sheet.iter_rows, values_only=True) for sheet in sheets}


def _xls(content: bytes) -> dict[str, Callable[[], Rows]]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), ragged_rows=True)

    def value(cell: xlrd.sheet.Cell) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return moment.time() if 0 <= cell.value < 1 else moment
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        return "#N/A" if cell.ctype == xlrd.XL_CELL_ERROR else cell.value

    def rows(sheet: xlrd.sheet.Sheet) -> Rows:
        return (map(value, row) for row in sheet.get_rows())

    return {sheet.name: partial(rows, sheet) for sheet in sorted(book.sheets(), key=lambda s: s.visibility)}


def _as_text(rows: Callable[[], Rows]) -> list[list[str]]:
    result: list[list[str]] = []
    size = 0
    with _opening():
        for row in rows():
            cells = ["" if value is None else _text(value) for value in row]
            size += len(cells)
            if size > MAX_CELLS or len(result) >= MAX_ROWS:
                raise too_large(f"{MAX_ROWS:,} rows and {MAX_CELLS:,} cells")
            while cells and not cells[-1]:
                cells.pop()
            result.append(cells)
    while result and not result[-1]:
        result.pop()
    return result


def _text(value: object) -> str:
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        # A fourth decimal tells a stored 1.234 from typed text, where the point may group thousands.
        return text + "0" if text[-4:-3] == "." else text
    if isinstance(value, datetime.datetime):
        moment = (value + datetime.timedelta(milliseconds=500)).isoformat(" ", "seconds")
        return moment.removesuffix(" 00:00:00")
    text = str(value)
    return " ".join((text if text.isascii() else without_lookalikes(text)).split())
