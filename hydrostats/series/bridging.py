"""Short gaps, filled so that they do not cut an event or the line of base flow."""

from dataclasses import replace

import numpy as np

from ..text import count
from .daily import Daily, runs

# Days. Droughts closer than this are pooled, and base flow is read from blocks of this length.
LONGEST_BRIDGE = 5


def bridge(daily: Daily) -> tuple[Daily, np.ndarray]:
    """The record with a straight line across each short gap, and which days those are.

    A line makes no new peak or trough, and on average it keeps the volume that was lost.
    """
    missing = np.isnan(daily.flow)
    starts, stops = runs(missing)
    bridged = missing.copy()
    bridged[missing] = np.repeat(stops - starts <= LONGEST_BRIDGE, stops - starts)
    if not bridged.any():
        return daily, bridged
    flow, known = daily.flow.copy(), np.flatnonzero(~missing)
    flow[bridged] = np.interp(np.flatnonzero(bridged), known, flow[known])
    return replace(daily, flow=flow), bridged


def bridge_note(daily: Daily, bridged: np.ndarray) -> str:
    days = np.flatnonzero(bridged)
    first = daily.dates(days[:1])[0]
    which = f"{'on' if len(days) == 1 else 'the first on'} {first.day} {first.month_name()} {first.year}"
    return (
        f"{count(len(days), 'missing day')} bridged, {which}: a gap of up to {LONGEST_BRIDGE} days is filled "
        "with a straight line."
    )


def event_bridge_notes(
    daily: Daily, bridged: np.ndarray, kind: str, starts: np.ndarray, stops: np.ndarray
) -> list[str]:
    """What was bridged, and how many of the events that run from `starts` up to `stops` it touches."""
    if not bridged.any():
        return []
    days = np.flatnonzero(bridged)
    touched = int(np.count_nonzero(np.searchsorted(days, stops) > np.searchsorted(days, starts)))
    return [f"{bridge_note(daily, bridged)} Bridged days lie in {count(touched, kind)}."]
