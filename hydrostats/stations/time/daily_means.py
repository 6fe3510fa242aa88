"""From readings within a day to daily means."""

import numpy as np
import pandas as pd

from ...errors import HydrostatsError
from ...text import count
from ..options import Log

DAY = 86400
LEAST_COVER = 0.8


def daily_means(
    times: np.ndarray, values: np.ndarray, total: bool, log: Log
) -> tuple[np.ndarray, np.ndarray]:
    """Time-weighted means. A reading stands until the next one, but no longer than is usual near it."""
    gaps = np.diff(times)
    gaps = np.append(gaps, gaps[-1])
    if gaps.min() < gaps.max():
        usual = pd.Series(gaps).rolling(49, center=True, min_periods=1).quantile(0.75, interpolation="lower")
        gaps = np.minimum(gaps, usual.to_numpy().clip(max=DAY))
    known = ~np.isnan(values)
    days, places = np.unique(times // DAY, return_inverse=True)
    cover = np.bincount(places, gaps * known)
    good = cover >= LEAST_COVER * DAY
    if not good.any():
        raise HydrostatsError(
            f"The readings are finer than daily, but cover no day to {LEAST_COVER:.0%}. "
            "To read them as they are, set step='undated'."
        )
    sums = np.bincount(places, np.where(known, values, 0) * (1 if total else gaps))
    log.note(
        f"Readings within a day were {'summed' if total else 'averaged'} to days, by the file's own clock. "
        f"Days covered less than {LEAST_COVER:.0%} are missing ({count(int((~good).sum()), 'day')})."
    )
    return days[good], sums[good] / (1 if total else cover[good])
