"""Base flow, and its share of the whole flow."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..errors import HydrostatsError
from ..series.bridging import bridge, bridge_note
from ..series.daily import as_daily
from ..stations.record import Record
from ..text import count

_BLOCK = 5
_TURNING_FACTOR = 0.9


@dataclass(frozen=True, eq=False)
class BaseFlow:
    """Daily base flow, NaN where it cannot be drawn, and the base-flow index of the other days."""

    values: pd.Series
    bfi: float
    unit: str
    notes: tuple[str, ...]


def base_flow(record: Record | pd.Series) -> BaseFlow:
    """Base flow by the smoothed minima of the Institute of Hydrology.

    The minimum of a 5-day block is a turning point if 0.9 times it does not exceed either neighbour.
    Base flow runs straight between turning points, capped at the day's flow. Short gaps are bridged, and it
    is not drawn across a longer one. The index is that of the observed days.
    """
    daily, bridged = bridge(as_daily(record, "Base flow needs"))
    flow = daily.flow
    if (flow < 0).any():
        raise HydrostatsError("Base flow is not defined for negative flows. Set them to 0 or to missing.")
    blocks = flow[: flow.size // _BLOCK * _BLOCK].reshape(-1, _BLOCK)
    # A block with a gap has a NaN minimum, so neither it nor its neighbours can be turning points.
    minima = blocks.min(axis=1)
    turns = 1 + np.flatnonzero(_TURNING_FACTOR * minima[1:-1] <= np.minimum(minima[:-2], minima[2:]))
    points = turns * _BLOCK + blocks[turns].argmin(axis=1)
    joined = daily.observed(points[:-1], points[1:]) == np.diff(points)
    if not joined.any():
        raise HydrostatsError(
            "Base flow needs two turning points with no long gap between them, and the record has none. "
            "Load a record with some months of unbroken daily flow."
        )
    days = np.arange(flow.size)
    drawn = np.zeros(flow.size, bool)
    drawn[points[0] : points[-1]] = np.repeat(joined, np.diff(points))
    drawn[points[1:][joined]] = True
    base = np.where(drawn, np.minimum(np.interp(days, points, flow[points]), flow), np.nan)
    used = drawn & ~bridged
    total = flow[used].sum()
    if total == 0:
        raise HydrostatsError("The river is dry throughout, so it has no base-flow index. Check the column.")
    notes = [*daily.notes, bridge_note(daily, bridged)] if bridged.any() else [*daily.notes]
    notes.append(
        f"The index uses {used.sum():,} of {count(int(np.sum(~np.isnan(flow) & ~bridged)), 'observed day')}: "
        "base flow is not drawn across long gaps, or outside the first and last turning points."
    )
    values = pd.Series(base, index=daily.dates(days), name="base flow")
    return BaseFlow(values, float(base[used].sum() / total), daily.unit, tuple(notes))
