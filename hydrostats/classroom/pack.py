"""A class's exercises as one archive."""

import io
import zipfile

import pandas as pd

from ..fitting.bootstrap import Progress
from ..report.files import csv_bytes
from .exercises import exercises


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
