"""Whether another column has as good a claim to be the record."""

import numpy as np

from .. import vocabulary as w
from ..cell_kinds import NUMBER
from ..layout.table import Table
from ..options import Log, listed
from ..quantities import NAMES_FLOW, VALUE, meaning, tail_of
from ..record import Step
from ..units import unit_in
from ..values import Measurements
from ..values.columns import POOLED, Candidate
from ..values.numerals import rough_numbers

# Scores nearer than this differ only by a unit, a word such as "mean", a place or a shorter record.
_CLOSE = 3
_MOST_COMPARED = 30
# A column of whole numbers with no more values than this is a code.
_FEW_CODES = 8


def doubt_column(measured: Measurements, step: Step, log: Log) -> None:
    table, chosen = measured.table, measured.chosen
    if (
        log.options.column is not None
        or chosen.label == POOLED
        or (table.format.agency and not table.header.rows)
    ):
        return
    others = [
        other for other in measured.candidates if other != chosen and other.likely and other.label != POOLED
    ]
    if chosen.spread:
        claim = meaning(chosen.spread.stem)
        rivals = [other for other in others if other.spread and meaning(other.spread.stem) > claim - _CLOSE]
        # Bare numbers from 1 to 24 may be stations as well as hours.
        if chosen.spread.part == "hour" and not chosen.spread.stem and ":" not in chosen.label:
            rivals.append(Candidate(table.names[chosen.columns[0]], chosen.columns[:1], 0))
    elif len(chosen.columns) > 1:
        return
    else:
        close = [other for other in others if _is_close(table, chosen, other, step)]
        close = close or _beside_code(table, chosen, others)
        rivals = [c for k, c in enumerate(close) if k >= _MOST_COMPARED or _differs(table, chosen, c)]
    if not rivals and meaning(table.format.spelled_out(chosen.label)) < 0:
        _doubt_empty_flow(table, chosen, log)
    if rivals:
        names = [rival.label for rival in rivals]
        text = f"The values were read from {chosen.label!r}, but could be in {listed(names, 3)}."
        log.doubt("column", [chosen.label, *names], f"{text} Which column is it?")


def _doubt_empty_flow(table: Table, chosen: Candidate, log: Log) -> None:
    for name, column in zip(table.names, table.columns, strict=True):
        flow = meaning(table.format.spelled_out(name)) >= NAMES_FLOW and not w.words(name) & w.FLAG
        if flow and not column.count(NUMBER):
            text = f"{name!r} holds no numbers, so {chosen.label!r} was read, which is no flow. Is it wanted?"
            log.doubt("column", [chosen.label], text)


def _is_close(table: Table, chosen: Candidate, other: Candidate, step: Step) -> bool:
    name, other_name = (table.format.spelled_out(candidate.label) for candidate in (chosen, other))
    if any(w.names_part(other_name, part) for part in ("year", "month", "day", "hour")):
        return False
    if tail_of(other_name) != tail_of(name):
        if step in ("annual", "undated"):
            # Each year's mean, peak and minimum are three records, whichever of them is called a flow.
            bare = w.bare_words(other_name)
            if (tail_of(other_name) or bare & w.MEAN) and meaning(other_name) > 0 and not bare & w.MAYBE_DATE:
                return True
        elif not tail_of(name) and chosen.score >= VALUE:
            return False
    # A level or a rainfall is no better than a column whose name is not understood.
    return other.score > chosen.score - _CLOSE or (chosen.score < VALUE and other.score >= -_CLOSE)


def _beside_code(table: Table, chosen: Candidate, others: list[Candidate]) -> list[Candidate]:
    """The columns that could be flows, if the chosen one is more like a code: "Q" may stand for quality."""
    possible = [other for other in others[:_MOST_COMPARED] if other.score >= -_CLOSE]
    ours = _glimpse(table, chosen) if possible else np.empty(0)
    return [other for other in possible if _is_code(ours, _glimpse(table, other))]


def _glimpse(table: Table, candidate: Candidate) -> np.ndarray:
    return rough_numbers(table.columns[candidate.columns[0]].thinned(400))


def _is_code(values: np.ndarray, beside: np.ndarray) -> bool:
    levels = np.unique(values[~np.isnan(values)])
    return len(levels) <= _FEW_CODES < len(np.unique(beside)) / 2 and not (levels % 1).any()


def _differs(table: Table, chosen: Candidate, other: Candidate) -> bool:
    """Whether a column is another series: not a code, nor the same flows again or in a stated other unit."""
    ours, theirs = _glimpse(table, chosen), _glimpse(table, other)
    if _is_code(theirs, ours):
        return False
    both = (ours > 0) & (theirs > 0)
    if both.sum() < max(0.8 * np.count_nonzero(theirs > 0), 2):
        return True
    low, middle, high = np.quantile(theirs[both] / ours[both], [0.1, 0.5, 0.9])
    converted = unit_in(chosen.label) != unit_in(other.label) and high < 1.05 * low
    return not (converted or low == middle == high == 1)
