"""The pairs on an isoline, and one off it, that a designer may choose."""

import numpy as np
import pandas as pd
from scipy import special as sc

from ..copulas.levels import chance
from ..distributions.special import quiet
from ..findings import caution, remark
from .isolines import POINTS, Tracer
from .wording import as_attrs

_EXTREME = {"high": "Largest", "low": "Smallest"}


@quiet
def events(tracer: Tracer, line: str, kind: str, p: float, period: float) -> pd.DataFrame:
    """The table of `JointModel.design_events`, for a tracer of the one line called `line`."""
    rays = tracer.rays(POINTS)
    densest, ends = tracer.densest(rays), rays[:, [0, -1]]
    labels = {"most_likely": "Most likely"}
    findings = []
    if np.isclose(densest, ends, rtol=0, atol=1e-3).any():
        text = f"The density is highest at an end of the {line}, so the most likely event lies there."
        findings.append(remark("event_at_end", text))
    # The other kinds of line have no ends: they run on to ever more severe values.
    if kind == "and":
        for name, side in zip("xy", tracer.sides, strict=True):
            labels[f"severe_{name}"] = f"{_EXTREME[side.margin.tail]} {side.label}"
    a, b = (
        np.append(odds, -sc.logit(p))[None]
        for odds in tracer.odds(np.hstack([densest, ends])[:, : len(labels)])
    )
    labels["both_margins"] = f"Both {period:,.6g}-year values"

    table = pd.DataFrame({"label": labels.values()}, index=pd.Index(list(labels), name="event"))
    for name, side, (values,) in zip("xy", tracer.sides, tracer.values((a, b)), strict=True):
        if side.floored and values.min() < 0:
            text = f"The model gives a negative {side.label} for a design event. It is reported as 0."
            findings.append(caution("negative_value", text))
        table[name] = np.maximum(values, 0) if side.floored else values
    # Where a T-year value is a zero, its probability is that of all the zeros and not p.
    u, v = (
        side.margin.milder(table[name].to_numpy()[-1:]) for name, side in zip("xy", tracer.sides, strict=True)
    )
    rarer = np.append(
        np.ones(len(table) - 1), p / chance(tracer.lines.rotated, kind, u, v, tracer.lines.theta)
    )
    table["return_period"], table["rarer"] = period * rarer, rarer
    table.attrs = as_attrs(findings)
    return table
