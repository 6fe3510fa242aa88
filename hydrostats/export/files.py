"""Tables as CSV and HTML, and a class's exercises as one archive."""

import csv
import io
import zipfile
from collections.abc import Iterable
from html import escape
from typing import Any

import pandas as pd

from ..analysis.classroom.exercises import exercises
from ..analysis.tables import as_text
from ..fitting.bootstrap import Progress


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


def exercise_pack(
    class_code: str,
    students: int,
    years: int = 40,
    gaps: bool = False,
    dry_spells: bool = False,
    progress: Progress | None = None,
) -> bytes:
    """A zip file with `students/` to hand out and `teacher/answer-key.csv` to keep."""
    buffer, answers = io.BytesIO(), []
    with zipfile.ZipFile(buffer, "w") as archive:

        def add(name: str, content: bytes) -> None:
            entry = zipfile.ZipInfo(name)  # with its fixed date, so that equal packs are equal bytes
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)

        for name, content, answer in exercises(class_code, students, years, gaps, dry_spells):
            add(f"students/{name}", content)
            answers.append(answer)
            if progress:
                progress(len(answers) / students)
        add("teacher/answer-key.csv", csv_bytes(pd.DataFrame(answers)))
    return buffer.getvalue()
