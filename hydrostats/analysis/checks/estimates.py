"""Values that were borrowed from another gauge, and the offer to borrow some."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from ...findings import Finding, Remedy
from ...floods import METHOD as BULLETIN
from ..bulletin17c import WEIGHT_SKEW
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


def weighted_skew(study: Study) -> tuple[Remedy, ...]:
    """The remedy for a flood's skew that few values fix, or that is far from the usual."""
    own_skew = study.family == "logpearson3" and study.settings.regional_skew is None
    if not (own_skew and study.suits_bulletin):
        return ()
    settings = WEIGHT_SKEW.settings
    if study.method == BULLETIN:  # its test for low outliers stays
        settings = {name: settings[name] for name in ("regional_skew", "regional_skew_mse")}
    return (Remedy(WEIGHT_SKEW.label, settings),)


def short_record(study: Study, finding: Finding) -> Iterator[Finding]:
    """With extension as its remedy. Once that is asked for, its own findings give the record's worth."""
    sample = study.sample
    if study.settings.extend == "none" and not sample.estimated:
        by_year = sample.dated and not isinstance(sample.values.index, pd.DatetimeIndex)
        yield replace(finding, remedies=(EXTEND,) * by_year + weighted_skew(study))
    elif sample.estimated:
        yield replace(finding, weight="for_information")
