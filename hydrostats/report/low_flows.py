"""The Low flows page: each part's numbers, sentences, table and lines of Python."""

from collections.abc import Callable

from ..analysis.low_flows import LowFlows
from . import indices, permit_tables
from .section import Part

PARTS: dict[str, Callable[[LowFlows], Part]] = {
    "Permit flows": permit_tables.permits,
    "Monthly and seasonal 7Q10": permit_tables.seasons,
    "Flow duration": indices.duration,
    "Base flow": indices.base_flow,
    "Recession": indices.recession,
    "Seasonality": indices.seasonality,
    "Storage": indices.storage,
    "Drought index": indices.drought_index,
}
