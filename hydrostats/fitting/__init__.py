"""From a sample to a model: estimators, limits, measures of fit, comparison and simulation."""

from .comparison import Comparison, compare
from .engine import METHODS
from .goodness import FitTest, Goodness
from .model import Model
from .periods import plotting_positions
from .single import fit
from .studies import estimator_study, sampling_experiment

__all__ = [
    "METHODS",
    "Comparison",
    "FitTest",
    "Goodness",
    "Model",
    "compare",
    "estimator_study",
    "fit",
    "plotting_positions",
    "sampling_experiment",
]
