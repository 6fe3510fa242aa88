"""Any table: its delimiter, rows, header, panels and stacked stations."""

from dataclasses import replace

from ...text import count
from ..document import Document
from ..options import Log
from .grid import from_lines, from_rows, upright
from .panels import rejoined, unfolded
from .stacked_series import pick_table
from .table import Table, find_tables


def find_table(document: Document, log: Log) -> Table:
    grid = from_lines(document.lines, log) if document.rows is None else from_rows(document.rows)
    grid = replace(upright(grid, log), format=document.format)
    table = pick_table(find_tables(grid, log), log)
    _note_skipped(table, log)
    return unfolded(rejoined(table, log), log)


def _note_skipped(table: Table, log: Log) -> None:
    lines, skipped = table.columns[0].lines, table.skipped
    inside = skipped[(skipped >= lines[0]) & (skipped < lines[-1])].tolist()
    if inside:
        first = table.grid.text(inside[0]).strip()[:60]
        log.note(
            f"Skipped {count(len(inside), 'line')} inside the table, such as line {inside[0] + 1}: {first!r}."
        )
    if len(below := skipped[skipped >= lines[-1]]):
        first = table.grid.text(below[0]).strip()[:60]
        log.note(f"Skipped {count(len(below), 'line')} below the table, starting with {first!r}.")
