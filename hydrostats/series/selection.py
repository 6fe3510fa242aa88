"""A period of record, and years left out by choice."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ..errors import HydrostatsError
from ..text import count, year_ranges
from .sample import Sample, subset

Period = tuple[int | None, int | None]  # the first and the last year, or None for an open end

FEWEST_YEARS = 10  # the least that Bulletin 17C accepts for a frequency analysis
OUTSIDE, CHOSEN = "outside the chosen period", "left out by choice"


def years_of(sample: Sample) -> np.ndarray:
    """The year of each value. An event belongs to the calendar year in which it starts."""
    if not sample.dated:
        raise HydrostatsError(
            "These values have no years, so none can be chosen or left out. Load them with their years."
        )
    index = sample.values.index
    return (index.year if isinstance(index, pd.DatetimeIndex) else index).to_numpy(int)


def within(years: Any, period: Period | None) -> np.ndarray:
    first, last = period or (None, None)
    return np.asarray((years >= (first or -np.inf)) & (years <= (last or np.inf)))


def select_years(
    sample: Sample, years: Period | None, exclude: Collection[int], watched: pd.Series | None = None
) -> Sample:
    """The values from the first to the last of `years`, less those of `exclude`.

    `watched` is the share of each calendar year that was observed, from which events get their new rate.
    """
    if years is None and not exclude:
        return sample
    own, events = years_of(sample), isinstance(sample.values.index, pd.DatetimeIndex)
    if watched is None:
        watched = pd.Series(1.0, np.arange(own.min(), own.max() + 1) if events else np.unique(own))
    held = watched.index.to_numpy(int)
    span = f"The record runs from {held.min()} to {held.max()}."
    if unknown := set(exclude) - {*held.tolist(), *sample.excluded}:
        raise HydrostatsError(f"Cannot leave out {year_ranges(unknown)}: the record has no such year. {span}")
    first, last = years or (None, None)
    first, last = first or min(held.min(), last or 9999), last or max(held.max(), first or 0)
    if first > last:
        raise HydrostatsError(f"The period must start before it ends, not run from {first} to {last}.")
    inside = (held >= first) & (held <= last)
    chosen = inside & ~np.isin(held, list(exclude))
    if not chosen.all() and chosen.sum() < min(FEWEST_YEARS, len(held) - len(exclude) * (years is None)):
        raise HydrostatsError(
            f"The period {first} to {last} leaves {count(int(chosen.sum()), 'year')} with values, which is "
            f"too few: choose at least {FEWEST_YEARS}. {span}"
        )
    kept = np.isin(own, held[chosen])
    if not kept.any():
        raise HydrostatsError(f"The chosen years hold no value. {span}")
    reasons = sample.excluded | dict.fromkeys(held[inside & ~chosen].tolist(), CHOSEN)
    reasons |= {year: OUTSIDE for year in (*held.tolist(), *reasons) if not within(year, years)}
    if sample.estimated:  # each estimated year takes its share of what the extension gained
        left = tuple(year for year in sample.values.index[kept].tolist() if year in sample.estimated)
        gain = (sample.effective_length or 0) - len(sample.measured)
        worth = int(kept.sum()) - len(left) + gain * len(left) / len(sample.estimated)
        sample = replace(sample, estimated=left, effective_length=max(worth, 1.0))
    return subset(
        sample,
        kept,
        excluded=dict(sorted(reasons.items())),
        rate=sample.rate * kept.mean() * watched.sum() / watched[chosen].sum() if events else sample.rate,
    )


def chosen_out(sample: Sample) -> list[int]:
    """The years that were left out by choice, and not estimated afterwards."""
    return [year for year, why in sample.excluded.items() if why == CHOSEN]


def is_cut(sample: Sample) -> bool:
    """Whether a chosen period has left any year out."""
    return OUTSIDE in sample.excluded.values()
