"""Writing cells so that text stays text, and only our own formulas are formulas."""

import math
from typing import Any

import pandas as pd
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, Cell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

_WIDEST = 100


class Formula(str):
    """Text that is meant to be calculated."""


def put(sheet: Worksheet, place: str, value: Any, bold: bool = False) -> Cell:
    cell = sheet[place]
    if isinstance(value, float) and not math.isfinite(value):
        value = None if math.isnan(value) else str(value)
    if isinstance(value, str) and not isinstance(value, Formula):
        cell.value = ILLEGAL_CHARACTERS_RE.sub("", value)
        cell.data_type = "s"
        cell.quotePrefix = value.startswith(("=", "+", "-", "@"))
    else:
        cell.value = str(value) if isinstance(value, Formula) else value
    if bold:
        cell.font = Font(bold=True)
    return cell


def put_table(sheet: Worksheet, table: pd.DataFrame) -> None:
    for column, name in enumerate(table.columns, 1):
        letter, values = get_column_letter(column), table[name].tolist()
        put(sheet, f"{letter}1", name, bold=True)
        for row, value in enumerate(values, 2):
            put(sheet, f"{letter}{row}", value).alignment = Alignment(wrap_text=True, vertical="top")
        longest = max(len(text) for text in [name, *values] if isinstance(text, str))
        sheet.column_dimensions[letter].width = min(max(longest + 2, 14), _WIDEST)
    sheet.freeze_panes = "A2"
