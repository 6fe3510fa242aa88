"""A whole analysis: a source, its settings, and every result that follows from them."""

from .batch import analyze_stations
from .joint.pairing import Pairing
from .results import Analysis
from .settings import Settings
from .source import Source

__all__ = ["Analysis", "Pairing", "Settings", "Source", "analyze_stations"]
