"""What matched rows mean: which are ordinary years, how often they come, and whether their years agree."""

import math

import numpy as np
import pandas as pd

from ..copulas.ranks import kendall_tau
from ..findings import Finding, caution, remark
from ..series import Sample
from ..series.inputs import DAYS_A_YEAR
from ..series.peak_codes import HISTORIC, coded
from ..text import MONTHS, count, number, year_ranges

_QUIET_END = 3  # mean intervals between events, for which a record may run on beyond its first and last
_CLEAR_GAIN = 0.15  # in τ, from shifting one series by a year


def ordinary(kept: pd.DataFrame, first: Sample, second: Sample) -> tuple[pd.DataFrame, list[Finding]]:
    """The rows that are a fair, measured sample of the years, and what to say of the others."""
    historical = kept.index.isin(
        [year for s in (first, second) for year in s.values.index[coded(s, HISTORIC)]]
    )
    estimated = kept.index.isin([*first.estimated, *second.estimated])
    findings = []
    if historical.any():
        text = (
            f"The historical floods of {year_ranges(kept.index[historical])} are left out. They were noted "
            "because they were large, so as ordinary years they would make large floods look common."
        )
        findings.append(remark("historical", text))
    if estimated.any():
        text = (
            f"Years estimated from an index gauge are left out ({count(int(estimated.sum()), 'pair')}). They "
            "would make the two variables look more closely tied than they are."
        )
        findings.append(remark("estimated", text))
    return kept[~(historical | estimated)], findings


def _are_different_events(first: Sample, second: Sample) -> bool:
    index = first.values.index
    alike = index.equals(second.values.index) and math.isclose(first.rate, second.rate)
    return isinstance(index, pd.DatetimeIndex) and not alike


def _watched(sample: Sample) -> np.ndarray | None:
    """The days on which the sample's events could have been seen, where its record tells."""
    days = sample.events.watched if sample.events else None
    if days is None:
        return None
    return days[~np.isin(days.astype("datetime64[Y]").astype(int) + 1970, list(sample.excluded))]


def _years_beside(sample: Sample, other: Sample) -> float:
    """The years of `sample` that lie within the span of `other`, judged by the events alone."""
    margin = pd.Timedelta(days=_QUIET_END * DAYS_A_YEAR / other.rate)
    dates, span = sample.values.index, other.values.index
    return float(((dates >= span.min() - margin) & (dates <= span.max() + margin)).sum()) / sample.rate


def shared_rate(first: Sample, second: Sample, n: int) -> float:
    """Pairs a year. Of two series of events, only the `n` shared ones count, in the time that both cover."""
    if not _are_different_events(first, second):
        return min(first.rate, second.rate)
    days = _watched(first), _watched(second)
    if days[0] is None or days[1] is None:
        return n / min(_years_beside(first, second), _years_beside(second, first))
    return n * DAYS_A_YEAR / len(np.intersect1d(days[0], days[1], assume_unique=True))


def about_events(first: Sample, second: Sample, n: int, rate: float) -> list[Finding]:
    if not _are_different_events(first, second):
        return []
    text = (
        f"Only the {n:,} events that begin on the same day in both series are paired. They come "
        f"{number(rate)} times a year, where the series have {number(first.rate)} and {number(second.rate)}, "
        "and the return periods are those of the shared events."
    )
    return [remark("shared_events", text)]


def about_years(first: Sample, second: Sample, kept: pd.DataFrame) -> list[Finding]:
    """Whether the two values of a pair may come from different seasons' floods or droughts."""
    starts = first.year_start, second.year_start
    if starts[0] and starts[1]:
        if starts[0] == starts[1]:
            return []
        text = (
            f"The years of the two series begin in {MONTHS[starts[0] - 1]} and in {MONTHS[starts[1] - 1]}, "
            "so the values of a pair do not cover the same months."
        )
        if first.tail != second.tail:
            return [remark("different_years", text)]
        cure = "That weakens the dependence. Draw both over the same twelve months, from daily records."
        return [caution("different_years", f"{text} {cure}")]
    return _about_shift(kept) if first.dated and kept.index.dtype.kind in "iu" else []


def _about_shift(kept: pd.DataFrame) -> list[Finding]:
    """A file that gives years alone does not say when they begin, but the values may."""
    (x, y), following = kept.to_numpy().T, np.flatnonzero(np.diff(kept.index) == 1)
    if len(following) < 10:
        return []
    with np.errstate(invalid="ignore", divide="ignore"):
        tau = kendall_tau(x[None], y[None])[0]
        shifted = kendall_tau(
            np.array([x[following], x[following + 1]]), np.array([y[following + 1], y[following]])
        )
    # Under independence τ has a standard error of about 2/(3√n), and three of those are asked for.
    if not shifted.max() > max(abs(tau) + _CLEAR_GAIN, 2 / np.sqrt(len(following))):
        return []
    text = (
        f"The two series agree better when one is shifted by a year: τ is {number(shifted.max(), 2)}, and "
        f"{number(tau, 2)} as they are paired. One may be in calendar years and the other in water years. "
        "Give each value its date in the file, or name the years alike."
    )
    return [caution("different_years", text)]
