"""What a name says of the quantity under it."""

import re
from typing import Literal

from . import vocabulary as w
from .units import FLOW_UNITS, unit_in

# A word for flow outweighs all else in a name, even a second quantity, as in "discharge from stage".
FLOW, FLOW_AND_OTHER = 10, -4
# "Value", "mean" or "peak" beats a name that says nothing, unless it is of a level or of rain.
VALUE, OTHER_QUANTITY = 4, -8
# These only part names that are otherwise alike: measured before derived, and means before extremes.
FLOW_UNIT, MEAN, DERIVED, EXTREME = 1, 1, -3, -0.5
NAMES_FLOW = FLOW - 1  # the least score of a flow's name, such as "max flow"
# A column of working beside the flows: "(Q-Qm)^2", "Q/Qmean".
_FORMULA = re.compile(r"(?i)\)\^?[2-4²³]|\bq\w? ?[-/] ?q")


def meaning(text: str) -> float:
    """How much a name suggests mean discharge."""
    said, in_flow_units = w.words(text), unit_in(text) in FLOW_UNITS
    flow = bool(said & w.FLOW) or in_flow_units
    score: float = FLOW if flow else VALUE if said & (w.VALUE | w.MEAN | w.HIGH | w.LOW) else 0
    score += bool(w.bare_words(text) & w.OTHER_QUANTITY) * (FLOW_AND_OTHER if flow else OTHER_QUANTITY)
    score += (
        FLOW_UNIT * in_flow_units
        + MEAN * bool(said & w.MEAN)
        + DERIVED * bool(said & w.DERIVED or _FORMULA.search(text))
    )
    return score + EXTREME * bool(said & (w.HIGH | w.LOW) - w.PEAK)


def tail_of(text: str) -> Literal["low", "high"] | None:
    # "15 min" is a duration, and "q7min" a minimum.
    said = w.words(re.sub(r"(?i)(?<![a-z\d])\d+[ -]?min\b", " ", text))
    high, low = bool(said & w.HIGH), bool(said & w.LOW)
    return None if high == low else "high" if high else "low"
