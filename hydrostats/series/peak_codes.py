"""The USGS's peak qualification codes, which say what kind of value a year's peak is."""

import numpy as np

from .sample import Sample

DAILY_MEAN, LESS_THAN, HISTORIC, GREATER_THAN = "1", "4", "7", "8"


def coded(sample: Sample, code: str) -> np.ndarray:
    """Which of the sample's measured values carry this code."""
    if sample.peak_codes is None:
        return np.zeros(len(sample.values), bool)
    years = [year for year, codes in sample.peak_codes["codes"].items() if code in codes]
    return sample.values.index.isin(set(years) - set(sample.estimated))
