"""Whether the sample is what frequency analysis assumes."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ...findings import Finding, Remedy, caution
from ...series import extreme_timing
from ...text import MONTHS

if TYPE_CHECKING:
    from ..results import Analysis


def screening(analysis: "Analysis") -> Iterator[Finding]:
    yield from analysis.screening.findings


def year_boundary(analysis: "Analysis") -> Iterator[Finding]:
    sample = analysis.sample
    if sample.dates is None or sample.year_start is None or analysis.settings.season:
        return
    timing = analysis.remember("timing", ("record", "sample"), lambda: extreme_timing(sample))
    if start := timing.better_start:
        remedy = Remedy(f"Start the year in {MONTHS[start - 1]}", {"year_start": start})
        yield caution("year_boundary", timing.hint, remedy)
