"""From the bytes of a station file to a Record."""

from .options import AmbiguousFileError
from .reader import read_station
from .record import Choice, Doubt, Reading, Record
from .units import FLOW_UNITS

__all__ = ["FLOW_UNITS", "AmbiguousFileError", "Choice", "Doubt", "Reading", "Record", "read_station"]
