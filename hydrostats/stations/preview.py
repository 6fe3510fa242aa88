"""A file's table as it stands, for a user who must point at its columns."""

from typing import Any

import pandas as pd

from ..errors import HydrostatsError
from .decode.archive import is_archive, members
from .decode.files import unzipped
from .decode.text import text_lines
from .decode.workbook import Workbook, is_workbook
from .document import Document
from .formats import interpret
from .layout import find_table
from .options import Log, Options

_ROWS, _COLUMNS = 4, 200
_OF_THE_LAYOUT = ("encoding", "delimiter", "header", "decimal", "lines")


def first_rows(file: bytes, options: dict[str, Any]) -> pd.DataFrame | None:
    """The first cells under their names, in the member and sheet named, else the first. None if no table."""
    try:
        log = Log(Options(**{name: options.get(name) for name in _OF_THE_LAYOUT}))
        if is_archive(file) and (found := members(file)):
            file = found.get(options.get("member", ""), next(iter(found.values())))()
        content = unzipped(file)
        if isinstance(content, bytes) and is_workbook(content):
            book = Workbook(content)
            sheet = options["sheet"] if options.get("sheet") in book.hidden else next(iter(book.hidden))
            document = book.sheet(sheet)
        else:
            document = Document(text_lines(content, log))
        table = find_table(interpret(document, log), log)
    except HydrostatsError:
        return None
    columns = zip(table.names, table.columns[:_COLUMNS], strict=False)
    return pd.DataFrame({name: column.take(slice(_ROWS)).cells() for name, column in columns})
