"""Shorthand for the reader's tests."""

import io

import pandas as pd

from hydrostats.stations import read_station
from tests.shared import ROOT

FIXTURES = ROOT / "tests" / "fixtures" / "stations"


def read(text, **options):
    return read_station(text.encode(), **options)


def known(record):
    """The values that are not missing, by ISO date, year or position."""
    values = record.values.dropna()
    dated = isinstance(values.index, pd.DatetimeIndex)
    return dict(zip(values.index.strftime("%Y-%m-%d") if dated else values.index, values, strict=True))


def noted(record, text):
    return any(text in note for note in record.notes)


def xlsx(**sheets):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
