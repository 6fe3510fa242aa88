"""From the bytes of a station file to a Record."""

from .options import AmbiguousFileError
from .reader import read_station
from .record import Choice, Reading, Record
from .units import FLOW_UNITS

__all__ = ["FLOW_UNITS", "AmbiguousFileError", "Choice", "Reading", "Record", "read_station"]
