"""Families of copulas on the unit square: their formulas, rotations, likelihood and level curves."""

from .frozen import Copula, copula
from .levels import ISOLINE_KINDS
from .registry import COPULAS

__all__ = ["COPULAS", "ISOLINE_KINDS", "Copula", "copula"]
