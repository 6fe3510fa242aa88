"""`hs.analyze`, and the result that it returns."""

from typing import Any

from ..analysis import Study
from ..analysis.checks import findings_of, gather
from ..analysis.saved import document
from ..findings import Finding, texts


class Analysis(Study):
    """What the dashboard shows, a report prints and a saved file holds. `hs.analyze` returns one."""

    remember, knows = Study.cached, Study.is_cached  # their released names

    def __repr__(self) -> str:
        return f"<Analysis of {self.record.name or 'a sample'}>"

    def _repr_html_(self) -> str:
        from ..report.wording import result_card

        return result_card(self)

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Everything to be said of the design value, the gravest first. Each remedy is known to work."""
        return findings_of(self)

    @property
    def cautions(self) -> tuple[str, ...]:
        """The texts of the findings."""
        return texts(gather(self))

    def save(self) -> bytes:
        return document(self, self.attempt(lambda study: (study.value, *study.limits)))


def analyze(
    data: Any, *, reader: dict[str, Any] | None = None, gauges: Any = None, **settings: Any
) -> Analysis:
    """The design value of a gauge file, a saved analysis, a Record, a Sample or a pandas table.

    By default it is the 7Q10 by Log-Pearson III, or the 100-year flood for a file of peaks. Any setting may
    be a keyword, and `reader` holds keywords of `read_station`. The result has `value`, `limits`, `sample`,
    `model` and `findings`, and `changed(**settings)` gives another. `gauges` are the index gauges that
    `extend="move1"` chooses among: a list of files, or records by name.
    """
    analysis = Analysis.open(data, gauges, reader=reader, **settings)
    _ = analysis.value  # so that whatever is wrong is raised by this call
    return analysis
