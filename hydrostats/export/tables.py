"""Tables as CSV, and a class's exercises as one archive."""

import io
import zipfile
from typing import Any

import pandas as pd

from ..analysis.exercises import exercises
from ..fitting.comparison import Progress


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
