"""Flood frequency by Bulletin 17C (England and others, 2018), with the conventions of the USGS's PeakFQ."""

from .bulletin import METHOD, bulletin17c
from .flood_model import FloodModel
from .peaks import Peaks, as_peaks
from .skew import SKEW_OPTIONS
from .years import suggested_thresholds

__all__ = ["METHOD", "SKEW_OPTIONS", "FloodModel", "Peaks", "as_peaks", "bulletin17c", "suggested_thresholds"]
