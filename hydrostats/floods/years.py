"""Every year of the analysis: where its peak lay, and which peaks would have been measured."""

from collections.abc import Iterable
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from ..distributions.special import Array
from .peaks import Peaks
from .rows import Threshold


class Years(NamedTuple):
    """The peak lay from `lower` to `upper`, and the perception range ran from `threshold` to `ceiling`.

    `recorded` is false for a year with no peak of its own, which is known only to be below its threshold.
    """

    year: Array
    lower: Array
    upper: Array
    threshold: Array
    ceiling: Array
    historical: Array
    recorded: Array

    @property
    def exact(self) -> Array:
        return self.lower == self.upper


def lay_out(peaks: Peaks, thresholds: Iterable[Threshold]) -> Years:
    """A later threshold overrides an earlier one. Years of which nothing is known are dropped.

    Where no threshold is given, a gauged year would have measured any peak, and a historical flood speaks
    for its own year alone. A peak known only as "less than" or "greater than" shows where its range ended.
    """
    thresholds = tuple(thresholds)
    known = [*peaks.flows, *(year for row in thresholds for year in row[:2])]
    year = np.arange(min(known), max(known) + 1)
    lower, upper = np.zeros(len(year)), np.full(len(year), np.nan)
    places = np.array(list(peaks.flows)) - year[0]
    lower[places], upper[places] = np.array(list(peaks.flows.values())).T
    recorded, historical = ~np.isnan(upper), np.isin(year, list(peaks.historical))

    threshold, ceiling = np.where(historical, lower, 0), np.full(len(year), np.inf)
    for row in thresholds:
        span = slice(row.first - year[0], row.last - year[0] + 1)
        threshold[span], ceiling[span] = snapped(row.lower, lower), row.upper
    threshold = np.where(recorded & (lower == 0), np.fmax(threshold, upper), threshold)
    ceiling = np.where(upper == np.inf, np.minimum(ceiling, lower), ceiling)

    kept = np.isfinite(threshold) & (recorded | (threshold > 0)) & ~np.isin(year, list(peaks.withheld))
    upper = np.where(recorded, upper, threshold)
    columns = year, lower, upper, threshold, np.maximum(ceiling, threshold), historical, recorded
    return Years(*(column[kept] for column in columns))


def snapped(threshold: float, flows: Array) -> float:
    """A threshold that is one of the flows but for rounding, as after a change of unit, is that flow."""
    near = flows[np.isclose(flows, threshold, rtol=1e-9, atol=0)]
    return float(near.min()) if len(near) else threshold


def suggested_thresholds(peaks: Peaks) -> tuple[Threshold, ...]:
    """What the record itself says of its ungauged years, for the analyst to check.

    A peak that is the highest since some year bounds the years between. Historical floods bound their
    stretch of ungauged years, at the smallest of them. Before and after the gauged record, that stretch
    ends at the furthest of those floods.
    """
    gauged = sorted(peaks.flows.keys() - peaks.historical)
    bounds: dict[int, float] = {}
    for year, since in peaks.highest_since.items():
        if year in peaks.flows and 0 < (flow := peaks.flows[year][1]) < np.inf:
            for between in range(since + 1, year):
                bounds[between] = min(flow, bounds.get(between, flow))
    floods = {year: peaks.flows[year][0] for year in peaks.historical if peaks.flows[year][0] > 0}
    if floods:
        for before, after in pairwise([min(*gauged[:1], *floods, np.inf) - 1, *gauged, np.inf]):
            if inside := [year for year in floods if before < year < after]:
                stop = max(inside) + 1 if after == np.inf else after
                bounds |= dict.fromkeys(
                    range(int(before) + 1, int(stop)), min(map(floods.__getitem__, inside))
                )
    ungauged = enumerate(sorted(bounds.keys() - gauged))
    runs = [
        [year for _, year in run]
        for _, run in groupby(ungauged, lambda item: (item[1] - item[0], bounds[item[1]]))
    ]
    return tuple(Threshold(run[0], run[-1], bounds[run[0]]) for run in runs)
