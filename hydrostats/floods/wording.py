"""Flows and flow intervals as they are written."""

import math

from ..text import unit_label


def flow(value: float, unit: str = "") -> str:
    """A flow as it was given, without the zeros that a fixed number of digits would add."""
    digits = f"{value:,.0f}" if value >= 1e3 else f"{value:.4g}"
    return f"{digits} {unit_label(unit)}".rstrip()


def flow_range(lower: float, upper: float) -> str:
    if lower == upper:
        return flow(lower)
    if upper == math.inf:
        return f"above {flow(lower)}"
    return f"{flow(lower)} to {flow(upper)}" if lower else f"below {flow(upper)}"
