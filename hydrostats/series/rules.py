"""The USGS rule for annual extremes, and the two tests by which a record may depart from it."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from ..errors import HydrostatsError
from ..stations.record import Record
from .annual import Window, annual_maxima, annual_minima
from .daily import Daily, as_daily
from .gaps import UNLIKELY, hiding_probabilities
from .sample import Sample, Tail
from .timing import counted_twice, extreme_timing, quiet_starts
from .years import Season, months_of, year_spans

USGS_START = {"low": 4, "high": 10}
_ANY_GAP = 366
_OFF_SEASON = 4  # months in which a year may start


@dataclass(frozen=True)
class YearRule:
    """Where the years start and which are kept in spite of their gaps, with the evidence.

    `cut` is how many extremes lay beside the USGS boundary, if that cut their season, and `split` the
    years whose worst event it counted again in the next. `saved` are the worst events among `keep`.
    `twice` lists the years whose event is still counted again, and `gappy` the observed extreme of each
    year that is left out for its gaps.
    """

    start: int
    keep: tuple[int, ...] = ()
    saved: tuple[int, ...] = ()
    cut: int = 0
    split: tuple[int, ...] = ()
    twice: tuple[int, ...] = ()
    gappy: tuple[tuple[int, float], ...] = ()


def among_worst(value: float, others: np.ndarray, tail: Tail) -> bool:
    """Whether a value would be one of the three most severe, or in the most severe twentieth."""
    as_severe = others <= value if tail == "low" else others >= value
    return int(as_severe.sum()) < max(3, round(len(others) / 20))


def _off_season(daily: Daily, tail: Tail) -> list[int]:
    """The months whose first days lie in the wet season (for floods, the dry one), by the mean flow."""
    known = np.flatnonzero(~np.isnan(daily.flow))
    months = (daily.first + known).astype("datetime64[M]").astype(int) % 12
    means = np.bincount(months, daily.flow[known], 12) / np.maximum(np.bincount(months, minlength=12), 1)
    around = (means + np.roll(means, 1)) * (-1 if tail == "low" else 1)
    return (around.argsort(kind="stable")[:_OFF_SEASON] + 1).tolist()


def year_rule(
    record: Record,
    tail: Tail,
    days: int,
    year_start: int | None,
    window: Window,
    max_missing_days: int | None,
    season: Season | None,
) -> YearRule:
    """The rule for a daily or monthly record. Only `year_start` and `max_missing_days` of None may adapt."""
    daily = as_daily(record, "Annual extremes need", allow_monthly=True)
    extremes = annual_minima if tail == "low" else annual_maxima

    @cache
    def under(start: int) -> tuple[YearRule, Sample]:
        everything = extremes(record, days, start, window, _ANY_GAP, season)
        values, months = everything.values, months_of(start, season)
        names, starts, stops = year_spans(daily, months)
        lacking = names[stops - starts - daily.observed(starts, stops) > (max_missing_days or 0)]
        gappy, keep, saved = values[values.index.isin(lacking)], [], []
        # The years in which a record starts and ends are short by nature, which is no misreading.
        broken = gappy.index.difference(names[(starts < 0) | (stops > daily.flow.size)]).tolist()
        worst = [year for year in broken if among_worst(values[year], values.drop(year).to_numpy(), tail)]
        many = 3 * len(broken) > len(values)
        if max_missing_days is None and not daily.monthly and (worst or many):
            chances = hiding_probabilities(daily, tail, days, months)
            harmless = [year for year in gappy.index.tolist() if chances.get(year, 1) < UNLIKELY]
            saved = [year for year in worst if year in harmless]
            keep = harmless if saved or many else []
        used = values.index.difference(gappy.index.difference(keep))
        assert everything.dates is not None
        sample = replace(everything, values=values[used], dates=everything.dates[used])
        twice = () if season else tuple(counted_twice(daily, sample))
        return YearRule(
            start, tuple(keep), tuple(saved), twice=twice, gappy=tuple(gappy.drop(keep).items())
        ), sample

    try:
        usual, sample = under(year_start or USGS_START[tail])
    except HydrostatsError:  # the sample itself will say why
        return YearRule(year_start or USGS_START[tail])
    if year_start or season or sample.values.empty:
        return usual
    timing = extreme_timing(sample)
    if not timing.better_start and not usual.twice:
        return usual
    off_season = _off_season(daily, tail)
    starts = [start for start in quiet_starts(timing.counts) if start in off_season]
    best = next((start for start in starts if not under(start)[0].twice), None)
    best = best or min(starts, key=lambda start: len(under(start)[0].twice))
    rule, other = under(best)
    if (
        best == usual.start
        or other.values.empty
        or not (timing.better_start or len(rule.twice) < len(usual.twice))
    ):
        return usual
    cut = int(timing.counts[[usual.start - 1, usual.start]].sum()) if timing.better_start else 0
    return replace(rule, cut=cut, split=usual.twice)
