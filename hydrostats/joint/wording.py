"""What joint events mean, in plain words."""

from collections.abc import Sequence

from ..copulas.levels import ISOLINE_KINDS
from ..errors import check_choice
from ..findings import Finding, texts
from ..series import Tail
from .pairs import check_tails, two

_MORE_SEVERE = {"high": "higher", "low": "lower"}
_EVENTS = {
    "x": "{x} is {x_more}",
    "y": "{y} is {y_more}",
    "or": "{x} is {x_more} or {y} is {y_more}, or both",
    "kendall": "the pair lies anywhere beyond the Kendall line through this one",
    "and": "{x} is {x_more} and {y} is {y_more}",
    "y_given_x": "{y} is {y_more}, counting only cases in which {x} is {x_more}",
    "x_given_y": "{x} is {x_more}, counting only cases in which {y} is {y_more}",
}
_SENTENCES = {
    "and": "Take any point on the T-year AND line: once in T years, on average, {x} is {x_more} and "
    "{y} is also {y_more} than at that point.",
    "or": "Take any point on the T-year OR line: once in T years, on average, {x} is {x_more} or "
    "{y} is {y_more} than at that point, or both are.",
    "kendall": "Once in T years, on average, a pair falls anywhere beyond the T-year Kendall line, on the "
    "side of {x_more} {x} and {y_more} {y}.",
}


def _fill(text: str, labels: tuple[str, str], tails: tuple[Tail, Tail]) -> str:
    return text.format(x=labels[0], y=labels[1], x_more=_MORE_SEVERE[tails[0]], y_more=_MORE_SEVERE[tails[1]])


def isoline_meaning(
    kind: str, labels: tuple[str, str] = ("x", "y"), tails: tuple[Tail, Tail] = ("high", "high")
) -> str:
    """One sentence that says what an isoline of this kind means."""
    check_choice("kind of isoline", kind, ISOLINE_KINDS)
    return _fill(_SENTENCES[kind], two("labels", labels, '("peak", "volume")'), check_tails(tails))


def event_meanings(labels: tuple[str, str], tails: tuple[Tail, Tail]) -> dict[str, str]:
    return {name: _fill(text, labels, tails) for name, text in _EVENTS.items()}


def as_attrs(findings: Sequence[Finding]) -> dict[str, tuple]:
    return {"findings": tuple(findings), "warnings": texts(findings)}
