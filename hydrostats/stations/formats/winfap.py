"""WINFAP's annual maxima (.am) and peaks over a threshold (.pt), from the National River Flow Archive."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...errors import HydrostatsError
from ...text import count
from ..document import Document, Format
from ..layout.table import Table
from ..options import Log
from ..time.dates import Stamps
from ..vocabulary import MONTHS


@dataclass(frozen=True)
class Winfap(Format):
    """`year_start` is None for peaks over a threshold. `rejected` are spans of years, or else of days.

    `days` is the period of record of peaks over a threshold, less its gaps and rejected days.
    """

    year_start: int | None = None
    rejected: tuple[tuple[int, int], ...] = ()
    days: int | None = None
    agency = "WINFAP"

    def recognises(self, document: Document) -> bool:
        return bool(re.search(r"(?m)^\[(?:am|pot) (?:details|values)\]", document.opening))

    def read(self, document: Document, log: Log) -> Document:
        sections: dict[str, list[list[str]]] = {}
        rows: list[list[str]] = []
        for line in document.lines:
            if line.startswith("["):
                rows = sections.setdefault(line.strip("[] ,").lower(), [])
            elif line.strip(" ,"):
                rows.append([cell.strip() for cell in line.split(",")])
        annual = "am values" in sections
        try:
            own = _annual_rules(sections) if annual else _threshold_rules(sections, log)
        except (ValueError, IndexError, KeyError) as error:
            raise HydrostatsError("The WINFAP file's details or rejected periods cannot be read.") from error
        heading = [[f"Station number: {row[0]}"] for row in sections.get("station number", [])[:1]]
        values = [
            _by_water_day(row, annual)[:3]
            for row in sections.get("am values" if annual else "pot values", [])
        ]
        return document.with_rows([*heading, ["Date", "Peak flow (m3/s)", "Level (m)"], *values], own)

    def peak_year_start(self, table: Table) -> int | None:
        return self.year_start

    def rejected_years(self) -> tuple[int, ...]:
        if not self.year_start:
            return ()
        ends = self.year_start > 1
        return tuple(
            sorted({year + ends for first, last in self.rejected for year in range(first, last + 1)})
        )

    def observed_days(self) -> int | None:
        return self.days

    def step(self, table: Table) -> str | None:
        return None if self.year_start else "undated"

    def preferred_rows(self, table: Table, stamps: Stamps, log: Log) -> np.ndarray | None:
        # WINFAP names a water year for its start.
        times = stamps.year - (stamps.month < self.year_start) if self.year_start else stamps.days
        keep = np.ones(len(table), bool)
        for first, last in self.rejected:
            keep &= (times < first) | (times > last)
        if not keep.any():
            raise HydrostatsError("The file marks every one of its peaks as rejected.")
        if not keep.all():
            log.note(f"Left out {count(int((~keep).sum()), 'peak')} that the file marks as rejected.")
        return np.flatnonzero(keep)


def _annual_rules(sections: dict[str, list[list[str]]]) -> Winfap:
    details = next((row for row in sections.get("am details", []) if row[0].lower() == "year type"), [])
    calendar = "calendar" in " ".join(details).lower()
    start = 1 if calendar else MONTHS[details[2].lower()] if len(details) > 2 else 10
    spans = []
    for row in sections.get("am rejected", []):
        if not (found := re.findall(r"\b(\d{4})\b(?:\s*[-,]\s*(\d{4})\b(?!\s*-))?", ",".join(row))):
            raise ValueError(row)
        spans += [(int(first), int(last or first)) for first, last in found]
    return Winfap(start, tuple(spans))


def _day_spans(rows: list[list[str]]) -> list[tuple[int, int]]:
    """Every pair of dates on each line, as days since 1970."""
    lines = ([pd.Timestamp(cell).value // (86400 * 10**9) for cell in row if cell] for row in rows)
    return [span for days in lines for span in zip(days[::2], days[1::2], strict=True)]


def _days(spans: list[tuple[int, int]]) -> set[int]:
    return {day for first, last in spans for day in range(first, last + 1)}


def _threshold_rules(sections: dict[str, list[list[str]]], log: Log) -> Winfap:
    rejected = _day_spans(sections.get("pot rejected", []))
    if lost := _days([*_day_spans(sections.get("pot gaps", [])), *rejected]):
        log.note(
            f"The file lists {count(len(lost), 'day')} of gaps or rejected data, in which peaks may be "
            "missing."
        )
    periods = [row[1:] for row in sections.get("pot details", []) if row[0].lower() == "record period"]
    return Winfap(None, tuple(rejected), len(_days(_day_spans(periods)) - lost) or None)


def _by_water_day(row: list[str], annual: bool) -> list[str]:
    """Newer files give the time, and a peak before 09:00 on 1 October belongs to the year that ends then."""
    early = annual and re.fullmatch(r"(\d{4})-10-01[ T]0[0-8]:.*", row[0])
    return [f"{early[1]}-09-30", *row[1:]] if early else row
