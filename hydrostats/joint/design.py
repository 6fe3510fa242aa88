"""The pairs on an isoline, and one off it, that a designer may choose. None is physically impossible.

A point is held as its ray and its two log-odds.
"""

import numpy as np
import pandas as pd
from scipy import special as sc

from ..copulas.levels import chance
from ..distributions.special import Array, quiet
from ..errors import HydrostatsError
from ..findings import Finding, caution, remark
from ..text import number
from .isolines import Tracer
from .likeliest import LIKELY, Profile, as_mild, likeliest, profile
from .wording import as_attrs

_EXTREME = {"high": "Largest", "low": "Smallest"}


def _likely_ends(tracer: Tracer, densest: Array) -> Array:
    """The first and the last traced point that is possible and likely, or else `densest`, as columns."""
    rays, odds = tracer.traced
    allowed = tracer.possible(odds)
    for side, values in zip(tracer.sides, tracer.values(odds), strict=True):
        if side.floored and not side.margin.p0.any():  # no zero has been seen
            allowed &= values > 0
    # The rays fall from the most severe x to the most severe y.
    points = np.array([rays, *odds])
    first, last = (np.c_[points[:, allowed & (share >= LIKELY)], densest] for share in as_mild(tracer, odds))
    return np.c_[first[:, first[0].argmax()], last[:, last[0].argmin()]]


def _cannot_happen(tracer: Tracer, x: float, y: float) -> str:
    reasons = (limit.reason for limit in tracer.limits if limit.excludes(np.asarray(x), np.asarray(y)))
    reason = next(reasons, "shorter than a day")
    return f"{number(x)} with {number(y)}, cannot happen: it is {reason}"


def _ends(tracer: Tracer, line: str, densest: Array, likely: bool) -> tuple[Array, list[Finding]]:
    rays, odds = tracer.traced
    ends, inner = np.array([rays, *odds])[:, 0, [0, -1]], _likely_ends(tracer, densest)
    if likely:
        return inner, []
    x, y = (values[0, [0, -1]] for values in tracer.reported(odds))
    allowed = tracer.possible(odds)[0, [0, -1]]
    moved = [
        f"An end of the {line}, {_cannot_happen(tracer, *end)}. The last likely pair stands in for it."
        for end in zip(x[~allowed], y[~allowed], strict=True)
    ]
    return np.where(allowed, ends, inner), [remark("impossible_end", text) for text in moved]


def _about_peak(line: str, found: Profile) -> list[Finding]:
    if found.in_scores:
        text = (
            f"The density has no peak on the likely stretch of the {line}, so no pair is the most likely. "
            "The typical event stands in: the likeliest pair when each value is measured by its rarity "
            "(its normal score), which makes the two about equally rare."
        )
        return [remark("no_peak", text)]
    if found.passed_over:
        text = (
            f"The density also climbs towards an end of the {line}, where a margin crowds against its bound. "
            "Hardly any probability lies there, so the most likely event is the peak away from that end."
        )
        return [remark("density_spike", text)]
    if found.top in (0, len(found.likelihood) - 1):
        text = f"The density is highest at an end of the {line}, so the most likely event lies there."
        return [remark("event_at_end", text)]
    return []


@quiet
def events(tracer: Tracer, line: str, kind: str, p: float, period: float, likely: bool) -> pd.DataFrame:
    """The table of `JointModel.design_events`, for a tracer of the one line called `line`."""
    odds = tracer.traced[1]
    if not tracer.possible(odds).any():
        raise HydrostatsError(
            f"No pair on the {line} can happen, because the two margins contradict each other this far out. "
            "Choose a shorter return period, or other margins."
        )
    found = profile(tracer, odds)
    chosen, findings = likeliest(tracer, found), _about_peak(line, found)
    labels = {"most_likely": "Typical" if found.in_scores else "Most likely"}
    # The other kinds of line have no ends: they run on to ever more severe values.
    if kind == "and":
        ends, moved = _ends(tracer, line, chosen, likely)
        chosen, findings = np.c_[chosen, ends], findings + moved
        for name, side in zip("xy", tracer.sides, strict=True):
            labels[f"severe_{name}"] = f"{_EXTREME[side.margin.tail]} {side.label}"
    a, b = (np.append(on_line, -sc.logit(p)) for on_line in chosen[1:])
    labels["both_margins"] = f"Both {period:,.6g}-year values"

    for side, values in zip(tracer.sides, tracer.values((a, b)), strict=True):
        if side.floored and values.min() < 0:
            text = f"The model gives a negative {side.label} for a design event. It is reported as 0."
            findings.append(caution("negative_value", text))
    x, y = tracer.reported((a, b))
    if not tracer.possible((a, b))[-1]:
        text = f"The pair of both {period:,.6g}-year values, {_cannot_happen(tracer, x[-1], y[-1])}."
        findings.append(caution("impossible_margins", f"{text} It is left out; try other margins."))
        x[-1] = y[-1] = np.nan
    # Where a T-year value is a zero, its probability is that of all the zeros and not p.
    u, v = (margin.milder(values[-1:]) for margin, values in zip(tracer.margins, (x, y), strict=True))
    both = p / chance(tracer.lines.rotated, kind, u, v, tracer.lines.theta)
    rarer = np.append(np.ones(len(x) - 1), np.where(np.isnan(x[-1]), np.nan, both))
    columns = {
        "label": list(labels.values()),
        "x": x,
        "y": y,
        "return_period": period * rarer,
        "rarer": rarer,
    }
    table = pd.DataFrame(columns, index=pd.Index(list(labels), name="event"))
    table.attrs = as_attrs(findings)
    return table
