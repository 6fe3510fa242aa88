"""What the model and its limits have to say of the value asked for."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...distributions import get_family
from ...findings import Finding, Remedy
from ...fitting.cautions import about_limits
from ...fitting.comparison import SHORT_LISTS
from ..design import limit_findings
from ..study import Study
from .remedies import dry_spells, leave_out, weighed

_OTHER_PERIODS = ("heavy_tail", "negative_tail")  # `findings_at` says the same of the period that matters
_BAD_FAMILY = ("poor_fit", "on_bound", "heavy_tail", "support", "negative_value", "not_converged", "ties")
_TWO_PARAMETERS = {"low": ("weibull", "lognormal", "gamma"), "high": ("gumbel", "lognormal")}


def _about_value(analysis: Study) -> list[Finding]:
    model = analysis.model
    return [*(f for f in model.findings if f.kind not in _OTHER_PERIODS), *model.findings_at(analysis.period)]


def _other_family(analysis: Study, names: tuple[str, ...]) -> tuple[Remedy, ...]:
    """The one of these that lies closest to the data, among those whose own fit raises no such caution."""
    method = "mle" if analysis.method == "mle" else "lmom"
    sound: list[tuple[float, int, Remedy]] = []
    for name in (name for name in names if name != analysis.family):
        remedy = Remedy(f"Use {get_family(name).label}", {"family": name, "method": method})
        other = analysis.remedied(remedy)
        if other and other.model.distribution and not any(f.kind in _BAD_FAMILY for f in _about_value(other)):
            sound.append((other.model.goodness().cvm, len(sound), remedy))
    return (min(sound)[2],) if sound else ()


def fit_and_limits(analysis: Study) -> Iterator[Finding]:
    model, sample = analysis.model, analysis.sample
    findings = [*_about_value(analysis), *limit_findings(model, analysis.answer)]
    for finding in (*findings, *about_limits(model.fitted, *np.array([analysis.value, *analysis.limits]))):
        more: tuple[Remedy, ...] = ()
        if finding.kind in _BAD_FAMILY:
            more = _other_family(analysis, SHORT_LISTS[sample.tail])
        elif finding.kind == "few_values" and model.definition.k > 2:
            more = _other_family(analysis, _TWO_PARAMETERS[sample.tail])
            if any(other.kind == "short_record" for other in analysis.screening.findings):  # it says enough
                finding = replace(finding, weight="for_information")
        elif finding.kind == "negative_values":
            more = leave_out(analysis, np.flatnonzero(sample.values < 0))
        elif finding.kind in ("zeros", "mostly_dry") and analysis.value == 0:
            finding, more = replace(finding, weight="changes_answer"), dry_spells(analysis)
        # The limits of a fit by spacings take seconds, so another family is the better way out.
        own = () if more and finding.kind == "support" else finding.remedies
        finding = replace(finding, remedies=own + more)
        yield weighed(analysis, finding) if finding.kind == "support" else finding
