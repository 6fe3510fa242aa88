"""From a record to a sample: annual extremes, events and screening."""

from .annual import WINDOWS, annual_maxima, annual_minima
from .droughts import POOLINGS, drought_events
from .events import Events
from .floods import flood_events, flood_threshold
from .inputs import as_sample
from .means import annual_means, monthly_series
from .sample import TAILS, Sample, Tail
from .screening import Screening, screen
from .summary import Summary, summarize
from .synthetic import synthetic_record
from .timing import Timing, extreme_timing
from .years import NoCompleteYearError

__all__ = [
    "POOLINGS",
    "TAILS",
    "WINDOWS",
    "Events",
    "NoCompleteYearError",
    "Sample",
    "Screening",
    "Summary",
    "Tail",
    "Timing",
    "annual_maxima",
    "annual_means",
    "annual_minima",
    "as_sample",
    "drought_events",
    "extreme_timing",
    "flood_events",
    "flood_threshold",
    "monthly_series",
    "screen",
    "summarize",
    "synthetic_record",
]
