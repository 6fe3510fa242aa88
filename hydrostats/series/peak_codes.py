"""The USGS's peak qualification codes, which say what kind of value a year's peak is."""

from dataclasses import replace

import numpy as np

from ..findings import remark
from ..text import year_ranges
from .sample import Sample, subset

DAILY_MEAN, LESS_THAN, HISTORIC, GREATER_THAN = "1", "4", "7", "8"
NEVER_USED = {"3": "dam failure", "O": "opportunistic"}
HISTORICAL = "historical"


def coded(sample: Sample, code: str) -> np.ndarray:
    """Which of the sample's measured values carry this code."""
    if sample.peak_codes is None:
        return np.zeros(len(sample.values), bool)
    years = [year for year, codes in sample.peak_codes["codes"].items() if code in codes]
    return sample.values.index.isin(set(years) - set(sample.estimated))


def _without(sample: Sample, reasons: dict[str, str]) -> Sample:
    """The sample less the years that carry these codes, each excluded for its code's reason."""
    index = sample.values.index
    out = {year: why for code, why in reasons.items() for year in index[coded(sample, code)].tolist()}
    kept = ~index.isin(list(out))
    if kept.all() or not kept.any():
        return sample
    return subset(sample, kept, excluded=dict(sorted((sample.excluded | out).items())))


def left_out_text(reason: str, years: list[int]) -> str:
    return f"Peaks coded as {reason} are left out, as in PeakFQ: {year_ranges(years)}."


def usable(sample: Sample) -> Sample:
    """Without the peaks that no frequency analysis takes, and with a finding that says so."""
    rest = _without(sample, NEVER_USED)
    found = [
        remark("peaks_left_out", left_out_text(why, years))
        for why in NEVER_USED.values()
        if (years := [year for year, reason in rest.excluded.items() if reason == why])
    ]
    return sample if rest is sample else replace(rest, findings=(*rest.findings, *found))


def systematic(sample: Sample) -> Sample:
    """The ordinary years alone. A historical flood was recorded because it was large."""
    return _without(sample, NEVER_USED | {HISTORIC: HISTORICAL})
