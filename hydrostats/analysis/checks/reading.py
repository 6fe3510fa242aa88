"""Whether the file is being taken for what it is."""

from collections.abc import Iterator

from ...findings import Finding, Remedy, caution
from ..results import Analysis


def wrong_tail(analysis: Analysis) -> Iterator[Finding]:
    record, chosen = analysis.record, analysis.sample.tail
    if record.tail not in (None, chosen) and record.step in ("annual", "undated"):
        yield caution(
            "tail",
            f"The file seems to hold {record.tail} values, but the {chosen} tail is chosen.",
            Remedy(f"Analyse {'floods' if record.tail == 'high' else 'low flows'}", {"tail": record.tail}),
        )
