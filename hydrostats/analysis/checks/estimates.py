"""Values that were borrowed from another gauge, and the offer to borrow some."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from ...findings import Finding, Remedy
from ..extension import EXTEND, UNEXTENDED
from ..study import Study


def estimated_values(study: Study) -> Iterator[Finding]:
    s = study.settings
    for finding in study.sample.findings:
        doubts_extension = finding.weight == "changes_answer" and finding.kind != "area_ratio"
        if s.extend != "none" and doubts_extension:
            best = next(iter(study.index_ranking.index), None) if s.long_gauge else None
            better = [Remedy(f"Use {best}", {"long_gauge": best})] if best not in (None, s.long_gauge) else []
            finding = replace(finding, remedies=(*better, UNEXTENDED))
        yield finding


def short_record(study: Study, finding: Finding) -> Iterator[Finding]:
    """With extension as its remedy. Once that is asked for, its own findings give the record's worth."""
    sample = study.sample
    if study.settings.extend == "none" and not sample.estimated:
        by_year = sample.dated and not isinstance(sample.values.index, pd.DatetimeIndex)
        yield replace(finding, remedies=(EXTEND,) * by_year)
    elif sample.estimated:
        yield replace(finding, weight="for_information")
