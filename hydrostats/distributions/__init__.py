"""The families of distributions and their registry."""

from .frozen import Distribution, distribution
from .registry import FAMILIES, get_family

__all__ = ["FAMILIES", "Distribution", "distribution", "get_family"]
