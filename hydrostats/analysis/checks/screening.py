"""The failed checks of the sample, each weighed and given its remedy."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...findings import Finding, Remedy, remark
from ...floods import METHOD as BULLETIN
from ...series.screening import LEVEL
from ...series.selection import FEWEST_YEARS, years_of
from ...text import number
from ..study import Study
from .estimates import short_record
from .low_end import outlying_floods
from .remedies import fit_trend, leave_out, weighed

_STRONG = 0.01  # below this a change is shown even if persistence can explain it, as it can a real dam's step
_RECENT = 30  # years: the length of a climate normal


def failed_checks(study: Study) -> Iterator[Finding]:
    for finding in study.screening.findings:
        yield from _weighed(study, finding)


def verdicts(study: Study) -> dict[str, str]:
    """What the study makes of each failed check, by the check's own text."""
    said = {}
    for check in study.screening.findings:
        if (finding := next(_weighed(study, check), None)) is not None:
            said[check.text] = finding.text
        elif check.kind in ("trend", "step"):
            evidence = check.text.partition("). ")[0]
            said[check.text] = f"{evidence}). The model has a trend, whose own test is among the findings."
        elif check.kind == "outlier" and study.method == BULLETIN:
            said[check.text] = f"{check.text} Bulletin 17C censors low outliers, and keeps high ones."
    return said


def _weighed(study: Study, finding: Finding) -> Iterator[Finding]:
    if finding.kind in ("trend", "step"):
        yield from _change(study, finding)
    elif finding.kind == "short_record":
        yield from short_record(study, finding)
    elif finding.kind == "persistence":
        yield _persistence(study, finding)
    elif finding.kind == "outlier":
        places = np.array(study.screening.outliers, int)
        if study.method != BULLETIN and len(np.setdiff1d(places, outlying_floods(study))):
            yield weighed(study, replace(finding, remedies=leave_out(study, places)))
    else:
        yield finding


def _change(study: Study, finding: Finding) -> Iterator[Finding]:
    if study.settings.trend:  # the model's own test speaks for it
        return
    screening, years = study.screening, years_of(study.sample)
    last = int(years[-1])
    first = int(years[screening.step]) if finding.kind == "step" else last - _RECENT + 1
    s = study.settings
    later = first, (s.extend_years or s.years or (None, None))[1]
    period = {"years": later} | ({"extend_years": later} if s.extend != "none" or s.extend_years else {})
    remedies = [Remedy(f"Use {first} to {last} only", period)] if first > years[0] else []
    if finding.kind == "trend" or (years >= first).sum() < FEWEST_YEARS:
        remedies.insert(0, fit_trend(study))
    finding = replace(finding, remedies=tuple(remedies))
    p = screening.table.p_persistent["Trend" if finding.kind == "trend" else "Change point"]
    if p >= LEVEL:
        doubt = f"Runs of wet and dry years could explain it: allowing for them, p = {number(p, 2)}."
        finding = replace(finding, text=f"{finding.text} {doubt}")
    plain = screening.table.p_value[["Trend", "Change point"]]
    allowed_for = p >= LEVEL and plain.min() >= _STRONG and study.answer.attrs["interval"] == "persistent"
    # A change fails both checks as a rule, and the one with the better evidence speaks for it.
    if allowed_for or plain.idxmin() != ("Trend" if finding.kind == "trend" else "Change point"):
        finding = replace(finding, weight="for_information")
    yield weighed(study, finding)


def _persistence(study: Study, finding: Finding) -> Finding:
    r = study.screening.table.statistic["Serial dependence"]
    if r < 0:
        return replace(finding, weight="for_information")
    if study.answer.attrs["interval"] == "persistent":
        text = f"Each value resembles the one before (lag-1 rank correlation {number(r, 2)})."
        return remark("persistence", f"{text} The limits allow for that.")
    if study.interval == "persistent":  # asked for, but this model has none
        remedy = Remedy(
            "Use Log-Pearson III, whose limits allow for it", {"family": "logpearson3", "method": "mom"}
        )
    else:
        remedy = Remedy("Allow for it in the limits", {"interval": "persistent"})
    return replace(finding, remedies=(remedy,))
