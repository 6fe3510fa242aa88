"""From two samples to a joint model: margins, estimators, isolines, design events and hydrographs."""

from .combinations import uniform_moments_table
from .danube import danube_model
from .estimators import JOINT_METHODS
from .fit import fit_joint
from .hydrographs import FloodTiming, flood_timing, hydrograph
from .joint_model import JointModel
from .pairs import Pairs, pair
from .ranking import CopulaRanking, rank_copulas
from .wording import isoline_meaning

__all__ = [
    "JOINT_METHODS", "CopulaRanking", "FloodTiming", "JointModel", "Pairs", "danube_model", "fit_joint",
    "flood_timing", "hydrograph", "isoline_meaning", "pair", "rank_copulas", "uniform_moments_table",
]  # fmt: skip
