"""Sections as plain text, for a terminal."""

import textwrap
from collections.abc import Callable

import pandas as pd

from ..findings import Remedy
from .contents import ANSWER
from .section import HEADINGS, Section
from .tables import as_text, notes_apart

_WIDTH = 110


def section_text(title: str, section: Section, how: Callable[[Remedy], str]) -> str:
    """`how` says what to type for a remedy."""
    lines = [] if title == ANSWER else [title, "-" * len(title)]
    lines += map(_wrapped, section.headline.sentences if section.headline else ())
    for finding in section.findings:
        lines.append(_wrapped(f"{HEADINGS[finding.weight]}: {finding.text}"))
        for remedy in finding.remedies:
            gives = section.outcome(remedy)
            lines.append(f"  {remedy.label}{gives and f' ({gives})'}: {how(remedy)}")
    for table in (table for table in section.tables.values() if table.form == "printed"):
        lines += _table(table.make(), table.digits)
    return "\n".join([*lines, *map(_wrapped, section.paragraphs), ""])


def _wrapped(text: str) -> str:
    return textwrap.fill(text, _WIDTH, subsequent_indent="  ")


def _table(table: pd.DataFrame, digits: int) -> list[str]:
    """A table of two columns of text reads better as a list."""
    table, notes = notes_apart(table)
    if len(table.columns) == 2 and table.dtypes.iloc[1].kind not in "fiu":
        return [_wrapped(f"{name}: {value}") for name, value in table.itertuples(index=False)]
    return [pd.DataFrame(as_text(table, digits)).to_string(index=False), *map(_wrapped, notes)]
