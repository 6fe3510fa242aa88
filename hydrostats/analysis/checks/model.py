"""What the model and its limits have to say."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ...findings import Finding

if TYPE_CHECKING:
    from ..results import Analysis


def fit_and_limits(analysis: "Analysis") -> Iterator[Finding]:
    yield from analysis.model.findings
    yield from analysis.model.findings_at(analysis.period)
    yield from analysis.design.limit_findings
