"""Hirsch and Stedinger's plotting positions, for peaks seen above several thresholds."""

import numpy as np

from ..distributions.special import Array
from .peaks import ranked_flow
from .years import Years


def exceedances(years: Years, a: float = 0.0) -> Array:
    """Each year's chance of being exceeded, or NaN where its peak was below its threshold.

    Going down the thresholds, the chance of exceeding one is p = p′ + (1 − p′)·A/(A + B). A counts the
    peaks from it up to the one before, and B those known to be below it. The A peaks are spread from p′
    to p by (i − a)/(A + 1 − 2a). Of two equal peaks, the later ranks higher.
    """
    flow = ranked_flow(years.lower, years.upper)
    seen = flow >= years.threshold
    order = np.lexsort((-years.year, -flow))
    found, reached, previous = np.full(len(flow), np.nan), 0.0, np.inf
    for threshold in np.unique(years.threshold)[::-1]:
        band = order[(seen & (flow >= threshold) & (flow < previous))[order]]
        below = np.where(seen, flow < threshold, years.threshold <= threshold).sum()
        if len(band):
            share = (1 - reached) * len(band) / (len(band) + below)
            found[band] = reached + share * (np.arange(1, len(band) + 1) - a) / (len(band) + 1 - 2 * a)
            reached += share
        previous = threshold
    return found
