"""Bulletin 17C as an analysis's model."""

from typing import TYPE_CHECKING

from ...errors import HydrostatsError
from ...findings import Remedy
from ...floods import METHOD, FloodModel, bulletin17c
from ...series import Sample

if TYPE_CHECKING:
    from ..results import Analysis

USE_BULLETIN = Remedy("Use Bulletin 17C", {"method": METHOD})
FLOOD_PERIODS = (2, 5, 10, 25, 50, 100, 200, 500)  # those of the Bulletin's own tables
_PEAKS = (None, "peak")  # the variables of a series of floods that are flows


def suits_bulletin(analysis: "Analysis") -> bool:
    """Whether the sample is each year's largest flow, and not a mean, a volume or a drought."""
    s, sample = analysis.settings, analysis.sample
    peaks = s.series == "annual" or (s.series == "floods" and s.variable in _PEAKS)
    return peaks and sample.tail == "high" and sample.rate == 1


def fit_bulletin(analysis: "Analysis", sample: Sample) -> FloodModel:
    s = analysis.settings
    if analysis.family != "logpearson3" or s.trend or s.second_season or s.floor is not None:
        raise HydrostatsError(
            "Bulletin 17C fits a Log-Pearson III, with no trend, floor or seasons. Choose another estimator."
        )
    if sample.tail == "high" and sample.rate == 1 and not suits_bulletin(analysis):
        raise HydrostatsError(f"Bulletin 17C is for annual peaks, and this series is the {sample.label}.")
    return bulletin17c(
        sample,
        s.regional_skew,
        s.regional_skew_mse,
        s.thresholds,
        intervals=s.intervals,
        low_outlier_threshold=s.low_outlier_threshold,
        skew_option=s.skew_option or "weighted",
        keep_regulated=s.keep_regulated,
    )
