"""A study: what a user gives, and every number and finding that follows from it. There is no layout here."""

from .joint.pairing import Pairing
from .settings import Settings
from .source import Source
from .study import Study

__all__ = ["Pairing", "Settings", "Source", "Study"]
