"""From a record to a sample: annual extremes, events, indices and screening."""

from .annual import WINDOWS, annual_maxima, annual_minima
from .inputs import as_sample
from .sample import TAILS, Sample, Tail
from .years import NoCompleteYearError

__all__ = [
    "TAILS",
    "WINDOWS",
    "NoCompleteYearError",
    "Sample",
    "Tail",
    "annual_maxima",
    "annual_minima",
    "as_sample",
]
