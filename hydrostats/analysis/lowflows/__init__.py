"""The Low flows page: each part's numbers, sentences, table and lines of Python."""

from collections.abc import Callable

from . import indices, permits
from .part import Part
from .permits import permit_flows
from .results import LowFlows

PARTS: dict[str, Callable[[LowFlows], Part]] = {
    "Permit flows": permits.permits,
    "Monthly and seasonal 7Q10": permits.seasons,
    "Flow duration": indices.duration,
    "Base flow": indices.base_flow,
    "Recession": indices.recession,
    "Seasonality": indices.seasonality,
    "Storage": indices.storage,
    "Drought index": indices.drought_index,
}

__all__ = ["PARTS", "LowFlows", "Part", "permit_flows"]
