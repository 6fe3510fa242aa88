"""A trend or a step in the sample: how much it matters, and which ways of following it are safe."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ...findings import Finding, Remedy, caution
from ...fitting.limits.dependence import PERSISTENT
from ...series.screening import LEVEL
from ...series.selection import FEWEST_YEARS, years_of
from ...text import number, quantity
from ..changes import derived
from ..study import Study
from .remedies import MATTERS, fit_trend, weighed

_STRONG = 0.01  # a p-value
_RECENT = 30  # years: the length of a climate normal
_CHECKS = {"trend": "Trend", "step": "Change point"}


def _is_milder(study: Study, value: float, than: float, by: float = 0.0) -> bool:
    """Whether a design value is the less safe one: a higher low flow, or a lower flood."""
    return (value - than) * (1 if study.sample.tail == "low" else -1) > by * abs(than)


def _ways_to_follow(study: Study, kind: str) -> list[Remedy]:
    s, years = study.settings, years_of(study.sample)
    first = int(years[study.screening.step]) if kind == "step" else int(years[-1]) - _RECENT + 1
    later = first, (s.extend_years or s.years or (None, None))[1]
    period = {"years": later} | ({"extend_years": later} if s.extend != "none" or s.extend_years else {})
    ways = [Remedy(f"Use {first} to {years[-1]} only", period)] if first > years[0] else []
    return [fit_trend(study), *ways] if kind == "trend" or (years >= first).sum() < FEWEST_YEARS else ways


def change(study: Study, finding: Finding) -> Iterator[Finding]:
    """A failed check for a trend or a step. No remedy is offered that would make the design less safe."""
    if study.settings.trend:  # the model's own test speaks for it
        return
    table, values, text = study.screening.table, study.sample.values, finding.text
    p, plain = table.p_persistent[_CHECKS[finding.kind]], table.p_value[list(_CHECKS.values())]
    if p >= LEVEL:
        text += f" Runs of wet and dry years could explain it: allowing for them, p = {number(p, 2)}."
    middle = study.screening.step if finding.kind == "step" else len(values) // 2
    easing = _is_milder(study, values.iloc[middle:].mean(), values.iloc[:middle].mean())
    if easing:
        text += " The whole record gives the safer design. Follow the change only if you know its cause."
    tried = ((way, study.remedied(way)) for way in ([] if easing else _ways_to_follow(study, finding.kind)))
    remedies = tuple(way for way, other in tried if other and not _is_milder(study, other.value, study.value))
    # A change for the worse is shown on weaker evidence than one that leaves the design on the safe side.
    weak = p >= _STRONG if easing else p >= LEVEL and plain.min() >= _STRONG
    allowed_for = weak and study.answer.attrs["interval"] in PERSISTENT
    # A change fails both checks as a rule, and the one with the better evidence speaks for it.
    is_note = allowed_for or plain.idxmin() != _CHECKS[finding.kind]
    weight = "for_information" if is_note else finding.weight
    yield weighed(study, replace(finding, text=text, weight=weight, remedies=remedies))


def followed_change(study: Study) -> Iterator[Finding]:
    """A trend, or the later years of a changing record, that the user chose and that eases the design."""
    s = study.settings
    undo: dict[str, Any] = {"trend": None, "design_year": None} if s.trend else {}
    if s.years and s.years[0]:
        undo |= {"years": (None, s.years[1]), "extend_years": s.extend_years and (None, s.extend_years[1])}
    whole = derived(study, **undo) if undo else None
    if whole is None or (value := whole.attempt(lambda _: whole.value)) is None:
        return
    changing = s.trend or any(finding.kind in _CHECKS for finding in whole.screening.findings)
    if changing and _is_milder(study, study.value, value, MATTERS):
        safer = quantity(value, study.sample.unit)
        text = (
            f"Following the change makes the design less safe than the whole record's {safer}. On US rivers "
            "whose low flows had risen, later years fell below such a 7Q10 twice as often as they should. "
            "Keep it only if you know the cause, such as a dam, and that it will last."
        )
        named = {name: value for name, value in undo.items() if getattr(s, name)}
        yield caution("less_safe", text, Remedy("Use the whole record, with no trend", named))
