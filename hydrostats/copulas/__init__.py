"""From two samples to a joint model: copulas, estimators, isolines and design events."""

from .combinations import uniform_moments_table
from .danube import danube_model
from .estimators import JOINT_METHODS
from .hydrographs import FloodTiming, flood_timing, hydrograph
from .levels import ISOLINE_KINDS
from .member import Copula, copula
from .model import JointModel
from .pairs import Pairs, pair
from .ranking import CopulaRanking, rank_copulas
from .registry import COPULAS
from .single import fit_joint
from .wording import isoline_meaning

__all__ = [
    "COPULAS",
    "ISOLINE_KINDS",
    "JOINT_METHODS",
    "Copula",
    "CopulaRanking",
    "FloodTiming",
    "JointModel",
    "Pairs",
    "copula",
    "danube_model",
    "fit_joint",
    "flood_timing",
    "hydrograph",
    "isoline_meaning",
    "pair",
    "rank_copulas",
    "uniform_moments_table",
]
