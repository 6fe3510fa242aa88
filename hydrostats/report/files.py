"""Tables as CSV and as HTML."""

import csv
import io
from collections.abc import Iterable
from html import escape
from typing import Any

import pandas as pd

from .tables import as_text


def _inert(value: Any) -> Any:
    """A spreadsheet runs text that starts like a formula; a leading apostrophe keeps it text."""
    if isinstance(value, str) and (
        value.lstrip().startswith(("=", "+", "-", "@")) or value.startswith(("\t", "\r"))
    ):
        return "'" + value
    return value


def csv_bytes(table: pd.DataFrame) -> bytes:
    """The columns at full precision, with the byte-order mark that Excel needs to see UTF-8."""
    safe = table.astype(object).map(_inert).rename(columns=_inert)
    return safe.to_csv(index=False, lineterminator="\r\n").encode("utf-8-sig")


def csv_line(cells: Iterable[Any]) -> bytes:
    """One more row for `csv_bytes`, without the cost of a table."""
    line = io.StringIO()
    csv.writer(line).writerow("" if pd.isna(cell) else _inert(cell) for cell in cells)
    return line.getvalue().encode(errors="backslashreplace")  # a file's name need not be valid Unicode


def html_table(table: pd.DataFrame, digits: int = 4) -> str:
    """The table as it is printed, with every cell escaped."""
    styles = [' class="number"' * (dtype.kind in "fiu") for dtype in table.dtypes]

    def row(cells: Iterable[str], tag: str) -> str:
        return (
            "<tr>"
            + "".join(f"<{tag}{s}>{escape(c)}</{tag}>" for s, c in zip(styles, cells, strict=True))
            + "</tr>"
        )

    body = "".join(row(cells, "td") for cells in zip(*as_text(table, digits).values(), strict=True))
    short = ' class="short"' * (len(table) <= 14)
    return f"<table{short}><thead>{row(table.columns, 'th')}</thead><tbody>{body}</tbody></table>"
